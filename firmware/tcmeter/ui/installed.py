"""The screens for checking an installed couple."""

from tcmath import PAIRS
from tcmeter.procedures import installed
from tcmeter.ui import field, forms, waiting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow


def run(meter: "Meter") -> "Flow":
    values = forms.recall(
        meter, "installed", name="TC-1", kind="K", limit_mc=3000, slot=0, diameter_um=0
    )
    fields = (
        ("name", "Couple", forms.Name()),
        ("kind", "Type", forms.Choice(PAIRS)),
        ("limit_mc", "Limit", field.LIMIT),
        ("slot", "Ref.", forms.certificates(meter, "None")),
        ("diameter_um", "Wire", field.DIAMETER),
    )
    return forms.set_up(
        meter,
        "installed",
        "Installed couple",
        fields,
        values,
        lambda: installed.start(meter, **values),
    )


def show(meter: "Meter", check: installed.InstalledCheck) -> "Flow":
    return waiting.until_cancelled(check, check.state["couple"], check.state["kind"])
