"""Starts the meter, and deals with each way in which it can end."""

import io
import sys

import machine
from micropython import const

from tcmeter import RefusedError
from tcmeter.drivers import oled
from tcmeter.drivers.watchdog import Watchdog
from tcmeter.meter import Meter
from tcmeter.storage import Storage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from tcmeter import Task
    from tcmeter.pico import Pico

_IMPORT_PAUSE_MS = const(50)
_SERVER_DELAY_MS = const(700)
_FIRST_PAUSE_S = const(5)
_LONGEST_PAUSE_S = const(320)
_SETTLED_S = const(60)  # a crash after this long is not part of a run of them


def run(build_board: "Callable[[], Pico]") -> None:
    """Returns, to the REPL, only on Ctrl-C. Any other end is followed by a restart."""
    board, storage = build_board(), Storage()
    watchdog = Watchdog()
    try:
        try:
            _measure(board, storage, watchdog)
            _announce(board, "Battery flat", "Everything is saved. Change the cells.")
            # Cells recover a little at rest; restarting on that would only stop again.
            while board.battery.state != "usb" and board.battery.percent < 20:
                _pause(board, watchdog, 1)
                board.battery.measure()
        except Exception as error:
            _pause(board, watchdog, _report(board, storage, error))
    except KeyboardInterrupt:
        # mpremote or Thonny wants the board, perhaps for longer than the watchdog would allow.
        watchdog.stop()
        _announce(
            board,
            "Stopped over USB",
            "Not measuring. Switch off and on, or run any tccheck command.",
        )
        return
    watchdog.stop()
    machine.reset()


def _measure(board: "Pico", storage: Storage, watchdog: Watchdog) -> None:
    meter = Meter(board, storage)
    if watchdog.has_fired:
        _keep_crash(board, storage, "The meter hung, and the watchdog restarted it.")
        meter.notify("Restarted by the watchdog.")
    try:
        meter.run([_run_server(meter), _run_panel(meter)], watchdog.feed)
    finally:
        meter.shut_down()


# The first reading takes three conversions. The display is imported during them, a part in each,
# and USB after them.
def _run_panel(meter: Meter) -> "Task":
    yield 5
    __import__("tcmeter.ui.live")
    yield _IMPORT_PAUSE_MS
    from tcmeter.ui.panel import Panel

    yield from Panel(meter).run()


def _run_server(meter: Meter) -> "Task":
    yield _SERVER_DELAY_MS
    from tcmeter.scpi.server import Server

    yield from Server(meter).run()


def _report(board: "Pico", storage: Storage, error: Exception) -> int:
    """Keep and show an uncaught error; returns how many seconds to wait before restarting."""
    pause_s = _FIRST_PAUSE_S
    try:
        trace = io.StringIO()
        sys.print_exception(error, trace)
        in_a_row = _keep_crash(board, storage, trace.getvalue())
        pause_s = min(pause_s << min(in_a_row - 1, 8), _LONGEST_PAUSE_S)
    except MemoryError:
        pass  # the restart matters more than the trace
    _announce(board, "Internal error", "Restart in %d s. %r" % (pause_s, error))
    return pause_s


def _keep_crash(board: "Pico", storage: Storage, trace: str) -> int:
    """Save the trace for the host; returns how many crashes have now come in quick succession."""
    clock, in_a_row = board.clock, 1
    if clock.uptime_s < _SETTLED_S:
        in_a_row += (storage.load("crash") or {}).get("in_a_row", 0)
    crash = {
        "trace": trace[-800:],
        "time": clock.time(),
        "uptime_s": clock.uptime_s,
        "in_a_row": in_a_row,
    }
    try:
        storage.save("crash", crash)
    except RefusedError:
        pass  # the display still shows it
    return in_a_row


def _announce(board: "Pico", title: str, text: str) -> None:
    from tcmeter.ui.canvas import Canvas

    Canvas(board.display.frame).page(title, text)
    board.display.forget()
    for _ in board.display.show(oled.BRIGHT):
        pass


def _pause(board: "Pico", watchdog: Watchdog, seconds: int) -> None:
    for _ in range(seconds * 10):
        watchdog.feed()
        board.sleep_ms(100)
