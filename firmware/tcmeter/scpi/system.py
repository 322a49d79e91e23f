"""SYSTem: the clock, settings, status and the display."""

import gc
import json
from binascii import b2a_base64

from tcmath import RangeError
from tcmeter.scpi.errors import quoted
from tcmeter.scpi.syntax import integer, text, word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.server import Commands, Server


def _status(server: "Server") -> str:
    meter, board = server.meter, server.meter.board
    reading = meter.sampler.latest(0)
    gc.collect()
    return json.dumps(
        {
            "instrument": meter.identity(),
            "time": meter.clock.time(),
            "uptime_s": meter.clock.uptime_s,
            "battery": board.battery.state,
            "battery_percent": board.battery.percent if board.battery.state == "good" else None,
            "calibration": meter.calibration.summary(),
            "status": reading.status,
            "cj_fallback": reading.cj_fallback,
            "gains": sorted(board.front_end.calm_nv),
            "job": meter.job and meter.job.family,
            "log": meter.logger and meter.logger.plan["number"],
            "damaged": sorted(meter.storage.damaged),
            "notices": meter.notices,
            "free_bytes": meter.storage.free_bytes(),
            "free_heap_bytes": gc.mem_free(),
        }
    )


def _set_clock(server: "Server", time: str) -> None:
    """From ISO 8601, such as 2026-12-20T08:30:00, with or without +08:00."""
    shape = "".join(["0" if each.isdigit() else each for each in time[10:]]).replace("-", "+")
    if shape not in ("T00:00:00", "T00:00:00+00:00"):
        raise RangeError("give a time such as 2026-12-20T08:30:00+08:00")
    if time[19:] and (time[20:22] > "14" or time[23] > "5"):
        raise RangeError("no place has that offset from UTC")
    server.meter.clock.set(
        time[:10], int(time[11:13]), int(time[14:16]), int(time[17:19]), time[19:]
    )


def _keep_setting(server: "Server", name: str, value: str) -> None:
    is_number = value.lstrip("+-")[:1].isdigit()
    server.meter.settings.keep(name.lower(), integer(value) if is_number else value)


def _display(server: "Server") -> str:
    return b2a_base64(bytes(server.meter.board.display.frame))[:-1].decode()


COMMANDS: "Commands" = (
    ("SYSTem:STATus?", _status, 0),
    ("SYSTem:CLOCk", _set_clock, 1, text),
    ("SYSTem:CLOCk?", lambda server: quoted(server.meter.clock.time() or ""), 0),
    ("SYSTem:SETTing", _keep_setting, 2, word, word),
    ("SYSTem:SETTing?", lambda server: json.dumps(server.meter.settings.values), 0),
    ("SYSTem:CRASh?", lambda server: json.dumps(server.meter.storage.load("crash")), 0),
    ("SYSTem:CRASh:CLEar", lambda server: server.meter.storage.remove("crash.txt"), 0),
    ("SYSTem:DISPlay?", _display, 0),
    ("SYSTem:VERSion?", lambda server: "1999.0", 0),
)
