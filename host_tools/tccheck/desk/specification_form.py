"""A specification as the fields of a form, and those fields as its file.

The file's reader does all the checking, so the form accepts just what the command does.
"""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tccheck.inspection.specification_file import VERSION, limit_text
from tcmath.fixed import format_short
from tcmath.shapes import Limit, Specification

SIZE_FIELDS = ("diameter_mm", "test_points_c", "under_mm", "over_mm", "roundness_mm")
GRADE_FIELDS = ("grade", "limit", "head_to_tail")

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")


class Fields(NamedTuple):
    name: str = ""
    wire: str = ""
    sizes: Sequence[Mapping[str, str]] = ()
    grades: Sequence[Mapping[str, str]] = ()
    nominal: str = ""  # a temperature and its EMF in µV on each line


def fields_of(own: Specification) -> Fields:
    sizes = [
        (
            _listed(size["diameters_um"]),
            _listed(size["points_mc"]),
            *(
                _listed([um] * bool(um))
                for um in (size["under_um"], size["over_um"], size["roundness_um"])
            ),
        )
        for size in own["sizes"]
    ]
    grades = [(each["name"], _limits(each["emf"]), _limits(each["ends"])) for each in own["grades"]]
    return Fields(
        own["name"],
        own["kind"],
        [dict(zip(SIZE_FIELDS, each, strict=True)) for each in sizes],
        [dict(zip(GRADE_FIELDS, each, strict=True)) for each in grades],
        "\n".join(map(_listed, own["nominal"])),
    )


def file_lines(fields: Fields) -> Iterator[tuple[str, str]]:
    """Each line of the file, after the name of the field that it comes from."""
    yield "", f"version = {VERSION}"
    yield "name", f"name = {_text(fields.name)}"
    yield "wire", f"wire = {_text(fields.wire)}"
    for size in fields.sizes:
        yield "test_points_c", "[[size]]"
        for name in filter(size.get, SIZE_FIELDS):
            numbers = ", ".join(map(_number, _words(_keep_decimal_comma(name, size[name]))))
            is_list = name in SIZE_FIELDS[:2] or "," in numbers
            yield name, f"{name} = [{numbers}]" if is_list else f"{name} = {numbers}"
    for grade in fields.grades:
        yield "grade", f"[grade.{_text(grade['grade'])}]"
        for name in GRADE_FIELDS[1:]:
            for part in filter(str.strip, re.split("[;；]", grade[name])):
                where, _, limit = part.replace("：", ":").rpartition(":")
                where = " ".join(_words(where)).removesuffix("°C").strip()
                yield name, f"{name}.{_text(where or 'other')} = {_text(limit)}"
    if rows := [words for line in fields.nominal.splitlines() if (words := _words(line))]:
        yield "nominal", "[nominal_uv]"
        for t_c, *emf_uv in rows:
            yield "nominal", f"{_text(t_c)} = {_number(' '.join(emf_uv))}"


def _listed(thousandths: Iterable[int]) -> str:
    return " ".join(map(format_short, thousandths))


def _limits(rows: Iterable[Limit]) -> str:
    return "; ".join(
        ("" if row[0] is None else f"{format_short(row[0])}: ") + limit_text(row) for row in rows
    )


def _keep_decimal_comma(name: str, text: str) -> str:
    """A Chinese input method types 3,2 as 3，2. That is likelier one size than two."""
    return (
        text
        if name == "test_points_c"
        else re.sub(r"(?<![\d.．])(\d+)，(?=\d+(?![\d.．]))", r"\1,", text)
    )


def _words(text: str) -> list[str]:
    """A comma with no space after it may be a decimal mark, so it separates nothing."""
    plain = unicodedata.normalize("NFKC", re.sub("[，、]|, ", " ", text))
    return plain.replace("−", "-").split()


def _text(text: str) -> str:
    return json.dumps(text.strip(), ensure_ascii=False)  # TOML's strings are a superset of these


def _number(text: str) -> str:
    """What is no number goes in quotes, for the reader to refuse."""
    return text if _NUMBER.fullmatch(text) else _text(text)
