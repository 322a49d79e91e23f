"""The fields that the furnace jobs share."""

from tcmeter.ui import forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter

LIMIT = forms.Number("00.0", "°C")
DIAMETER = forms.Number(
    "0.00", "mm", (0, 300, 500, 800, 1000, 1200, 1600, 2000, 2500, 3200), zero="Not given"
)
DEFAULTS = {
    "name": "F-1",
    "set_point_mc": 1_000_000,
    "furnace_class": 2,
    "own_limit_mc": 3000,
    "slot": 0,
    "diameter_um": 0,
}


def furnace_fields(meter: "Meter") -> "list[tuple[str, str, forms.Name]]":
    return [
        ("name", "Furnace", forms.Name()),
        ("set_point_mc", "Set point", forms.TEMPERATURE),
        (
            "furnace_class",
            "Class",
            forms.Choice((1, 2, 3, 4, 5, 6, 0), ("1", "2", "3", "4", "5", "6", "Own limit")),
        ),
        ("slot", "Probe", forms.certificates(meter, "%s uncertified" % meter.settings["kind"])),
        ("own_limit_mc", "Own limit", LIMIT),
        ("diameter_um", "Wire", DIAMETER),
    ]
