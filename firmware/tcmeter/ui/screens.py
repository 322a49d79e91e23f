"""The plain screens. Everywhere, UP and DOWN move, OK goes on and BACK leaves."""

from tcmeter.drivers.keypad import BACK, DOWN, OK, UP
from tcmeter.ui.canvas import ROWS, wrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence
    from typing import Any

    from tcmeter.ui.canvas import Canvas

    Flow = Generator["Screen", Any, Any]

STAY = object()


class Screen:
    def draw(self, canvas: "Canvas") -> None:
        raise NotImplementedError

    def has_changed(self) -> bool:
        """Asked four times a second: whether to draw again, with no key pressed."""
        return False

    def press(self, key: str) -> "Any":
        """STAY, or the screen's answer. BACK's answer is None."""
        return None if key == BACK else True if key == OK else STAY


class Message(Screen):
    def __init__(self, title: str, text: str) -> None:
        self._title, self._text, self._first = title, text[:1].upper() + text[1:], 0

    def draw(self, canvas: "Canvas") -> None:
        canvas.page(self._title, self._text, self._first)

    def press(self, key: str) -> "Any":
        if key == UP:
            self._first = max(0, self._first - ROWS + 1)
        elif key == DOWN and self._first + ROWS < len(wrap(self._text)):
            self._first += ROWS - 1
        return super().press(key)


class Menu(Screen):
    """Rows are text, or (text, value). The answer is a row's index."""

    def __init__(self, title: str, rows: "Sequence[str | tuple[str, str]]", index: int = 0) -> None:
        self._title, self._rows, self._index = title, rows, min(index, len(rows) - 1)

    def draw(self, canvas: "Canvas") -> None:
        count = len(self._rows)
        first = max(0, min(self._index - ROWS // 2, count - ROWS))
        canvas.title(self._title, ("↑" if first else "") + ("↓" if first + ROWS < count else ""))
        for index in range(first, min(first + ROWS, count)):
            row = self._rows[index]
            label, value = (row, "") if isinstance(row, str) else row
            canvas.line_of(label, value, 13 + 10 * (index - first), index == self._index)

    def press(self, key: str) -> "Any":
        if key in (UP, DOWN):
            self._index = (self._index + (1 if key == DOWN else -1)) % len(self._rows)
        return self._index if key == OK else super().press(key)
