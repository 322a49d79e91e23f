"""Coils and couples from typed sheets."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any, cast

import tcmath
from tccheck.inspection.criteria import Criteria, sheet_word
from tccheck.inspection.subject import TRACING, Batch, Note, Reading, Reference, Subject
from tccheck.sheets import cells, columns
from tccheck.sheets.entries import Entry, read_entries
from tccheck.sheets.table import Dialect
from tcmath import cable, coil, coil_plan, jjg143, kinds, standards
from tcmath.fixed import format_short

# What is true of a coil or couple as a whole. It may stand on any of its rows.
_FACTS = frozenset(
    {"kind", "diameter_um", "ordered_grade", "stability_nv", "stability_u_nv", "test_points_mc"}
    | {"allowance_um", "couple_class", "retest", "manufacturer", "gross_g", "net_g", "made_on"}
    | {"judged_by", "ends_limit_mc"}
    | {"new", "length_mm", "previous_nv", "previous_date", "hours_used_mh"}
)
_REMARKS = ("instrument", "reference", "date", "remark", *TRACING)
_OF_THE_ROW = frozenset(("name", "end", "stage", "t_mc", "emf_nv", "cj_mc"))
_COMPARISON = ("reference_kind", "reference_nv", "certificate_nv")
# On a row with no reading, these hold for the readings that state none. The worse of two counts.
_OF_CERTIFICATE: dict[str, Callable[[Any, Any], Any]] = {
    "reference_due": min,
    "reference_u_mc": max,
}
_NOT_NEGATIVE = ("hour_mh", "hours_used_mh")
_UNCERTAINTIES = ("u_nv", "u_change_nv", "stability_u_nv", "reference_u_mc")
# Nobody measures more finely than this, in nV: base metal, and noble. Less is mV, typed as µV.
_FINEST_NV = {
    "u_change_nv": (100, 100),
    "stability_u_nv": (100, 100),
    "u_nv": (500, 100),
    "stability_nv": (1000, 100),
}
# An input method may type a number's characters at full width; it is the same number.
_NARROW = {
    code: code - 0xFEE0
    for code in range(0xFF01, 0xFF5F)
    if chr(code).isalnum() or chr(code) == "－"
}
_CERTIFICATE_WITHIN_MC = 15_000
_LIKE_LEG_NV = 1_000_000

_nominal_nv = lru_cache(maxsize=256)(tcmath.emf_nv)  # a sheet has few test points


def add_coils(
    batch: Batch, path: Path, how: Dialect, warn: Callable[[str], None], criteria: Criteria
) -> None:
    """Add a sheet's coils to the batch, or their readings to the coils already there."""
    required = ("name", "kind", "diameter_um", "ordered_grade", "t_mc", "emf_nv")
    known = _columns(batch, criteria)
    entries = read_entries(path, known, required, how, warn, batch.unread_columns)
    for subject, entry, end in _attributed(batch, entries, "end"):
        values = entry.values
        if subject.facts.get("kind") in cable.KINDS:
            subject.facts.setdefault("diameter_um", 0)
        for fact in required[1:4]:
            if fact not in subject.facts:
                raise entry.error(fact, f"it is empty on the first row of coil {subject.name}")
        _choose_criterion(subject, entry, criteria)
        size_um = [values[side] for side in ("size_a_um", "size_b_um") if side in values]
        if size_um:
            subject.facts["size_um"] = [*subject.facts.get("size_um", ()), size_um]
        kind = subject.sample_kind
        if "emf_nv" not in values:
            if "t_mc" in values and "hour_mh" not in values:
                subject.blanks.append((end or "head", values["t_mc"]))
            continue
        if "hour_mh" in values:
            if not coil_plan.follows_wire_standard(subject.facts):
                raise entry.error("hour_mh", "only GB/T 17615 and GB/T 2902 have a stability test")
            hour, fraction = divmod(values["hour_mh"], 1000)
            if fraction or hour in subject.hourly:
                raise entry.error("hour_mh", "give whole hours, each once")
            pair = kinds.pair_of(kind)
            subject.hourly[hour] = _reading(subject, entry, "stability", pair, coil.NEAR_MC)
        else:
            subject.readings.append(_reading(subject, entry, end or "head", kind, coil.NEAR_MC))


