"""Whole procedures, done over USB as an operator would."""

import thermocouple_its90 as its90

from tests.helpers.operator import s_certificate


def probe_certificate(kind, high_c):
    """Of a probe that reads so many degrees high."""
    points = [
        [t_c * 1000, round(its90.get(kind).emf(t_c + high_c) * 1e6)] for t_c in (800, 1000, 1100)
    ]
    return s_certificate(serial="T-9", kind=kind, form="TABLE", points=points)


def calibrate(user, channels=(1,), source_share=1):
    user.usb.write('SYST:CLOC "2026-12-20T10:00:00";:CAL:UNL 143')
    for channel in channels:
        probe = user.bench.probes[channel - 1]
        for gain in user.usb.status()["gains"]:
            span_uv = 15_000 if gain == 32 else 50_000
            for probe.held_uv, step in (
                (0, f"ZERO {channel},{gain}"),
                (span_uv * source_share, f"SPAN {channel},{gain},{span_uv}"),
            ):
                assert user.do(f"CAL:{step}")[2].startswith("As found")
        kind, probe.held_uv, probe.kind = probe.kind, None, "K"
        user.bench.furnace.hold(0)
        user.sim.run(1)
        assert user.do(f"CAL:RJUN {channel},K")[2].startswith("As found")
        probe.kind = kind
    user.usb.write("CAL:SAVE 50,12")


def take_points(user, offsets_uv, most=99):
    for _ in range(most):
        if (place := user.usb.query("COIL:NEXT?")) == "NONE":
            return
        end, t_c = place.split(",")
        user.probe.offset_uv = offsets_uv.get(place, offsets_uv.get(end, 0))
        user.bench.furnace.hold(float(t_c))
        user.do("COIL:MEAS")


def read_stage(user, stage, t_c, offsets_uv):
    """Turn the selector switch as the display asks; returns the order, and the final note."""
    order = []
    user.wire("K", t_c + 1, offsets_uv[0])
    _, phase, note = user.do(f"JJG:MEAS {stage},{t_c}")
    while phase == "SWITCH":
        order.append(int(note.split()[-1]))
        user.wait_for(note, 1)
        user.probe.offset_uv = offsets_uv[order[-1] - 1]
        _, phase, note = user.do("JJG:SWIT")
    return order, note
