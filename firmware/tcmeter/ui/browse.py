"""Past results, newest first. DOWN is older and UP newer."""

from tcmeter import records
from tcmeter.drivers.keypad import DOWN, UP
from tcmeter.storage import VERSION
from tcmeter.ui import outcome
from tcmeter.ui.screens import Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.meter import Meter
    from tcmeter.ui.screens import Flow


def run(meter: "Meter") -> "Flow":
    ends = [meter.storage.size(records.FILE) or 0]  # of the record shown, and of those after it
    if not ends[0]:
        yield Message("Results", "Nothing is saved yet.")
        return
    while True:
        start, record = records.read_before(meter.storage, ends[-1])
        if record and record["version"] == VERSION:
            del record["data"]
            answer = yield outcome.Verdict(meter, record, (UP, DOWN))
            if answer is True:
                yield outcome.details(record)
        else:
            answer = yield _Unreadable("Damaged record", "The others are unharmed. ↑↓ moves on.")
        if answer is None:
            return
        if answer == DOWN and start:
            ends.append(start)
        elif answer == UP and len(ends) > 1:
            ends.pop()


class _Unreadable(Message):
    def press(self, key: str) -> object:
        return key if key in (UP, DOWN) else super().press(key)
