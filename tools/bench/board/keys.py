"""From a key going down to the display having changed."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import pairwise

from tests.helpers.screen import Screen, read_screen
from tools.bench.board.figure import Figure
from tools.emulator.profiler import Profiler
from tools.emulator.rig import Rig

_PAGE_BYTES = 128
_AT_REST_S = 0.12
_LONGEST_S = 5
_PROFILED_S = 0.3
_POLL_S = 0.0003  # the time that a poll takes


@dataclass(frozen=True)
class _Press:
    what: str
    changed_ms: float  # until the first redraw is whole, which after OK is the hourglass
    ready_ms: float  # until the last
    profile: str


class _Finger:
    """Presses each key at the worst moment: just after the queue of keys has been polled."""

    def __init__(self, rig: Rig, is_profiled: bool) -> None:
        self.presses: list[_Press] = []
        self._rig, self._is_profiled = rig, is_profiled
        self._picture = bytes(8 * _PAGE_BYTES)
        self._pages: list[int] = []  # where each change was
        self._changes_s: list[float] = []
        rig.wiring.on_display_written = self._on_display_written

    def screen(self) -> Screen:
        return read_screen(self._rig.picture())

    def press(self, key: str, what: str = "") -> None:
        rig, changes_s = self._rig, self._changes_s
        what = what or f"{key.upper()} on {self.screen().title}"
        self._wait_for_a_poll()
        changes_s.clear()
        began_s = rig.now_s
        profiler = Profiler(rig.chip)
        with profiler if self._is_profiled else nullcontext():
            rig.hardware.key_down(key)
            if not rig.run(_LONGEST_S, until=lambda: changes_s):
                raise RuntimeError(f"{what} changed nothing")
            rig.hardware.key_up(key)
            if self._is_profiled:
                rig.run(_PROFILED_S)
        # The screen is finished when the keys are polled again, and the display then stays still.
        seen = 0
        while seen != len(changes_s):
            self._wait_for_a_poll()
            seen = len(changes_s)
            rig.run(_AT_REST_S)
        # A redraw goes down the display, so the next one begins where a change is no lower.
        steps = zip(changes_s, pairwise([*self._pages[-len(changes_s) :], 0]), strict=True)
        changed_s = next(at_s for at_s, (page, next_page) in steps if next_page <= page)
        times_ms = (changed_s - began_s) * 1e3, (changes_s[-1] - began_s) * 1e3
        self.presses.append(_Press(what, *times_ms, profiler.report() * self._is_profiled))

    def _wait_for_a_poll(self) -> None:
        chip, polls = self._rig.chip, list[float]()

        def on_call(name: str) -> None:
            if name.endswith(" next_key"):
                polls.append(chip.now_s)
                chip.interrupt()

        with Profiler(chip) as profiler:
            profiler.on_call = on_call
            chip.run(_LONGEST_S, until=lambda: polls)
        chip.run(_POLL_S)

    def _on_display_written(self) -> None:
        before, self._picture = self._picture, self._rig.picture().tobytes()
        if before != self._picture:
            first = next(at for at, byte in enumerate(before) if byte != self._picture[at])
            self._pages.append(first // _PAGE_BYTES)
            self._changes_s.append(self._rig.now_s)


def keys(rig: Rig, is_profiled: bool = False) -> Iterator[Figure]:
    """Needs ideal chips, so that nothing but a key changes the display."""
    rig.bench.furnace.hold(800)
    finger = _Finger(rig, is_profiled)
    rig.run(2)
    finger.press("up", "UP on the live screen")
    finger.press("ok", "OK on the live screen")
    entered = []
    while (entry := finger.screen().selected) not in entered:
        entered.append(entry)
        finger.press("ok", f"first entry into {entry}")
        finger.press("back")
        finger.press("down")
    finger.press("ok", f"second entry into {entry}")
    for key in "down", "down", "ok", "down", "ok", "up", "up":  # another test temperature
        finger.press(key)
    finger.press("ok", "Start, which saves the form")
    finger.press("back")

    times_ms = sorted(press.changed_ms for press in finger.presses)
    worst = max(finger.presses, key=lambda press: press.changed_ms)
    note = f"{worst.what}; median {times_ms[len(times_ms) // 2]:.0f} ms of {len(times_ms)}"
    name = "Key to changed display, worst"
    yield Figure(name, worst.changed_ms, "ms", at_most=100, note=note, profile=worst.profile)
    yield _finished("Key to finished screen, worst", finger.presses)

    # These wait for the flash, at 45 ms for each block, or for imports that measuring starts.
    for key in "ok", "down", "ok":
        finger.press(key)
    finger.presses.clear()
    finger.press("ok", "Start of a coil")
    finger.press("ok", "its first point")
    for key in "back", "up", "up", "up", "ok", "down":
        finger.press(key)
    finger.press("ok", "Finish, which saves a record")
    yield _finished("The same, in a job that is saved", finger.presses)


def _finished(name: str, presses: list[_Press]) -> Figure:
    slowest = sorted(presses, key=lambda press: -press.ready_ms)[:3]
    note = "; ".join(f"{press.what} {press.ready_ms:.0f}" for press in slowest)
    worst = slowest[0]
    return Figure(name, worst.ready_ms, "ms", at_most=200, note=note, profile=worst.profile)
