"""What a report is made of, and its rendering as one self-contained HTML page."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

import tcmath
from tccheck.reports.plot import Plot, marker
from tccheck.reports.words import Words
from tccheck.sheets.writing import replacing

_HALF_PAGE_LETTERS = 35


class Badge(NamedTuple):
    verdict: str
    text: str


@dataclass(frozen=True)
class Facts:
    """Labelled values. None leaves a line to fill in by hand."""

    pairs: Sequence[tuple[str, str | None]]
    caption: str = ""


@dataclass(frozen=True)
class Table:
    caption: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str | Badge]]
    figures: range = range(0)  # the columns that are set flush right


@dataclass(frozen=True)
class Text:
    lines: Sequence[str]
    caption: str = ""
    loud: bool = False


@dataclass(frozen=True)
class Signatures:
    roles: Sequence[str]


Block = Facts | Table | Text | Plot | Signatures


@dataclass(frozen=True)
class Section:
    """A part that starts a new page in print."""

    title: str
    subtitle: str = ""
    badge: Badge | None = None
    blocks: Sequence[Block] = field(default_factory=list)


def write_html(sections: Sequence[Section], words: Words, path: Path) -> None:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    # Cells are most of a report, and the template's loops take several times as long over them.
    environment.filters.update(facts=_facts, head=_head, body=_body, marks=Plot.marks)
    environment.filters["css_string"] = _css_string
    axes = environment.get_template("plot.svg", globals={"marker": marker})
    environment.filters["frame"] = functools.cache(lambda frame: Markup(axes.render(frame=frame)))
    page = environment.get_template("report.html")
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as file:
        stream = page.stream(sections=sections, words=words, version=tcmath.__version__)
        stream.enable_buffering(1000)
        file.writelines(stream)


def _facts(facts: Facts) -> Markup:
    return Markup("\n".join([_fact(*pair) for pair in facts.pairs]))


@functools.lru_cache(maxsize=256)
def _fact(label: str, value: str | None) -> str:
    if value is None:
        return f'<div><dt>{escape(label)}</dt><dd class="blank"></dd></div>'
    # A Chinese character takes two bytes there, and the room of two letters.
    wide = ' class="wide"' * (len(value.encode("gb2312", "replace")) > _HALF_PAGE_LETTERS)
    return f"<div{wide}><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>"


def _head(table: Table) -> Markup:
    return _header_row(tuple(table.headers), table.figures)


@functools.lru_cache(maxsize=64)
def _header_row(headers: tuple[str, ...], figures: range) -> Markup:
    cells = [_cell("th", index in figures, header) for index, header in enumerate(headers)]
    return Markup(f"<tr>{''.join(cells)}</tr>")


def _body(table: Table) -> Markup:
    is_figure = [index in table.figures for index in range(max(map(len, table.rows)))]
    rows = ["".join(map(_cell, repeat("td"), is_figure, row)) for row in table.rows]
    return Markup("<tr>" + "</tr>\n<tr>".join(rows) + "</tr>")


@functools.lru_cache(maxsize=4096)
def _cell(tag: str, is_figure: bool, cell: str | Badge) -> str:
    if isinstance(cell, Badge):
        return f'<{tag} class="{escape(cell.verdict)}">{escape(cell.text)}</{tag}>'
    style = ' class="figure"' * is_figure
    return f"<{tag}{style}>{escape(cell)}</{tag}>"


def _css_string(text: str) -> str:
    """The inside of a CSS string, short enough for a footer, that can end nothing around it."""
    text = text if len(text) <= 60 else text[:59] + "…"
    return "".join(char if char.isalnum() else f"\\{ord(char):06x} " for char in text)