def _columns(batch: Batch, criteria: Criteria) -> dict[str, columns.Column]:
    """A specification, or a standard that was added, may have grades of any name."""
    own = [*criteria.specifications, *(each.facts.get("specification") for each in batch.subjects)]
    names = {grade["name"] for each in own if each for grade in each["grades"]}
    classes = standards.load(criteria.standard or "GB").CLASSES
    names.update(row[0] for rows in classes.values() for row in rows)

    @lru_cache(maxsize=64)
    def parse_grade(text: str) -> str:
        name = cells.key(text.removesuffix(".0")).upper().removesuffix("级")
        try:
            return name if name in names else str(columns.parse_grade(text))
        except ValueError as error:
            listed = ", ".join(sorted(names - {"I", "II", "III", "STANDARD", "SPECIAL"}))
            more = f"; or {listed}" if listed else "; a specification's grades need --spec"
            raise ValueError(f"{error}{more}") from None

    grade = replace(columns.COIL["ordered_grade"], holds=parse_grade)
    return columns.COIL | {"ordered_grade": grade}


def _choose_criterion(subject: Subject, entry: Entry, criteria: Criteria) -> None:
    """On a coil's first row, and on any row that names one. A record's coil keeps what it has."""
    facts, named = subject.facts, entry.values.get("judged_by")
    is_chosen = subject.records or "standard" in facts or "specification" in facts
    if is_chosen and (named is None or (subject.records and named == sheet_word(facts))):
        return
    if entry.standard_named and not (named or criteria.standard or criteria.specifications):
        raise entry.error(
            "judged_by",
            f"the sheet mentions {entry.standard_named}, but the default is GB:"
            " choose with --standard, or in a column standard",
        )
    try:
        before = sheet_word(facts)
        subject.judge_by(criteria.of_sheet(facts["kind"], named))
        if subject.records and sheet_word(facts) != before:
            raise ValueError(f"the record of {subject.name} says {before}")
        subject.sample_kind  # noqa: B018 (a leg without a specification is refused here)
    except ValueError as error:
        raise entry.error("kind" if named is None else "judged_by", str(error)) from None


def add_couples(batch: Batch, path: Path, how: Dialect, warn: Callable[[str], None]) -> None:
    """As `add_coils`, for the couples of a JJG 143 sheet."""
    required = ("name", "stage", "t_mc", "emf_nv")
    entries = read_entries(path, columns.COUPLE, required, how, warn, batch.unread_columns)
    for subject, entry, stage in _attributed(batch, entries, "stage"):
        if "emf_nv" in entry.values:
            if stage is None:
                raise entry.error("stage", "it is empty")
            subject.readings.append(_reading(subject, entry, stage, jjg143.KIND, jjg143.NEAR_MC))


def _attributed(
    batch: Batch, entries: Iterable[Entry], place_column: str
) -> Iterator[tuple[Subject, Entry, str | None]]:
    """Each row with its subject and its end or stage, and with its facts noted.

    An empty name or place repeats the one above, as with merged cells or ditto marks.
    """
    subject, place, above = None, None, None
    for entry in _with_certificates(entries):
        values = entry.values
        if "name" in values:
            name = unicodedata.normalize("NFC", values["name"]).translate(_NARROW)
            if subject is None or subject.name != name:
                origin = f"{entry.sheet}, row {entry.row}"
                subject, place = batch.named.get(name) or batch.add(name, origin), None
        elif subject is None or "kind" in values:
            raise entry.error("name", "it is empty")
        elif above != (entry.sheet, entry.row - 1):
            raise entry.error("name", "it is empty, and after a gap does not repeat the one above")
        above, place = (entry.sheet, entry.row), values.get(place_column, place)
        _note_facts(subject, entry)
        if entry.rejection:
            subject.note(Note("sheet_rejects", {"text": cells.shorten(entry.rejection)}, loud=True))
        yield subject, entry, place


