"""`tccheck flash`: puts MicroPython and the firmware on a Pico. Every module here is internal.

workflow   the steps in order, from finding the board to its answer to *IDN?
uf2        MicroPython images: checking, downloading, caching
bootsel    the drive that a blank board shows
runtime    whether a board's MicroPython can run the firmware
plan       what to send, remove and set aside; no I/O
install    carries a plan out, in an order that is safe to cut off
remote     the board's files, through mpremote's raw REPL transport
"""
