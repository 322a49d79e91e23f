"""A 128x64 OLED module with an SSD1306 or an SH1106, upright when given A1 and C8."""

from PIL import Image, ImageChops

from tccheck.sim.chips import I2cChip, Surroundings

CONTROLLERS = ("SSD1306", "SH1106")
SIZE = (128, 64)

_SHARED_ARGUMENTS = dict.fromkeys((0x81, 0xA8, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB), 1)
_ARGUMENTS = {
    "SSD1306": {**_SHARED_ARGUMENTS, 0x20: 1, 0x21: 2, 0x22: 2, 0x8D: 1},
    "SH1106": {**_SHARED_ARGUMENTS, 0xAD: 1},
}
_HORIZONTAL, _VERTICAL, _PAGE = range(3)
_ONE_BYTE_ONLY, _PIXELS = 0x80, 0x40  # bits of a control byte
# Commands whose lowest bit is a switch.
_MIRROR_COLUMNS, _ALL_LIT, _INVERSE, _ON = 0xA0, 0xA4, 0xA6, 0xAE


class Oled(I2cChip):
    address = 0x3C
    unplugged_by = "display_unplugged"

    def __init__(self, world: Surroundings, controller: str) -> None:
        self.controller = controller
        self._width = 132 if controller == "SH1106" else 128
        super().__init__(world)

    def power_on(self) -> None:
        self._ram = bytearray(self._world.random.randbytes(8 * self._width))
        self.contrast = 0x7F
        self._switches = dict.fromkeys((_MIRROR_COLUMNS, _ALL_LIT, _INVERSE, _ON), False)
        self._has_panel_supply = self.controller == "SH1106"
        self._mirror_rows = False
        self._start_line = self._row_offset = self._page = self._column = 0
        self._addressing = _PAGE
        self._columns, self._pages = (0, 127), (0, 7)
        self._command: list[int] = []  # its arguments may come in a later transfer
        self.start()

    def start(self) -> None:
        self._control: int | None = None

    def read(self) -> int:
        return 0x00 if self._switches[_ON] else 0x40

    def write(self, data: bytes) -> None:
        while data:
            control = self._control
            if control is None:
                self._control, data = data[0], data[1:]
                continue
            count = len(data)
            if control & _ONE_BYTE_ONLY:
                count, self._control = 1, None
            if control & _PIXELS:
                self._store(data[:count])
            else:
                for byte in data[:count]:
                    self._take_command_byte(byte)
            data = data[count:]

    def picture(self) -> Image.Image:
        """What the glass shows."""
        if not (self.catch_up() and self._switches[_ON] and self._has_panel_supply):
            return Image.new("1", SIZE)
        if self._switches[_ALL_LIT]:
            return Image.new("1", SIZE, 255)
        margin = (self._width - 128) // 2
        columns = b"".join(self._ram[x :: self._width] for x in range(margin, margin + 128))
        layout = "1;IR" if self._switches[_INVERSE] else "1;R"
        image = Image.frombytes("1", (64, 128), columns, "raw", layout)
        image = image.transpose(Image.Transpose.TRANSPOSE)
        image = ImageChops.offset(image, 0, -self._start_line - self._row_offset)
        if not self._switches[_MIRROR_COLUMNS]:
            image = image.transpose(Image.Transpose.FLIP_LEFT_RIGHT)
        return image if self._mirror_rows else image.transpose(Image.Transpose.FLIP_TOP_BOTTOM)

    def _take_command_byte(self, byte: int) -> None:
        self._command.append(byte)
        if len(self._command) > _ARGUMENTS[self.controller].get(self._command[0], 0):
            command, self._command = self._command, []
            self._obey(command)

    def _obey(self, command: list[int]) -> None:
        match command:
            case [code] if code < 0x10:
                self._column = self._column & 0xF0 | code
            case [code] if code < 0x20:
                self._column = self._column & 0x0F | (code & 0xF) << 4
            case [code] if 0xB0 <= code <= 0xB7:
                self._page = code & 7
            case [code] if 0x40 <= code <= 0x7F:
                self._start_line = code & 0x3F
            case [code] if code >> 4 == 0xC:
                self._mirror_rows = bool(code & 8)
            case [code] if code & ~1 in self._switches:
                self._switches[code & ~1] = bool(code & 1)
            case [0x81, contrast]:
                self.contrast = contrast
            case [0xD3, offset]:
                self._row_offset = offset & 0x3F
            case [0x8D, pump]:
                self._has_panel_supply = bool(pump & 4)
            case [0xAD, converter]:
                self._has_panel_supply = bool(converter & 1)
            case [0x20, addressing]:
                self._addressing = min(addressing & 3, _PAGE)
            case [0x21, first, last]:
                self._column, self._columns = first & 0x7F, (first & 0x7F, last & 0x7F)
            case [0x22, first, last]:
                self._page, self._pages = first & 7, (first & 7, last & 7)

    def _store(self, data: bytes) -> None:
        if self._addressing == _PAGE:
            while data:
                self._column %= self._width
                run, data = data[: self._width - self._column], data[self._width - self._column :]
                start = self._page * self._width + self._column
                self._ram[start : start + len(run)] = run
                self._column += len(run)
            return
        for byte in data:
            self._ram[self._page * self._width + self._column % self._width] = byte
            ends_row, ends_column = self._column >= self._columns[1], self._page >= self._pages[1]
            if self._addressing == _HORIZONTAL or ends_column:
                self._column = self._columns[0] if ends_row else self._column + 1
            if self._addressing == _VERTICAL or ends_row:
                self._page = self._pages[0] if ends_column else self._page + 1