def _with_certificates(entries: Iterable[Entry]) -> Iterator[Entry]:
    """A reference's due date and U hold for later coils too, until another reference is named."""
    known: dict[tuple[str, str | None], dict[str, Any]] = {}
    serial = None
    for entry in entries:
        values = entry.values
        serial = values.get("reference", serial)
        stated = known.setdefault((entry.sheet, serial), {})
        stated.update({name: values[name] for name in _OF_CERTIFICATE if name in values})
        if "reference" in values or "reference_nv" in values:
            values.update(stated)
        yield entry


def _note_facts(subject: Subject, entry: Entry) -> None:
    facts = cast(dict[str, Any], subject.facts)  # a column's name is its field
    for name, value in entry.values.items():
        if name in _OF_THE_ROW:
            continue  # most cells of a long sheet can skip the tests below
        if name in _NOT_NEGATIVE and value < 0:
            raise entry.error(name, "it cannot be negative")
        if name in _UNCERTAINTIES and value <= 0:
            raise entry.error(name, "an uncertainty is above 0; leave it empty if it is unknown")
        if name in _FINEST_NV and 0 < abs(value) < _FINEST_NV[name][_is_noble(subject, entry)]:
            raise entry.error(name, f"{format_short(value)} µV is too small to be meant: is it mV?")
        if name == "allowance_um":
            value = abs(value)  # the standards print it with its sign
        if name in _FACTS and facts.setdefault(name, value) != value:
            raise entry.error(
                name, f"it differs from what {subject.name} has from {subject.origin} on"
            )
        if name in columns.BY_EYE:
            facts[name] = value and facts.get(name) is not False
        elif name in _REMARKS:
            subject.remark(name, value)
        elif name in _OF_CERTIFICATE and "emf_nv" not in entry.values:
            facts[name] = _OF_CERTIFICATE[name](value, facts.get(name, value))
        elif name.startswith(columns.CHECK):
            answers, line = facts.setdefault("checklist", {}), name[len(columns.CHECK) :]
            answers[line] = value and answers.get(line, True)


def _is_noble(subject: Subject, entry: Entry) -> bool:
    kind: str = entry.values.get("kind") or subject.facts.get("kind", "")
    return kinds.is_noble_metal(kind[:1])


def _reading(subject: Subject, entry: Entry, place: str, kind: str, near_mc: int) -> Reading:
    values = entry.values
    if "t_mc" not in values:
        raise entry.error("t_mc", "it is empty, and a reading needs its temperature")
    earlier = (
        subject.hourly.values() if place == "stability" and subject.hourly else subject.readings
    )
    above = next(
        (each for each in islice(reversed(earlier), 1) if each.source == entry.sheet), None
    )
    if "cj_mc" not in values and above and above.cj_mc:
        # A merged cell would mean the value above, an empty one 0 °C: some 600 µV apart.
        raise entry.error(
            "cj_mc", "it is empty, but not in the reading above: fill it in, 0 for ice"
        )
    if "cj_mc" in entry.headers and "cj_mc" not in values:
        subject.note(Note("junction_taken_as_zero"))
    t_mc, cj_mc = values["t_mc"], values.get("cj_mc", 0)
    if entry.junction_row:
        subject.note(Note("junction_from_title", {"cj_mc": cj_mc, "line": entry.junction_row}))
    reading = Reading(place, t_mc, values["emf_nv"], cj_mc, None, entry.sheet, entry.row)
    reading.u_nv, reading.u_change_nv = values.get("u_nv"), values.get("u_change_nv")
    reading.date = values.get("date", above and above.date)
    reading.time_of_day_s = values.get("time_of_day_s")
    reading.reference_due = values.get("reference_due", above and above.reference_due)
    reading.reference_u_mc = values.get("reference_u_mc", above and above.reference_u_mc)
    reading.retest = subject.facts.get("retest", False)
    subject.note(_check_scale(entry, "emf_nv", kind, cj_mc))
    reading.reference = _reference(entry, cj_mc)
    if above and _equals_its_reference(reading) and _equals_its_reference(above):
        subject.note(Note("same_as_reference", loud=True))
    if not kinds.has_emf_limits(kind) and abs(reading.raw_nv) < _LIKE_LEG_NV:
        # Like leg against like leg (GB/T 2902, 6.3): the EMF hardly follows the furnace.
        if 0 < abs(reading.raw_nv) < 100:
            raise entry.error("emf_nv", "it is under 0.1 µV: is it mV in a µV column?")
        subject.note(off := reading.off_the_point(near_mc))
        reading.emf_nv = None if off else reading.raw_nv
        if abs(t_mc - 1_200_000) <= near_mc:
            reading.t_mc = 1_200_000
        return reading
    subject.note(reading.correct(kind, near_mc))
    return reading


