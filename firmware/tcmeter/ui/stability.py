"""The stability test's screens."""

from tcmath import wire
from tcmath.fixed import format_fixed
from tcmeter.procedures import job, stability
from tcmeter.ui import forms
from tcmeter.ui.screens import Menu
from tcmeter.ui.waiting import Waiting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow


def run(meter: "Meter") -> "Flow":
    if job.saved(meter, "stability"):
        stability.resume(meter)
        return
    values = forms.recall(meter, "stability", name="N-001", kind="N", diameter_um=3200, slot=0)
    fields = (
        ("name", "Coil", forms.Name()),
        ("kind", "Type", forms.Choice(("N", "B"))),
        ("diameter_um", "Diameter", forms.Number("0.00", "mm", wire.diameters_um("N"))),
        ("slot", "Basis", forms.certificates(meter, "Known point")),
    )
    yield from forms.set_up(
        meter,
        "stability",
        "Stability 200 h",
        fields,
        values,
        lambda: stability.start(meter, **values),
    )


def show(meter: "Meter", test: stability.StabilityTest) -> "Flow":
    while True:
        progress = test.progress
        title = "Waiting for E0"
        if progress["e0_nv"] is not None:
            figures = [format_fixed(progress[name], 3, 0) for name in ("change_nv", "limit_nv")]
            title = "%d h: %s of %sµV" % (progress["hours"], figures[0], figures[1])
        if not (yield Waiting(test, title, test.state["kind"], "OK ends the test")):
            return
        choice = yield Menu(test.state["coil"], ("Go on", "Finish now", "Discard"))
        if choice == 1:
            test.conclude()
        elif choice == 2 and (yield from forms.confirm("Discard this test?", "Discard")):
            test.close()
