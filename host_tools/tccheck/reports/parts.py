"""The blocks that several kinds of report share."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import PurePath

from tccheck.inspection.subject import TRACING, Batch, Note, Reading, Subject
from tccheck.reports import items, provenance, summary
from tccheck.reports.blocks import Badge, Block, Pairs, Signatures, Table, Text
from tccheck.reports.words import NOTHING, Words, aligned, aligned_millivolts, fixed, millivolts
from tcmath import uncertainty
from tcmath.shapes import Item, Point, Result

_BUDGET_TERMS = (
    "gain", "offset", "noise", "probe_resistance", "cold_junction",
    "reference", "known_point", "furnace", "movement", "junction_movement", "unseen_swing",
)  # fmt: skip


def badge(result: Result | Item, words: Words) -> Badge:
    return Badge(result["verdict"], words.verdict(result))


@lru_cache(maxsize=64)
def file_name(source: str) -> str:
    return PurePath(source).name


def warnings(notes: Sequence[Note], words: Words, first: Sequence[str] = ()) -> Text:
    """What must stand beside the verdict."""
    return Text([*first, *(words.note(note) for note in notes if note.loud)], loud=True)


def batch_warnings(batch: Batch, words: Words) -> Text:
    """What the files hold that was not judged."""
    unread = words("comma").join(dict.fromkeys(batch.unread_columns))
    return warnings(batch.notes, words, [words("unread", columns=unread)] if unread else [])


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
        name, value, limit, u = items.worded(item, words)
        rows.append((name, items.clause(subject, item), value, limit, u, badge(item, words)))
    headers = [words(key) for key in ("item", "clause", "found", "limit", "expanded_u", "verdict")]
    if not any(row[1] for row in rows):  # we know no clauses of this standard
        bare = [row[:1] + row[2:] for row in rows]
        return Table(words("items"), headers[:1] + headers[2:], bare, range(1, 4))
    return Table(words("items"), headers, rows, range(2, 5))


def readings_table(
    readings: Sequence[Reading], place_title: str, words: Words, in_mv: bool = False
) -> Table:
    unit, emfs, corrected = (
        ("mv", aligned_millivolts, millivolts) if in_mv else ("uv", aligned, fixed)
    )
    files = {each.source: file_name(each.source) for each in readings}
    references = [each.reference for each in readings]
    columns = {
        place_title: [words(each.place) for each in readings],
        "line": [
            f"{files[each.source]} " * (len(files) > 1) + f"#{each.line}" for each in readings
        ],
        "temperature_c": aligned([each.t_mc for each in readings]),
        f"terminals_{unit}": emfs([each.raw_nv for each in readings]),
        "junction_c": aligned([each.cj_mc for each in readings]),
    }
    if any(references):
        raw = emfs([each.raw_nv if each else None for each in references])
        kinds = [f"{each.kind} " if each else "" for each in references]
        columns[f"reference_{unit}"] = [kind + text for kind, text in zip(kinds, raw, strict=True)]
        columns[f"certificate_{unit}"] = emfs(
            [each.certificate_nv if each else None for each in references]
        )
    columns[f"corrected_{unit}"] = [
        words("set_aside") if each.emf_nv is None else corrected(each.emf_nv) for each in readings
    ]
    # Of a point's several visits, the record has the length of the first only.
    points = [(each.line, each.place, each.t_mc) for each in readings]
    spells = [
        None if before == point else _averaged(each.saved or {}, words)
        for (before, point), each in zip(pairwise([None, *points]), readings, strict=True)
    ]
    if any(spells):
        columns["averaged"] = [spell or NOTHING for spell in spells]
    caption = words("raw_readings", files=", ".join(files.values()))
    rows = list(zip(*columns.values(), strict=True))
    return Table(caption, [words(key) for key in columns], rows, range(1, len(columns)))


def _averaged(point: Point, words: Words) -> str | None:
    """Over how long, and how many of the furnace's cycles, the board took its mean."""
    if "averaged_s" not in point:
        return None
    key = {0: "averaged_level", 1: "averaged_cycle"}.get(point["cycles"], "averaged_cycles")
    return words(key, seconds=point["averaged_s"], cycles=point["cycles"])


def budget_table(subject: Subject, words: Words) -> Table:
    """A row for each of the board's points, and a column for each term."""
    budgets = {
        f"{words(each.place)} {fixed(each.t_mc, 0)} °C": each.budget
        for each in subject.readings
        if each.budget and each.emf_nv is not None
    }
    if not budgets:
        return Table("", (), ())
    terms = [term for term in _BUDGET_TERMS if any(term in each for each in budgets.values())]
    rows = [
        [
            label,
            *(fixed(budget.get(term)) for term in terms),
            fixed(uncertainty.expanded_nv(budget)),
        ]
        for label, budget in budgets.items()
    ]
    # In a furnace job, the temperature's source is the test probe itself.
    renamed = {"known_point": "test_probe"} if provenance.has_test_probe(subject.records) else {}
    titles = (words(renamed.get(term, f"term_{term}")) for term in terms)
    headers = [words("point"), *titles, words("expanded_u")]
    return Table(words("budget"), headers, rows, range(1, len(headers)))


def identity(subject: Subject, words: Words) -> Pairs:
    """What is known of one subject among many. The lines to fill in are on the first page."""
    remarks = dict(subject.remarks)
    if len(days := remarks.get("date", ())) > 1:
        remarks["date"] = [f"{min(days)} – {max(days)}"]
    stated = [
        (words(about), words("comma").join(remarks[about]))
        for about in ("date", "instrument", "reference", *TRACING)
        if about in remarks
    ]
    return [*provenance.facts(subject.records, words), *stated, *true_temperature(subject, words)]


def true_temperature(subject: Subject, words: Words) -> Pairs:
    ways = {"method_reference" if each.reference else "method_known" for each in subject.readings}
    return [(words("method"), words("comma").join(map(words, sorted(ways))))] if ways else []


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
    return Signatures([words(role) for role in ("tested_by", "checked_by", "approved_by")])
