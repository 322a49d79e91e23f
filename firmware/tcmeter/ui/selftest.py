"""The self-test's screen."""

from tcmeter.procedures import selftest
from tcmeter.ui.screens import Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow


def run(meter: "Meter") -> "Flow":
    parts = selftest.run(meter)
    faults = ["%s: %s" % part for part in parts if part[1]]
    lines = faults + [part[0] + ": OK" for part in parts if not part[1]]
    lines += [
        "%d KB free" % (meter.storage.free_bytes() // 1024),
        "Firmware " + meter.identity()["firmware"],
        meter.board.serial,
    ]
    yield Message("Self-test " + ("FAILED" if faults else "passed"), "\n".join(lines))
