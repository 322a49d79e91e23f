"""LOG: logging on the board."""

import json

from tcmeter import RefusedError
from tcmeter.procedures import log
from tcmeter.scpi.syntax import integer, milli, word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.server import Commands, Server


def _alarm(parameter: str) -> "int | None":
    return None if word(parameter) == "OFF" else milli(parameter)


def _start(
    server: "Server", interval_s: int, kind: str, second: str = "OFF", *alarms_mc: "int | None"
) -> None:
    log.start(server.meter, interval_s, [kind] if second == "OFF" else [kind, second], *alarms_mc)


def _stop(server: "Server") -> None:
    if not server.meter.logger:
        raise RefusedError("No log is running")
    server.meter.logger.stop()


def _state(server: "Server") -> str:
    logger = server.meter.logger
    if not logger:
        return "null"
    state = logger.plan.copy()
    state.update(
        rows=logger.rows,
        alarm=logger.alarm,
        extremes_mc=[each.summary() for each in logger.extremes],
    )
    return json.dumps(state)


COMMANDS: "Commands" = (
    ("LOG:STARt", _start, 2, integer, word, word, _alarm, _alarm),
    ("LOG:STOP", _stop, 0),
    ("LOG:STATe?", _state, 0),
)
