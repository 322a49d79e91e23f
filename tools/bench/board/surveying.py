"""A survey of twelve points: its keys, and its least free heap.

The simulator does the heat-up and part of the soak, whose length does not change the memory. Its
files then move to the emulated Pico, which reads the rounds again and concludes, beside a log.
"""

from collections.abc import Iterator
from itertools import pairwise

from tccheck import Checker
from tccheck.flash.remote import Remote
from tccheck.sim import Simulator
from tests.helpers import surveying as steps
from tests.helpers.operator import Operator
from tools.bench.board.figure import Figure
from tools.bench.board.keys import _Finger, _finished
from tools.emulator.heap import free_heap_bytes
from tools.emulator.profiler import Profiler
from tools.emulator.rig import Rig

_POINTS = 12
_SAMPLE_NS = 2e6
_FIRST_ROUND_S = 6.2


def survey_keys(rig: Rig) -> Iterator[Figure]:
    """Needs ideal chips, so that only a key changes the display. `keys` opens the form."""
    if not rig.hardware.scanner:
        return
    for probe in rig.bench.probes:
        probe.kind = "K"
    rig.bench.furnace.hold(1000)
    rig.run(1.5)
    rig.tell(f'UNIF:STAR "F-1",1000,{_POINTS},JJF1376,6')
    rig.run(1.5)
    finger = _Finger(rig, False)
    for key in "down", "ok", "back", "up":
        finger.press(key)
    plain, finger.presses = finger.presses, []
    round_s = rig.now_s + _FIRST_ROUND_S
    finger.press("ok", "Run")
    saved, finger.presses = finger.presses, plain
    for key in "down", "up", "ok", "down", "ok", "down":
        finger.press(key)
    polls_s: list[float] = []
    with Profiler(rig.chip) as profiler:
        profiler.on_call = lambda name: polls_s.extend([rig.now_s] * name.endswith(" next_key"))
        rig.run(round_s - rig.now_s)
    plain, finger.presses = finger.presses, saved
    finger.press("ok", "Finish")

    worst = max(plain, key=lambda press: press.changed_ms)
    yield Figure(
        "Survey: key to changed display", worst.changed_ms, "ms", at_most=100, note=worst.what
    )
    yield _finished("Survey: key to finished screen", plain)
    yield _finished("Survey: the same, when it saves", finger.presses)
    pause_ms = max(after - before for before, after in pairwise(polls_s)) * 1e3
    yield Figure("Survey: keys wait while a round is saved", pause_ms, "ms")


def survey_heap(rig: Rig) -> Iterator[Figure]:
    if not rig.hardware.scanner:
        return
    remote = Remote(rig.usb)
    remote.prepare("RP2040")
    for path, content in _a_soak_under_way(rig.board).items():
        remote.write(path, content)
    for probe in rig.bench.probes:
        probe.kind = "K"
    rig.bench.furnace.hold(900)
    rig.power_cycle()
    rig.run(1)
    least: dict[str, int] = {}
    stage = "reading the rounds"

    def sample() -> None:
        if not rig.chip.mcu.core.waiting:
            least[stage] = min(free_heap_bytes(rig.chip), least.get(stage, 1 << 30))
        sampler.schedule(_SAMPLE_NS)

    sampler = rig.chip.clock.create_alarm(sample)
    sample()
    checker = Checker(rig.usb)
    while (state := checker.query_json("UNIF:STAT?")) and state["stage"] == "RESUMING":
        rig.run(1)
    stage = "the live view and the verdict"
    while checker.job_state()[1] != "DONE":
        rig.run(0.5)
    stage = "the result"
    rig.run(1)
    rig.press("down")
    rig.run(1)
    if crash := checker.last_crash():
        raise RuntimeError(crash["trace"])
    if "figures" not in checker.query_json("JOB:RES?")["result"]:
        raise RuntimeError("the survey had no soak")
    note = ", ".join(f"{name} {free_bytes / 1024:.0f}" for name, free_bytes in least.items())
    yield Figure("Survey: free heap, worst", min(least.values()) / 1024, "KB", 50, note=note)


def _a_soak_under_way(board: str) -> dict[str, bytes]:
    """Each probe has a certificate, and every name is as long as it can be."""
    with Simulator(board) as sim:
        sim.run(2)
        user = Operator(sim)
        user.usb.write(steps.CLOCK)
        steps.set_up(user, _POINTS, "JJF1376", name="W" * 16)
        for number in range(1, _POINTS + 1):
            user.usb.load_certificate(1, steps.certificate(f"{number:W>16}", 0))
            user.usb.write(f"UNIF:PROB {number},1")
        steps.run(user)
        steps.until(user, "SOAKING", 120)
        user.usb.write(f"LOG:STAR 10,K,(@1:{_POINTS})")
        sim.power_off()
        kept = ("data/progress", "data/survey", "data/counters")
        return {path: sim.read_file(path) for path in sim.files() if path.startswith(kept)}
