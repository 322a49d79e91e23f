"""MicroPython's SPI and Pin in the shapes that Adafruit's drivers expect."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import SPI, Pin


class SpiBus:
    """The board file sets the clock and mode, and tasks never interleave within a frame."""

    def __init__(self, spi: "SPI") -> None:
        self._spi = spi

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def configure(self, baudrate: int, polarity: int, phase: int) -> None:
        pass

    def write(self, buffer: "bytes | bytearray", end: "int | None" = None) -> None:
        self._spi.write(memoryview(buffer)[:end])

    def readinto(self, buffer: bytearray, end: "int | None" = None) -> None:
        self._spi.readinto(memoryview(buffer)[:end])


class ChipSelect:
    def __init__(self, pin: "Pin") -> None:
        self._pin = pin
        # At once: a pad starts pulled low, which would select this chip while another is spoken to.
        self.switch_to_output(True)

    def switch_to_output(self, value: bool) -> None:
        self._pin.init(self._pin.OUT, value=value)

    @property
    def value(self) -> bool:
        return bool(self._pin())

    @value.setter
    def value(self, level: bool) -> None:
        self._pin(level)
