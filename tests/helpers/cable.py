"""A USB cable that can be made to fail, between a command and a simulated checker."""

import csv

import serial


class Cable:
    """`on_write(cable)` is called before each message, and `mangle` on what comes back."""

    def __init__(self, sim, on_write=lambda cable: None, mangle=lambda data: data):
        self.sim, self.on_write, self.mangle = sim, on_write, mangle
        self.messages = 0

    def open(self, _name):
        self._port = self.sim.port()
        return self

    def unplug(self, seconds):
        self._port.close()
        self.sim.run(seconds)
        raise serial.SerialException("device disconnected")

    def write(self, data):
        self.messages += 1
        self.on_write(self)
        return self._port.write(data)

    def read(self, size=1):
        self._port.timeout = self.timeout
        return self.mangle(self._port.read(size))

    @property
    def in_waiting(self):
        return self._port.in_waiting

    def close(self):
        self._port.close()


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:  # noqa: PTH123
        return list(csv.DictReader(file, strict=True))
