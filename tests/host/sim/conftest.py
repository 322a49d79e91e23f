import pytest

from tccheck.sim import Bench
from tccheck.sim.hardware import Hardware


class Wires:
    """A board's ideal chips with no firmware: the test is the bus master, and speaks hex."""

    def __init__(self, board, **options):
        self.bench, self._now_s = Bench(), 0.0
        self.probe = self.bench.probes[0]
        self.hardware = Hardware(board, self.bench, lambda: self._now_s, errors="ideal", **options)
        for select in self.hardware.spi_chips:
            self.hardware.write_pin(select, True)

    def wait(self, ms):
        self._now_s += ms / 1000
        self.hardware.catch_up()

    def spi(self, frame, chip=0, mode=1):
        select = list(self.hardware.spi_chips)[chip]
        self.hardware.write_pin(select, False)
        reply = self.hardware.spi_exchange(bytes.fromhex(frame), mode)
        self.hardware.write_pin(select, True)
        return reply.hex(" ").upper()

    def i2c(self, bus_number, address, data, count=0):
        """What is read after writing `data`; None if the address is not acknowledged."""
        bus = self.hardware.i2c[bus_number]
        if not bus.start(address):
            return None
        bus.write(bytes.fromhex(data))
        bus.start(address)
        reply = bytes(bus.read() for _ in range(count))
        bus.stop()
        return reply.hex().upper()


@pytest.fixture
def wire_up():
    return Wires
