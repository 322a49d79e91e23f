"""Columns with unknown names that could change a verdict. A note is not enough for these."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tccheck.sheets import cells

_END = re.compile(r"(?i)(?<![a-z])(?:head|tail)(?![a-z])|[头尾]")
_READING = re.compile(r"(?i)emf|read|measur|volt|test|repeat|run|电势|电动势|读数|测|次")
# What an inspector looks up or works out, and writes beside the reading.
_DERIVED = re.compile(
    r"(?i)nom|table|ideal|theor|expect|target|standard|std|ref|cert|nist|its\W?90|limit|tol|upper"
    r"|lower|min|max|mean|average|avg|correct|compensat|supplier|maker|previous"
    r"|标称|名义|分度|理论|标准|证书|限|允|平均|修正|补偿|出厂|厂家|上次"
)
_TRUE_TEMPERATURE = re.compile(
    r"(?i)(?:actual|true|real|measured|furnace|bath|ref(?:erence)?)[\W_]*temp"
    r"|temp[a-z]*[\W_]*(?:actual|true|measured)|(?:实际|实测|真实)温度|炉温"
)
_ENDS_LIMIT = re.compile(r"headtotail|headtail|头尾|首尾")
_DIFFERENCE = re.compile(r"diff|delta|δ|差")
_LIMIT = re.compile(r"max|limit|tol|allow|限|允")
_OWN_VERDICT = re.compile(r"(?i)result|verdict|conclu|status|pass|judg|decision|结论|结果|判定")
_BAD = frozenset(
    ("bad", "fail", "failed", "ng", "reject", "rejected", "不合格", "不良", "不符合", "×", "✗")
)
_REJECTION = re.compile(
    r"(?i)(?<![a-z])(?:fail(?:ed|s)?|reject(?:ed)?|ng)(?![a-z])|不合格|拒收|报废"
)
_STANDARD = re.compile(r"(?i)(ASTM)(?:[\W_]*E[\W_]*230|$)|(IEC)(?:[\W_]*(?:60)?584|$)")
_FIGURE = cells.Quantity({"": 6}, "", 10**12)
# Nearer than the first is within a bath's own U; beyond the second, it is another temperature.
_NEAREST_OFF_MC, _FURTHEST_OFF_MC = 250, 50_000


class Sample(NamedTuple):
    """A row that has a reading."""

    row: list[str]
    t_mc: int
    emf_nv: int
    is_compared: bool


def objection(
    unread: Mapping[int, str], samples: Sequence[Sample], lacks_ends_limit: bool
) -> tuple[int, str] | None:
    """The first column that must not be passed over, and what to do about it."""
    repeats = [at for at, header in unread.items() if _holds_readings(at, header, samples)]
    has_ends = any(_END.search(unread[at]) for at in repeats)
    if repeats and (has_ends or not _are_averaged(repeats, samples)):
        return repeats[0], "it looks like more readings: give each a row of its own"
    for at, header in unread.items():
        if _TRUE_TEMPERATURE.search(header) and any(_is_off(at, each) for each in samples):
            return at, "it looks like the true temperature: give that in temperature_c"
        is_filled = any(_figure(each.row, at) for each in samples)
        if lacks_ends_limit and is_filled and _names_ends_limit(cells.key(header)):
            return at, "it looks like the limit from head to tail: name it head_to_tail_c"
    return None


def may_condemn(header: str) -> bool:
    """Any column may, but for the inspector's own verdict, which is worked out again."""
    return not _OWN_VERDICT.search(header)


def condemns(text: str) -> bool:
    return text.casefold() in _BAD


def rejection(texts: Iterable[str]) -> str | None:
    """The first remark, or verdict of the inspector's own, that speaks against the goods."""
    return next((text for text in texts if condemns(text) or _REJECTION.search(text)), None)


def standard_named(texts: Iterable[str]) -> str | None:
    """ASTM or IEC, if a text cites its tolerances."""
    found = next(filter(None, map(_STANDARD.search, texts)), None)
    return (found[1] or found[2]).upper() if found else None


def _holds_readings(at: int, header: str, samples: Sequence[Sample]) -> bool:
    if _DERIVED.search(header) or not (_READING.search(header) or _END.search(header)):
        return False
    filled = [each for each in samples if _figure(each.row, at)]
    return 2 * sum(_like_emf_nv(at, each) is not None for each in filled) > len(filled)


def _like_emf_nv(at: int, sample: Sample) -> int | None:
    """The cell as an EMF, in whichever of µV, mV and V brings it near the row's own."""
    figure = _figure(sample.row, at) or 0
    scaled = (figure // 1000, figure, figure * 1000)
    return next((nv for nv in scaled if abs(nv - sample.emf_nv) * 10 < abs(sample.emf_nv)), None)


def _are_averaged(columns: Sequence[int], samples: Sequence[Sample]) -> bool:
    """Whether the EMF that is read is already the mean of these, to the nearest µV."""
    for sample in samples:
        found = [nv for at in columns if (nv := _like_emf_nv(at, sample)) is not None]
        if abs(sum(found) - sample.emf_nv * len(found)) > 1000 * len(found):
            return False
    return True


def _is_off(at: int, sample: Sample) -> bool:
    figure = None if sample.is_compared else _figure(sample.row, at)
    off_mc = 0 if figure is None else abs(figure // 1000 - sample.t_mc)
    return _NEAREST_OFF_MC < off_mc < _FURTHEST_OFF_MC


def _names_ends_limit(key: str) -> bool:
    return bool(_ENDS_LIMIT.search(key) and (_LIMIT.search(key) or not _DIFFERENCE.search(key)))


def _figure(row: list[str], at: int) -> int | None:
    """The cell's number in millionths, whatever its unit."""
    found = re.match(r"[-+]?\d{1,9}(?:[.,]\d+)?", cells.at(row, at).replace("−", "-"))
    return cells.number(found[0].replace(",", "."), _FIGURE, "") if found else None
