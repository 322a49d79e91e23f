"""The survey's screens."""

from tcmath import furnace
from tcmath.fixed import format_fixed
from tcmeter.procedures import job, survey
from tcmeter.ui import field, forms, waiting
from tcmeter.ui.screens import Menu, Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow


def run(meter: "Meter") -> "Flow":
    if job.find(meter, survey.Survey):
        return
    values = forms.recall(meter, "survey", positions=9, dwell_s=60, **field.DEFAULTS)
    fields = field.furnace_fields(meter)
    fields[3:3] = [
        ("positions", "Positions", forms.Number("00", "", digits=0)),
        ("dwell_s", "Time at each", forms.Number("0000", "s", (30, 60, 300, 1800), 0)),
    ]
    yield from forms.set_up(
        meter, "survey", "Furnace survey", fields, values, lambda: survey.start(meter, **values)
    )


def show(meter: "Meter", work: survey.Survey) -> "Flow":
    state = work.state
    if work.phase != job.READY:
        yield from waiting.until_cancelled(work, "Position %d" % work.position, state["kind"])
        return
    if work.note:
        yield Message("Not done", work.note)
    positions = state["positions"]
    rows = [
        ("Position %d" % (index + 1), _worst(state["set_point_mc"], found))
        for index, found in enumerate(positions)
    ]
    index = (work.missing() + [len(positions) + 1])[0] - 1
    while True:
        index = yield Menu(state["furnace"], rows + [("Finish", ""), ("Discard", "")], index)
        if index is None:
            return
        if index < len(positions):
            text = "Min %s°C\nMax %s°C\nMean %s°C\n\nOK measures again"
            found = tuple([format_fixed(t_mc, 3, 2) for t_mc in positions[index] or ()])
            if not found or (yield Message(rows[index][0], text % found)):
                work.measure(index + 1)
        elif index == len(positions):
            if not work.missing() or (
                yield from forms.confirm("Positions are missing", "Finish anyway")
            ):
                yield from forms.attempt(work.conclude)
        elif (yield from forms.confirm("Discard this survey?", "Discard")):
            work.close()


def _worst(set_point_mc: int, found: "list[int] | None") -> str:
    return (
        format_fixed(furnace.worst_offset_mc(set_point_mc, *found[:2]), 3, 1, True) + "°C"
        if found
        else ""
    )
