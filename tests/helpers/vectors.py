"""Prints conversion and verdict vectors. Every runtime must print the same lines."""

import tcmath


def attempt(function, *arguments):
    try:
        return function(*arguments)
    except tcmath.RangeError as error:
        return type(error).__name__


def lines(steps):
    for kind in tcmath.PAIRS + tcmath.LEGS:
        low_mc, high_mc = tcmath.range_mc(kind)
        for step in range(steps + 1):
            t_mc = low_mc + (high_mc - low_mc) * step // steps
            cj_mc = (0, 25_000, -10_000, 49_999)[step % 4]
            emf_nv = tcmath.emf_nv(kind, t_mc)
            measured_nv = emf_nv + (step * 7919 % 401 - 200) * 997
            back = attempt(tcmath.temperature_mc, kind, measured_nv, cj_mc)
            verdict = attempt(tcmath.judge, kind, t_mc, measured_nv, tcmath.STANDARDS[step % 3])
            fields = [kind, t_mc, emf_nv, tcmath.seebeck_nv_per_c(kind, t_mc), back]
            fields += [verdict] if isinstance(verdict, str) else list(verdict)[:6]
            yield " ".join([str(field) for field in fields])


if __name__ == "__main__":
    for line in lines(24):
        print(line)
