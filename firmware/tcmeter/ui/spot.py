"""The spot check's screens."""

import tcmath
from tcmath.fixed import format_short
from tcmeter.procedures import spot
from tcmeter.ui import forms, waiting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow


def run(meter: "Meter") -> "Flow":
    settings = meter.settings
    values = forms.recall(
        meter, "spot", kind=settings["kind"], t_mc=800_000, standard=settings["standard"], slot=0
    )
    fields = (
        ("kind", "Type", forms.Choice(tcmath.PAIRS + ("NP", "NN"))),
        ("t_mc", "Temperature", forms.TEMPERATURE),
        ("standard", "Standard", forms.Choice(tcmath.STANDARDS)),
        ("slot", "Basis", forms.certificates(meter, "Known point")),
    )
    return forms.set_up(
        meter, "spot", "Spot check", fields, values, lambda: spot.start(meter, **values)
    )


def show(meter: "Meter", check: spot.SpotCheck) -> "Flow":
    state = check.state
    title = "%s %s°C %s" % (state["kind"], format_short(state["t_mc"]), state["standard"])
    return waiting.until_cancelled(check, title, state["kind"])
