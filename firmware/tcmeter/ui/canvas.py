"""The frame buffer, with text in two sizes.

Small text is placed by the top of its Latin letters, which are 10 pixels high. A Chinese
character also takes the row of pixels above them.
"""

from binascii import unhexlify

from framebuf import MONO_HLSB, MONO_VLSB, FrameBuffer

from tcmeter.ui import fonts, glyphs
from tcmeter.ui.text import COLUMNS, columns, has_wide, wrap
from tcpack import index

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    Blit = Callable[..., None]  # the stubs do not know that it takes a list, as it has since 1.25
    Row = str | tuple[str, str]  # text, or text for each end

WIDTH = 128
BOTTOM_LINE = 53

_DENSE_ROWS = 5
_LARGE_SIDE = 20
_SMALL = memoryview(fonts.SMALL)
_EXTRAS = {ord(each): 95 + place for place, each in enumerate(fonts.SMALL_EXTRAS)}
_DARK_ON_LIGHT = FrameBuffer(bytearray(b"\x80"), 2, 1, MONO_HLSB)


class Canvas(FrameBuffer):
    """A line that is too long, as a name can make it, is shown one part at a time."""

    def __init__(self, frame: bytearray) -> None:
        super().__init__(frame, WIDTH, 64, MONO_VLSB)
        self.turn = 0  # chooses the part
        self.has_parts = False
        self._large: dict[str, bytes] = {}  # the glyphs last drawn: few digits change in a frame

    def write(self, text: str, x: int, y: int, dark: bool = False) -> None:
        blit: Blit = self.blit
        palette = _DARK_ON_LIGHT if dark else None
        source: list[object] = [None, 6, 10, MONO_HLSB]
        code = to_come = 0
        for byte in text.encode():  # bytes are far quicker than characters
            place = byte - 32
            if byte >= 0xC0:
                to_come = 1 + (byte >= 0xE0) + (byte >= 0xF0)
                code = byte & (0x3F >> to_come)
                continue
            if byte >= 0x7F:
                code, to_come = code << 6 | byte & 0x3F, to_come - 1
                if to_come:
                    continue
                place = _EXTRAS.get(code, 0)
                if not place:
                    x += self._glyph(code, x, y - 1, dark)
                    continue
            if place > 0:
                source[0] = _SMALL[place * 10 : place * 10 + 10]
                blit(source, x, y, dark, palette)
            x += 6

    def _glyph(self, code: int, x: int, y: int, dark: bool) -> int:
        """Draws a box if the board lacks the character. Returns its width."""
        blit: Blit = self.blit
        width, glyph = 12 if code >= 0x800 else 6, glyphs.find(code)
        if glyph:
            palette = _DARK_ON_LIGHT if dark else None
            blit((glyph, 11, 8, MONO_VLSB), x, y, dark, palette)
            blit((glyph[11:], 11, 3, MONO_HLSB), x, y + 8, dark, palette)
        else:
            self.rect(x, y + 1, width - 1, 9, not dark)
        return width

    def line_of(self, left: str, right: str, y: int, dark: bool = False) -> None:
        """A line with text at either end."""
        if dark:
            self.fill_rect(0, y - 2, WIDTH, 13, 1)
        self._ends(left, right, y, dark)

    def _ends(self, left: str, right: str, y: int, dark: bool) -> None:
        taken = columns(right) if right else 0
        if columns(left) + taken + bool(left and right) > COLUMNS:
            parts = wrap((left + " " + right).strip(), COLUMNS - 1)
            left, right, taken, self.has_parts = parts[self.turn % len(parts)], "…", 1, True
        self.write(left, 1, y, dark)
        if right:
            self.write(right, WIDTH - 1 - 6 * taken, y, dark)

    def centre(self, text: str, y: int, dark: bool = False) -> None:
        self.line_of(" " * ((COLUMNS - columns(text)) // 2) + text, "", y, dark)

    def title(self, left: str, right: str = "", is_ruled: bool = True) -> None:
        self.fill(0)
        self.has_parts = False
        self._ends(left, right, 1, False)
        self.hline(0, 12, WIDTH, is_ruled)

    def rows(self, rows: "Sequence[Row]", selected: int = -1, count: int = 4) -> None:
        """The lines under the title. There is room for `count`: see `rows_that_fit`."""
        is_dense = count == _DENSE_ROWS
        for place, row in enumerate(rows):
            left, right = (row, "") if isinstance(row, str) else row
            if is_dense:
                self.fill_rect(0, 14 + 10 * place, WIDTH * (place == selected), 10, 1)
                self._ends(left, right, 14 + 10 * place, place == selected)
            else:
                self.line_of(left, right, 15 + 13 * place, place == selected)

    def scrolled(
        self, title: str, rows: "Sequence[Row]", first: int, count: int, selected: int = -1
    ) -> None:
        """A title over `count` of the rows, with arrows if there are more."""
        arrows = ("↑" if first else "") + ("↓" if first + count < len(rows) else "")
        self.title(title, arrows if columns(title) + len(arrows) < COLUMNS else "")
        self.rows(rows[first : first + count], selected - first, count)

    def hourglass(self) -> None:
        """In the top right corner."""
        self.fill_rect(WIDTH - 14, 0, 14, 12, 0)
        for y, half in enumerate((4, 3, 2, 1, 1, 2, 3, 4)):
            self.hline(WIDTH - 6 - half, y, 2 * half, 1)

    def large(self, text: str, x: int, y: int, dark: bool = False) -> None:
        """Digits, a few capitals and the Chinese of a verdict, 20 pixels high."""
        blit: Blit = self.blit
        palette = _DARK_ON_LIGHT if dark else None
        if dark:
            self.fill_rect(x - 2, y, large_width(text) + 3, 20, 1)
        before, self._large = self._large, {}
        for character in text:
            rows = before.get(character) or unhexlify(index().get("large " + character) or "")
            self._large[character] = rows
            blit((rows, _LARGE_SIDE, _LARGE_SIDE, MONO_HLSB), x, y, dark, palette)
            x += _large_width(character)


def large_width(text: str) -> int:
    return sum(map(_large_width, text))


def _large_width(character: str) -> int:
    place = fonts.LARGE_CHARACTERS.find(character)
    return _LARGE_SIDE if place < 0 else fonts.LARGE_WIDTHS[place]


def rows_that_fit(rows: "Sequence[Row]") -> int:
    """Under a title: five rows of Latin letters, or four if there is any Chinese."""
    for row in rows:
        if has_wide("".join(row) if isinstance(row, tuple) else row):
            return 4
    return _DENSE_ROWS
