"""What runs in the child process beside the firmware: stand-ins for a Pico's built-in modules.

It shares the firmware's heap, so it is kept small, and it imports nothing from `tccheck`.
"""
