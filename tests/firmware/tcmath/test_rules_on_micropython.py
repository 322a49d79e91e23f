"""The board and the host reach the same results from the same readings."""

import json
import random

import tcmath
from tcmath import coil, decision, jjg143, stability, wire
from tests.helpers.micropython import run_micropython

RULES = {"coil": coil.inspect, "jjg143": jjg143.verify, "stability": stability.assess}
GUEST = """
import json
from tcmath import coil, jjg143, stability
rules = {"coil": coil.inspect, "jjg143": jjg143.verify, "stability": stability.assess}
for line in open(%r):
    name, arguments = json.loads(line)
    print(json.dumps(rules[name](*arguments)))
"""


def calls(draw):
    def reading(kind, t_mc, scatter_nv):
        t_mc += draw.choice((0, draw.randint(-4000, 4000)))
        emf_nv = tcmath.emf_nv(kind, t_mc) + draw.randint(-scatter_nv, scatter_nv)
        return {"t_mc": t_mc, "emf_nv": emf_nv, "u_nv": draw.choice((None, 3000, 9000, 9000))}

    for _ in range(100):
        kind, rule = draw.choice(wire.KINDS), draw.choice(decision.RULES)
        diameter_um = draw.choice(wire.diameters_um(kind))
        grade = draw.choice(wire.grades(kind, diameter_um))
        subject = {"kind": kind, "diameter_um": diameter_um, "ordered_grade": grade}
        places = coil.required_points(subject, "factory")
        subject["points"] = [reading(kind, t_mc, 25_000) | {"end": end} for end, t_mc in places]
        subject |= {"surface": True, "size_um": [[diameter_um, diameter_um - 10]] * 3}
        yield "coil", (subject, draw.choice(coil.SCOPES), rule)
        points = [
            reading("K", t_mc, 30_000 if stage in jjg143.RUNS else 6000) | {"stage": stage}
            for stage in jjg143.STAGES
            for t_mc in (jjg143.POINTS_MC if stage in jjg143.RUNS else [1_000_000])
        ]
        yield "jjg143", ({"new": True, "points": points, "date": "2026-12-31"}, rule)
        hourly = [draw.randint(0, 300_000) for _ in range(draw.choice((20, 220)))]
        yield "stability", (kind, diameter_um, hourly, 5000, rule)


def test_micropython_agrees(tmp_path):
    cases = list(calls(random.Random(143)))
    (tmp_path / "cases").write_text("".join(json.dumps(case) + "\n" for case in cases))
    answers = run_micropython(GUEST % str(tmp_path / "cases"))
    expected = [RULES[name](*arguments) for name, arguments in cases]
    assert [json.loads(line) for line in answers] == expected
    assert len({result["verdict"] for result in expected}) == 4
