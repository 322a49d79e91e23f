"""A full bundle, of eleven samples at six temperatures: its keys, and its least free heap.

The quick stand-in takes every point. Its files then move to the emulated Pico, which begins to
take the last temperature again and then saves the records, with a log of twelve channels running.
The heap is fullest as the first of those points is saved, so the retake stops after the second.
"""

import json
from collections.abc import Callable, Iterator
from tempfile import TemporaryDirectory

from tccheck import Checker
from tccheck.reference_functions import emf_uv
from tcmath import certificate
from tcmath.sealed import seal
from tests.helpers import bundle as steps
from tests.helpers.catalogue import labels
from tests.helpers.operator import s_certificate
from tests.helpers.quick import QuickOperator
from tools.bench.board.figure import Figure
from tools.bench.board.keys import _Finger, _finished
from tools.emulator.heap import free_heap_bytes
from tools.emulator.image import NO_IMAGE, find_image
from tools.emulator.preinstalled import flash_with_firmware
from tools.emulator.rig import Rig

_BOARD = "pico_scanner"
_POINTS_C = (400, 600, 700, 800, 1000, 1100)
_KINDS = ("N", "N", "K", "NP", "NN", "N")  # the last has only a head
_SAMPLE_NS = 4e6
_LONGEST_S = 60
# Waiting is slow to emulate, so the processor is held for part of it: never so long that a
# reading goes stale.
_HOLDS, _HELD_S, _RUNNING_S = 9, 1.3, 2.0


def bundle(rig: Rig) -> Iterator[Figure]:
    """It uses another Pico, because sending 60 KB to this one over USB would take minutes."""
    if rig.hardware.scanner:
        rig.run(1)
        yield from _measure(_with_a_full_bundle(json.loads(rig.ask("SYST:SETT?"))["language"]))


def _measure(rig: Rig) -> Iterator[Figure]:
    checker, finger, stage = Checker(rig.usb), _Finger(rig, False), "steps"
    least: dict[str, int] = {}
    saved = []

    def sample() -> None:
        if not rig.chip.mcu.core.waiting:
            least[stage] = min(free_heap_bytes(rig.chip), least.get(stage, 1 << 30))
        sampler.schedule(_SAMPLE_NS)

    def press_for_the_flash(what: str) -> None:
        finger.press("ok", what)
        saved.append(finger.presses.pop())

    def wait_until(is_done: Callable[[], object]) -> None:
        if not any(rig.run(1) or is_done() for _ in range(_LONGEST_S)):
            raise RuntimeError(f"the bundle is stuck: {checker.job_state()}")

    sampler = rig.chip.clock.create_alarm(sample)
    sample()
    checker.write("LOG:STAR 10,N,(@1:12)")
    finger.press("ok")
    titles = ("Bundle inspection", *labels("Bundle inspection", "zh"))
    while finger.screen().selected not in titles:
        finger.press("down")
    press_for_the_flash("resuming the bundle")
    for key in "up", "ok", "down":
        finger.press(key)
    stage = "measuring"
    press_for_the_flash("the start of a point")
    for _ in range(_HOLDS):
        rig.run(_RUNNING_S)
        sampler.cancel()
        rig.chip.spin(_HELD_S * 1e9)
        sampler.schedule(_SAMPLE_NS)
    rig.run(0.3)
    for _ in range(4):
        finger.press("down", "a page turned while measuring")
    wait_until(lambda: checker.query("BUND:SAMP?").count('"steady"') >= 2)
    stage = "saving"
    checker.write("JOB:CANC;:BUND:FIN")
    began_s = rig.now_s
    wait_until(lambda: checker.job_state()[1] == "DONE")
    saving_s, stage = rig.now_s - began_s, "verdicts"
    rig.run(0.3)
    press_for_the_flash("a coil's result")
    if crash := checker.last_crash():
        raise RuntimeError(crash["trace"])
    if not all(each["number"] for each in checker.query_json("BUND:RES?")):
        raise RuntimeError("a record is missing")

    note = ", ".join(f"{name} {free_bytes / 1024:.0f}" for name, free_bytes in least.items())
    yield Figure("Bundle: free heap, worst", min(least.values()) / 1024, "KB", 50, note=note)
    times_ms = sorted(press.changed_ms for press in finger.presses + saved)
    worst = max(finger.presses + saved, key=lambda press: press.changed_ms)
    note = f"{worst.what}; median {times_ms[len(times_ms) // 2]:.0f} ms of {len(times_ms)}"
    yield Figure("Bundle: key to changed display", worst.changed_ms, "ms", at_most=100, note=note)
    yield _finished("Bundle: key to finished screen", finger.presses)
    yield _finished("Bundle: the same, when it reads the flash", saved)
    yield Figure("Bundle: saving six records", saving_s, "s")


def _with_a_full_bundle(language: str) -> Rig:
    """Its chips are ideal, so that nothing but a key changes the display."""
    files, kinds = _every_point()
    files["data/settings.txt"] = seal({"format": "settings", "version": 1, "language": language})
    if not (image := find_image()):
        raise RuntimeError(NO_IMAGE)
    rig = Rig(_BOARD, image, flash_with_firmware(image, _BOARD, files), "ideal")
    for probe, kind in zip(rig.bench.probes, kinds, strict=True):
        probe.kind = kind
    rig.bench.furnace.hold(_POINTS_C[-1])
    rig.run(1)
    return rig


def _every_point() -> tuple[dict[str, bytes], list[str]]:
    """The files, and each channel's type. The names and the certificate are the longest."""
    with TemporaryDirectory() as folder:
        user = QuickOperator(folder, _BOARD)
        temperatures_c = range(150, 150 + 50 * certificate.MOST_POINTS, 50)
        points = [[t_c * 1000, round(emf_uv("S", t_c) * 1000)] for t_c in temperatures_c]
        user.usb.load_certificate(1, s_certificate(form="TABLE", points=points))
        user.usb.write("BUND:STAR 1")
        channels = iter(steps.CHANNELS)
        for number, kind in enumerate(_KINDS, 1):
            ends = 1 if number == len(_KINDS) else 2
            wire = f"{kind},3.2,I,{'IEC' if kind == 'K' else 'GB'},{('SPOT', 'FACT')[ends - 1]},0"
            points_c = ",".join(map(str, _POINTS_C))
            user.usb.write(f'BUND:ADD "{"卷" * 15}{number}",{wire},{points_c}')
            for _ in range(ends):
                steps.probe_on(user, next(channels)).kind = kind
        steps.take_all(user)
        files = {f"data/{name}": content for name, content in user.stored().items()}
        return files, [probe.kind for probe in user.bench.probes]
