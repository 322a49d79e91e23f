"""Read the display's pixels back as text. Only a glyph that is whole and untouched is read."""

from dataclasses import dataclass

from tcmeter.ui import fonts

TEXT_ROWS = (0, 13, 20, 23, 26, 30, 33, 34, 39, 43, 53, 54)
LARGE_ROWS = (13, 15, 19)

_CHARACTERS = "".join(map(chr, range(32, 127))) + fonts.SMALL_EXTRAS
_SMALL = {
    tuple(byte >> 2 for byte in fonts.SMALL[index * 10 : index * 10 + 10]): character
    for index, character in enumerate(_CHARACTERS)
}
_LARGE = [
    (
        character,
        width,
        [
            int.from_bytes(fonts.LARGE[at : at + 2]) >> (16 - width)
            for at in range(index * 40, index * 40 + 40, 2)
        ],
    )
    for index, (character, width) in enumerate(
        zip(fonts.LARGE_CHARACTERS, fonts.LARGE_WIDTHS, strict=True)
    )
    if character != " "
]


@dataclass
class Screen:
    lines: list[str]  # the small text, top to bottom
    selected: str  # the line that is dark on light
    large: str

    def __contains__(self, text):
        return any(text in line for line in self.lines)

    @property
    def title(self):
        return self.lines[0].rstrip("↑↓ ") if self.lines else ""


def read_screen(picture) -> Screen:
    packed = picture.convert("1").tobytes()
    rows = [int.from_bytes(packed[at : at + 16]) << 16 for at in range(0, 1024, 16)]

    def cut(x, y, width, height):
        return [row >> (144 - x - width) & (1 << width) - 1 for row in rows[y : y + height]]

    lines, selected = [], ""
    for y in TEXT_ROWS:
        dark = all(cut(0, y, 1, 10))
        cells = [tuple(bits ^ 63 * dark for bits in cut(x, y, 6, 10)) for x in range(1, 122, 6)]
        line = " ".join("".join(_SMALL.get(cell, " ") for cell in cells).split())
        if any(character.isalnum() for character in line):
            lines.append(line)
            selected = line if dark else selected
    return Screen(lines, selected, max((_large_line(cut, y) for y in LARGE_ROWS), key=len))


def _large_line(cut, y):
    text, x = "", 0
    while x < 128:
        found = [glyph for glyph in _LARGE if cut(x, y, glyph[1], 20) == glyph[2]]
        character, width, _ = max(found, key=lambda glyph: glyph[1], default=("", 1, None))
        text, x = text + character, x + width
    return text
