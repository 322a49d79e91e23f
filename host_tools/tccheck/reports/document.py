"""What a report is made of, and its rendering as one self-contained HTML page."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import tcmath
from tccheck.reports.plot import Plot
from tccheck.reports.words import Words
from tccheck.sheets.writing import replacing


@dataclass(frozen=True)
class Badge:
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
    environment.filters["columns"] = lambda text: len(text.encode("gb2312", "replace"))
    environment.filters["css_string"] = _css_string
    environment.globals["cache"] = functools.cache
    page = environment.get_template("report.html")
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as file:
        file.writelines(page.generate(sections=sections, words=words, version=tcmath.__version__))


def _css_string(text: str) -> str:
    """The inside of a CSS string, short enough for a footer, that can end nothing around it."""
    text = text if len(text) <= 60 else text[:59] + "…"
    return "".join(char if char.isalnum() else f"\\{ord(char):06x} " for char in text)
