"""The manual's own examples, with the real PyVISA and PyMeasure."""

import re
import sys

import pytest

from tccheck.sim import Server
from tests.helpers.micropython import ROOT

CLIENT, MATH, PYVISA, PYMEASURE = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/scripting.md").read_text("utf-8"), re.DOTALL
)


@pytest.fixture(params=["tcp", "pty"])
def run(request, user, capsys):
    is_pty = request.param == "pty"
    if is_pty and sys.platform == "win32":
        pytest.skip("Windows has no pseudo-terminals")

    def run(example):
        if is_pty:
            example = example.replace("socket://127.0.0.1:5025", server.pty_path)
            example = re.sub("TCPIP::.*::SOCKET", f"ASRL{server.pty_path}::INSTR", example)
        exec(example.replace("5025", str(server.tcp_port)), {})
        return capsys.readouterr().out.splitlines()

    user.wire("K", 800)
    user.sim.run(1)
    with Server(user.sim, speed=10, pty=is_pty) as server:
        yield run


def test_the_client(run):
    temperature, result, *readings = run(CLIENT)
    assert (float(temperature), result.split()[0]) == (pytest.approx(800, abs=0.01), "I")
    assert [line.split()[2] for line in readings] == ["ok"] * 5


def test_tcmath():
    assert MATH.count("assert") == 3
    exec(MATH, {})


def test_pyvisa(run):
    identity, temperature = run(PYVISA)
    assert identity.startswith("tccheck,pico_ads1220,")
    assert float(temperature) == pytest.approx(800, abs=0.01)


def test_pymeasure(run):
    identity, temperature, errors = run(PYMEASURE)[0].split()
    assert identity.startswith("tccheck,pico_ads1220,")
    assert (float(temperature), errors) == (pytest.approx(800, abs=0.01), "[]")
