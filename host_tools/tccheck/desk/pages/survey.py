"""A dropped log of temperatures: its chart, and the survey that the user chooses on it."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

from flask import g, request

from tccheck.desk import charts
from tccheck.desk.pages import visit
from tccheck.desk.pages.judging import dialect
from tccheck.desk.pages.visit import say, typed, words
from tccheck.desk.traces import MOST_BINS, Traces
from tccheck.desk.words import narrow
from tccheck.errors import InputError
from tccheck.reports import uniformity
from tccheck.survey import judging
from tccheck.survey.corrections import read_corrections
from tccheck.survey.export import read_export
from tccheck.survey.rounds import Rounds
from tcmath.decision import RULES
from tcmath.survey_plan import METHODS

Warn = Callable[[str], None]

_CLASSES = tuple("123456")
_GAP_INTERVALS = 3


def read(path: Path, warn: Warn) -> Rounds:
    interval_s = visit.optional_number("interval", say("row_interval"), 0)
    if interval_s is not None and not 1 <= interval_s <= 3600:
        raise InputError(say("out_of_range", label=say("row_interval"), low=1, high=3600))
    unit = visit.choice("degrees", ("", "c", "f", "k")) or None
    return read_export(path, dialect(), warn, unit, interval_s)


def judge(log: Rounds, warn: Warn) -> judging.Judged:
    if not (channels := _channels(log)):
        raise InputError(say("choose_a_channel"))
    first, last = narrow(typed("from")), narrow(typed("to"))
    from_s = log.parse_time(first, say("soak_from")) if first else None
    choices = judging.Choices(
        visit.number("set_point", say("set_point")),
        visit.choice("method", tuple(METHODS), "JJF1376"),
        int(visit.choice("class", ("", *_CLASSES)) or 0) or None,
        visit.optional_number("limit", say("own_limit")),
        channels,
        _confirmed(log),
        typed("centre_channel") or None,
        from_s,
        log.parse_time(last, say("soak_to"), from_s) if last else None,
        u_mc=visit.optional_number("u_c", say("survey_u")),
        rule=visit.choice("rule", RULES, "SIMPLE"),
        counts_overshoot=not typed("ignore_overshoot"),
        furnace=typed("furnace"),
    )
    if folder := typed("corrections"):
        how = replace(dialect(), sheet=None)
        corrections_mc, u_mc = read_corrections(visit.dropped(folder), how, warn)
        choices = replace(choices, corrections_mc=corrections_mc, probes_u_mc=u_mc)
    return judging.judge(log, choices)


def shown(path: Path, warn: Warn) -> dict[str, Any]:
    """What survey.html shows. Until there is a set point, that is only the chart."""
    log, judged = read(path, warn), None
    if typed("set_point"):
        try:
            judged = judge(log, warn)
        except visit.REFUSALS as error:
            g.error = visit.explain(error)
    channels, limits_c = _channels(log), []
    if judged and (limit_mc := judged.plan["limit_mc"]):
        limits_c = [(judged.plan["set_point_mc"] + side * limit_mc) / 1000 for side in (1, -1)]
    whole = _chart(log.only([log.names.index(each) for each in channels]), limits_c)
    step = len(log.times_s) // 1500 + 1
    times_s = [*log.times_s[::step], log.times_s[-1]]
    found = {
        "log": log,
        "channels": channels,
        "whole": whole,
        "times": [(whole.x(each), log.time_text(each)) for each in times_s],
        "methods": tuple(METHODS),
        "classes": _CLASSES,
        "corrections": visit.dropped(typed("corrections")) if typed("corrections") else None,
        "survey": judged,
        "confirmed": _confirmed(log),
        "in_question": _in_question(log, channels, judged),
    }
    if not judged:
        return found
    reasons = uniformity.reasons(judged, words())
    reasons += [words().note(note) for note in judged.subject.notes if note.loud]
    heading, *others = uniformity.lines(judged, words())
    found |= {"heading": heading, "reasons": reasons, "close_up": None}
    found["facts"] = [each.strip() for each in others if each not in reasons]
    if soak := judged.tally["soak"]:
        whole.chosen = span_s = soak["from_s"], soak["to_s"]
        found["close_up"] = _chart(judged.rounds, limits_c, span_s, judged.plan["corrections_mc"])
    return found


def _channels(log: Rounds) -> list[str]:
    """The form always sends an empty one, so no tick at all is told from a first visit."""
    ticked = request.args.getlist("channel") or log.usual
    offered = request.args.getlist("offered") or log.names  # another worksheet may have more
    return [name for name in log.names if name in (ticked if name in offered else log.usual)]


def _confirmed(log: Rounds) -> list[str]:
    """What was confirmed of one worksheet says nothing of another."""
    return request.args.getlist("not_probe") if typed("asked_of") == log.file_name else []


def _in_question(log: Rounds, channels: list[str], judged: judging.Judged | None) -> list[str]:
    """The unticked columns for which the user is asked to confirm that they are not probes."""
    notes = judged.subject.notes if judged else []
    names = [note.fields["channel"] for note in notes if note.code == "survey_unconfirmed"]
    names += _confirmed(log)
    return [name for name in log.names if name in names and name not in channels]


def _chart(
    log: Rounds,
    limits_c: Sequence[float],
    span_s: tuple[int, int] | None = None,
    corrections_mc: Sequence[int] | None = None,
) -> charts.Chart:
    first_s, last_s = span_s or (log.times_s[0], log.times_s[-1])
    last_s = max(last_s, first_s + 1)
    traces = Traces((last_s - first_s) / (MOST_BINS - 2))
    usual_s = statistics.median([b - a for a, b in pairwise(log.times_s)] or [1])
    for at, time_s in enumerate(log.times_s):
        if not first_s <= time_s <= last_s:
            continue
        if at and time_s - log.times_s[at - 1] > _GAP_INTERVALS * max(usual_s, 1):
            traces.add_gap()
        for row in (log.readings[at], *(log.between[at] if log.between else ())):
            for channel, t_mc in enumerate(row):
                added_mc = corrections_mc[channel] if corrections_mc else 0
                traces.add(channel, time_s, None if t_mc is None else (t_mc + added_mc) / 1000)
    began = datetime.combine(log.day or datetime.now(), time()) + timedelta(seconds=log.origin_s)
    labels, span = dict(enumerate(log.names)), (first_s, last_s)
    chart = charts.of_traces(say("live_chart"), traces, labels, began, span, limits_c)
    if not log.day:
        chart.x_ticks = [(each, log.time_text(round(each))) for each, _ in chart.x_ticks]
    return chart
