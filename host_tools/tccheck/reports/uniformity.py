"""The report on a survey of all positions at once, and its summary for the terminal."""

from collections.abc import Iterator, Mapping

from tccheck.records import data_of
from tccheck.reports import parts, uniformity_sketch, uniformity_traces
from tccheck.reports.blocks import Basis, Block, Cell, Facts, Pairs, Section, Table, Text
from tccheck.reports.words import NOTHING, Words, beside_limit, fixed
from tccheck.survey.judging import Judged
from tcmath import furnace_plan, survey_plan
from tcmath.shapes import Certificate, Item, Result
from tcmath.survey_shapes import UniformityData

# The figures that each method reports.
_FIGURES = {
    "JJF1376": ("highest", "lowest", "deviation", "uniformity", "stability", "spread"),
    "JJF1101": ("highest", "lowest", "deviation", "mean_spread", "fluctuation"),
    "AMS": ("highest", "lowest", "deviation", "spread"),
}
_BOTH_WAYS = ("deviation", "uniformity", "stability")
# The largest working zone in m³ that so many points cover; 0 for any.
_VOLUMES = {
    "JJF1376": ((9, 0), (5, 0.15)),
    "JJF1101": ((15, 0), (9, 2)),
    "AMS": ((9, 6.4), (5, 0.085)),
}


def section(judged: Judged, words: Words) -> Section:
    subject, plan, is_judged = judged.subject, judged.plan, bool(judged.plan["limit_mc"])
    notes = [words.note(note) for note in subject.notes if not note.loud]
    notes += [words("no_ams")] * (plan["method"] == "AMS" or bool(judged.furnace_class))
    rule = [parts.rule_text([subject.rule], words, words("survey_rule"))] if is_judged else []
    blocks: list[Block] = [
        parts.warnings(subject.notes, words, reasons(judged, words)),
        Facts(_facts(judged, words), words("survey_conditions")),
        _figures_table(judged, words),
        *uniformity_sketch.drawings(judged, words),
        *uniformity_traces.drawings(judged, words),
        _points_table(judged, words),
        *rule,
        Text([words(f"survey_formulas_{plan['method']}"), *notes], words("notes")),
        parts.signatures(words),
        parts.budget_table(subject, words),
    ]
    method = words(f"survey_method_{plan['method']}")
    basis = Basis(
        method, [subject], certificates=_certificates(judged), reference_title="test_probe"
    )
    is_shown = judged.result["verdict"] != "INFO"
    badge = parts.badge(judged.result, words) if is_shown else None
    title = f"{words('title_uniformity')}{words('colon')}{subject.name}"
    return Section(title, _subtitle(judged, words), badge, blocks, basis)


def lines(judged: Judged, words: Words) -> list[str]:
    """The verdict, why, and the figures, as plain text."""
    notes, colon = judged.subject.notes, words("colon")
    return [
        f"{words.verdict(judged.result)}{colon}{judged.subject.name} · {_subtitle(judged, words)}",
        *reasons(judged, words),
        *(words.note(note) for note in notes if note.loud),
        *(f"  {label}{colon}{text}" for label, text in _facts(judged, words) if text),
        *(
            f"  {label}{colon}{value} °C" + f", U {u} °C" * bool(judged.u_mc)
            for label, value, u in _figures(judged, words)
        ),
        *(words.note(note) for note in notes if not note.loud),
    ]


