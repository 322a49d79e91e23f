"""The blocks that several kinds of report share."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from tccheck.inspection.subject import Note, Reading, Subject
from tccheck.reports import items, provenance, summary
from tccheck.reports.document import Badge, Block, Signatures, Table, Text
from tccheck.reports.words import NOTHING, Words, fixed, short
from tcmath import uncertainty

_BUDGET_TERMS = (
    "gain", "offset", "noise", "probe_resistance", "cold_junction",
    "reference", "known_point", "furnace",
)  # fmt: skip


def badge(result: dict[str, Any], words: Words) -> Badge:
    return Badge(result["verdict"], words.verdict(result))


def warnings(notes: Sequence[Note], words: Words, first: Sequence[str] = ()) -> Text:
    """What must stand beside the verdict."""
    return Text([*first, *(words.note(note) for note in notes if note.loud)], loud=True)


def explanation(subject: Subject, words: Words) -> Text:
    result = subject.result
    lines = items.reasons(result, words) + items.close_calls(result, words)
    return warnings(subject.notes, words, lines)


def quiet_notes(subject: Subject, words: Words) -> Text:
    lines = [words.note(note) for note in subject.notes if not note.loud]
    stated = summary.uncertainty_stated([subject], words)
    if stated != words("uncertainty_none") and _typed(subject):
        lines.append(words("uncertainty_typed"))
    lines += [stated] if stated else []
    return Text(lines + subject.remarks.get("remark", []), words("notes"))


def items_table(subject: Subject, words: Words) -> Table:
    rows = []
    for item in subject.result["items"]:
        each = items.worded(item, words)
        cells = each.name, items.clause(subject, item), each.value, each.limit, each.u
        rows.append((*cells, badge(item, words)))
    headers = [words(key) for key in ("item", "clause", "found", "limit", "expanded_u", "verdict")]
    return Table(words("items"), headers, rows, range(2, 5))


def readings_table(readings: Sequence[Reading], place_title: str, words: Words) -> Table:
    compared = any(each.reference for each in readings)
    rows = []
    for each in readings:
        row = [words(each.place), f"{PurePath(each.source).name} #{each.line}", short(each.t_mc)]
        row += [short(each.raw_nv), short(each.cj_mc)]
        if each.reference:
            row += [f"{each.reference.kind} {short(each.reference.raw_nv)}"]
            row += [short(each.reference.certificate_nv)]
        elif compared:
            row += [NOTHING] * 2
        rows.append([*row, words("set_aside") if each.emf_nv is None else fixed(each.emf_nv)])
    keys = [place_title, "source", "temperature_c", "terminals_uv", "junction_c"]
    keys += ["reference_uv", "certificate_uv"] * compared + ["corrected_uv"]
    return Table(words("raw_readings"), [words(key) for key in keys], rows, range(2, len(keys)))


def budget_table(budgets: Sequence[tuple[str, dict[str, int]]], words: Words) -> Table:
    """A row for each labelled budget, and a column for each term."""
    terms = [term for term in _BUDGET_TERMS if any(term in budget for _, budget in budgets)]
    rows = [
        [
            label,
            *(fixed(budget.get(term)) for term in terms),
            fixed(uncertainty.expanded_nv(budget)),
        ]
        for label, budget in budgets
    ]
    headers = [words("point"), *(words(f"term_{term}") for term in terms), words("expanded_u")]
    return Table(words("budget"), headers, rows, range(1, len(headers)))


def reading_budgets(readings: Sequence[Reading], words: Words) -> Table:
    budgets = {
        f"{words(each.place)} {fixed(each.t_mc, 0)} °C": each.budget
        for each in readings
        if each.budget and each.emf_nv is not None
    }
    return budget_table(list(budgets.items()), words)


def identity(subject: Subject, words: Words) -> list[tuple[str, str | None]]:
    """When, and with what, the subject was measured. What a sheet omits is left to fill in."""
    remarks = dict(subject.remarks)
    if len(days := remarks.get("date", ())) > 1:
        remarks["date"] = [f"{min(days)} – {max(days)}"]
    pairs = provenance.facts(subject.records, words) + [
        (words(about), words("comma").join(remarks.get(about, ())) or None)
        for about in ("date", "instrument", "reference")
        if _typed(subject) or about in remarks
    ]
    methods = {
        "method_reference" if each.reference else "method_known" for each in subject.readings
    }
    if methods:
        pairs.append((words("method"), words("comma").join(map(words, sorted(methods)))))
    return pairs


def _typed(subject: Subject) -> bool:
    """Whether any of the readings come from a sheet."""
    sources = {record["source"] for record in subject.records}
    return not sources or any(each.source not in sources for each in subject.readings)


def rule_text(rules: Sequence[str], words: Words, *more: str) -> Text:
    return Text(
        [*(words(f"rule_{rule}_explained") for rule in rules), *filter(None, more)],
        words("decision_rule"),
    )


def signatures(words: Words) -> Block:
    return Signatures(
        [words(role) for role in ("tested_by", "checked_by", "approved_by", "signed_on")]
    )