def _equals_its_reference(reading: Reading) -> bool:
    return reading.reference is not None and reading.reference.raw_nv == reading.raw_nv


def _reference(entry: Entry, cj_mc: int) -> Reference | None:
    values = entry.values
    missing = [name for name in _COMPARISON if name not in values]
    if len(missing) == len(_COMPARISON):
        return None
    if missing:
        raise entry.error(missing[0], "a comparison needs ref_type, ref_emf_uv and ref_cert_uv")
    kind, t_mc = values["reference_kind"], values["t_mc"]
    if kind not in tcmath.PAIRS:
        raise entry.error("reference_kind", "a reference is a couple, not a leg or a cable")
    _check_scale(entry, "reference_nv", kind, cj_mc)
    _check_scale(entry, "certificate_nv", kind, 0)
    off_nv = abs(values["certificate_nv"] - tcmath.emf_nv(kind, t_mc))
    if off_nv * 1000 >= _CERTIFICATE_WITHIN_MC * tcmath.seebeck_nv_per_c(kind, t_mc):
        raise entry.error(
            "certificate_nv", f"that is not type {kind}'s EMF at {format_short(t_mc)} °C"
        )
    return Reference(kind, values["reference_nv"], cj_mc, values["certificate_nv"])


def _check_scale(entry: Entry, column: str, kind: str, cj_mc: int) -> Note | None:
    """Refuse an EMF that is wrong by a factor of a thousand: the unit is wrong, not the wire."""
    t_mc, emf_nv = entry.values["t_mc"], entry.values[column]
    junction_nv = _in_range(entry, "cj_mc", tcmath.junction_nv, kind, cj_mc) if cj_mc else 0
    expected_nv = _in_range(entry, "t_mc", _nominal_nv, kind, t_mc) - junction_nv
    # A like-leg reading of BP or BN is really a few µV, so only a near match is a wrong unit.
    share = 3 if kinds.has_emf_limits(kind) else 50

    def near(value_nv: int, target_nv: int = expected_nv) -> bool:
        return abs(value_nv - target_nv) * share < abs(target_nv)

    if near(emf_nv):
        return None
    if abs(expected_nv) > 200_000 and (near(emf_nv * 1000) or near(emf_nv * 1_000_000)):
        raise entry.error(
            column,
            f"{format_short(emf_nv)} µV, where type {kind.partition('/')[0]} gives"
            f" about {expected_nv // 1000} µV:"
            " is it mV in a µV column, or V in a mV one, or is the point a thousands mark?",
        )
    is_slip = 1000 <= t_mc < 1300 and tcmath.range_mc(kind)[1] >= 1_000_000
    if is_slip and near(emf_nv + junction_nv, tcmath.emf_nv(kind, 1_000_000)):
        raise entry.error("t_mc", f"{format_short(t_mc)} °C: write {t_mc} with no thousands mark")
    return Note("polarity", {"line": entry.row}, loud=True) if near(-emf_nv) else None


def _in_range(entry: Entry, column: str, function: Callable[..., int], *arguments: Any) -> int:
    try:
        return function(*arguments)
    except tcmath.RangeError as error:
        raise entry.error(column, str(error)) from None