def reasons(judged: Judged, words: Words) -> list[str]:
    """Why the result is no PASS, or how close it came."""
    result, plan, names = judged.result, judged.plan, judged.rounds.names
    found = [words("reason_withheld")] if result["withheld"] else []
    for item in result["items"]:
        if item["item"] == "overshoot" and (item["verdict"] != "PASS" or item["close"]):
            found.append(_against_limit("overshoot", item, names[result["overshot"]], words))
        elif item["verdict"] == "INCOMPLETE" and item["value"] is None:
            found.append(words("survey_needs_stability"))
        elif item["verdict"] == "INCOMPLETE":
            value, wanted = item["value"] or 0, int(item["wanted"])
            if item["item"] == "soak":
                value, wanted = value // 60, survey_plan.METHODS[plan["method"]].soak_s // 60
            found.append(words(f"survey_needs_{item['item']}", value=value, wanted=wanted))
    doubtful = [
        (item["verdict"] != "PASS", abs(item["value"] or 0), at)
        for at, item in _point_items(judged).items()
        if item["verdict"] != "PASS" or item["close"]
    ]
    if doubtful:
        at = max(doubtful)[-1]
        found.append(_against_limit("soak", _point_items(judged)[at], names[at], words))
    return found


def _against_limit(when: str, item: Item, channel: str, words: Words) -> str:
    key = {"PASS": "reason_close_pass", "FAIL": "reason_close" if item["close"] else "reason_fail"}
    undecided = "reason_undecided" if item["u"] else "reason_no_uncertainty"
    if (item["u"] or 0) > (item["limit"] or 0):
        undecided = "reason_too_uncertain"
    return words(
        key.get(item["verdict"], undecided),
        name=words(f"survey_item_{when}", channel=channel),
        value=f"{beside_limit(item['value'] or 0, item['limit'], 2)} °C",
        limit=words("survey_limits", limit_mc=item["limit"]),
        u=f"{fixed(item['u'], 2)} °C",
    )


def _point_items(judged: Judged) -> dict[int, Item]:
    soak = judged.tally["soak"]
    read = [at for at, count in enumerate(soak["counts"] if soak else ()) if count]
    items = [item for item in judged.result["items"] if item["item"] == "degrees"]
    return dict(zip(read, items, strict=False))


def _subtitle(judged: Judged, words: Words) -> str:
    plan, number = judged.plan, judged.furnace_class
    limit = words("survey_no_limit")
    if limit_mc := plan["limit_mc"]:
        is_preset = number and furnace_plan.CLASSES[number - 1][2] == limit_mc
        source = "class_preset" if is_preset else "class_edited" if number else "own_limit"
        limit = f"{words('survey_limits', limit_mc=limit_mc)} · {words(source, number=number)}"
    method = words(f"survey_name_{plan['method']}")
    return words("survey_subtitle", set_point_mc=plan["set_point_mc"], limit=limit, method=method)


def _facts(judged: Judged, words: Words) -> Pairs:
    result, plan, rounds, soak = judged.result, judged.plan, judged.rounds, judged.tally["soak"]
    count, names = plan["positions"], rounds.names
    volume = next((m3 for least, m3 in _VOLUMES[plan["method"]] if count >= least), 0)
    points = words("survey_points_cover", count=count, volume=volume) if volume else str(count)
    pairs: Pairs = [(words("survey_points"), points), (words("survey_zone"), None)]
    if not judged.subject.records:
        pairs.append((words("source"), rounds.file_name))
    if soak:
        span = f"{rounds.time_text(soak['from_s'])} – {rounds.time_text(soak['to_s'])}"
        minutes = (soak["to_s"] - soak["from_s"]) // 60
        pairs += [
            (words("survey_soak"), words("survey_soak_span", span=span, minutes=minutes)),
            (words("survey_rounds"), words("survey_rounds_count", **soak)),
        ]
    if figures := result.get("figures"):
        pairs += [
            (words("survey_hottest"), names[figures["hottest"]]),
            (words("survey_coldest"), names[figures["coldest"]]),
        ]
    if plan["method"] == "JJF1376":
        pairs.append((words("survey_centre"), names[plan["centre"]]))
    overshoot = words("survey_no_overshoot")
    if "overshoot_mc" in result:
        peak = beside_limit(result["overshoot_mc"], plan["limit_mc"], 2)
        overshoot = f"{peak} °C{words('comma')}{names[result['overshot']]}"
    pairs.append((words("survey_overshoot"), overshoot))
    entered_s = [each for each in judged.tally["entered_s"] if each is not None]
    if plan["limit_mc"] and len(entered_s) == len(names):
        times = {
            "first": rounds.time_text(min(entered_s)),
            "last": rounds.time_text(max(entered_s)),
        }
        pairs.append((words("survey_entry"), words("survey_entry_times", **times)))
    return pairs


def _figures(judged: Judged, words: Words) -> Iterator[tuple[str, str, str]]:
    """Each figure's label, its value and its U."""
    found: Mapping[str, object] = judged.result.get("figures", {})
    for name in _FIGURES[judged.plan["method"]]:
        keys = [f"{name}_plus_mc", f"{name}_minus_mc"] if name in _BOTH_WAYS else [f"{name}_mc"]
        if values := [value for key in keys if isinstance(value := found.get(key), int)]:
            texts = [fixed(value, 2, name in _BOTH_WAYS) for value in values]
            # Rounded up: an uncertainty is never understated.
            us = (fixed(-(-judged.result["figures_u_mc"][key] // 10) * 10, 2) for key in keys)
            value = "±" * (name == "fluctuation") + " / ".join(texts)
            yield words(f"survey_figure_{name}"), value, " / ".join(dict.fromkeys(us))


def _figures_table(judged: Judged, words: Words) -> Table:
    keys = "item", "survey_value", "survey_u" if judged.u_mc else "survey_u_of_scatter"
    rows = list(_figures(judged, words))
    return Table(words("result"), [words(key) for key in keys], rows, range(1, 3))


def _points_table(judged: Judged, words: Words) -> Table:
    result, plan, soak, items = (
        judged.result,
        judged.plan,
        judged.tally["soak"],
        _point_items(judged),
    )
    if not soak or "figures" not in result:
        return Table("", (), ())
    set_mc, rows = plan["set_point_mc"], list[list[Cell]]()
    for at, name in enumerate(judged.rounds.names):
        u_mc = (items[at]["u"] if at in items else judged.u_mc[at]) if judged.u_mc else None
        row: list[Cell] = [name, fixed(plan["corrections_mc"][at], 2, True)]
        if soak["counts"][at]:
            low_mc, high_mc = soak["lows_mc"][at], soak["highs_mc"][at]
            row += [fixed(t_mc, 2) for t_mc in (set_mc + low_mc, set_mc + high_mc)]
            row.append(fixed(result["figures"]["means_mc"][at], 2))
            row += [
                beside_limit(max(high_mc, low_mc, key=abs), plan["limit_mc"], 2),
                fixed(u_mc, 2),
            ]
        else:
            row += [NOTHING] * 5
        if plan["limit_mc"]:
            row.append(parts.badge(_verdict_of(judged, at, items.get(at)), words))
        rows.append(row)
    keys = ["position", "correction", "lowest", "highest", "mean", "furthest", "expanded_u"]
    keys += ["verdict"] * bool(plan["limit_mc"])
    return Table(words("survey_points_table"), [words(key) for key in keys], rows, range(1, 7))


def _verdict_of(judged: Judged, point: int, item: Item | None) -> Result:
    """No point passes a survey that is itself in doubt, or unfinished."""
    verdict = judged.result["verdict"]
    is_faulty = point in judged.result["failed_points"] + judged.result["stuck_points"]
    if not item:
        return {"verdict": "INCOMPLETE"}
    if item["verdict"] == "PASS" and (is_faulty or verdict not in ("PASS", "FAIL")):
        return {"verdict": "INCOMPLETE" if verdict == "INCOMPLETE" else "UNDECIDED"}
    return {"verdict": item["verdict"], "close": item["close"]}


def _certificates(judged: Judged) -> list[Certificate]:
    records = (data_of(record, UniformityData) for record in judged.subject.records)
    return [probe for data in records for probe in data["probes"] if "serial" in probe]
