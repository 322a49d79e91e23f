"""`tccheck sim`, as the child process that a user starts."""

import csv
import json
import os
import re
import socket
import subprocess
import sys
import urllib.request
from contextlib import contextmanager

import pytest

from tccheck import Checker
from tcmath.sealed import unseal

COMMAND = [sys.executable, "-m", "tccheck", "sim"]


@contextmanager
def running(*arguments, **options):
    """Gives the addresses that it printed, by their names."""
    line = [*COMMAND, "--speed", "10", *map(str, arguments)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            addresses = {}
            while found := re.fullmatch(r"([\w ]+): (\S+)\n", process.stdout.readline()):
                addresses[found[1]] = found[2]
            yield addresses
        finally:
            process.terminate()
        assert process.wait(10) == 0 or sys.platform == "win32"


def assert_refused(status, out, err, words):
    assert (status, out) == (2, "")
    assert len(err.splitlines()) == 1
    assert words in err


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener


@pytest.mark.parametrize(("board", "step_uv"), [("pico_ads1220", 0.016), ("pico_max31856", 0.6)])
def test_ideal_chips_give_back_the_emf_and_the_room_on_the_ports_asked_for(board, step_uv):
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        tcp, http = a.getsockname()[1], b.getsockname()[1]
    bench = ("--ideal", "--emf-uv", 20_000, "--ambient-c", -10)
    with running("--board", board, "--tcp", tcp, "--http", http, *bench) as addresses:
        assert addresses == {
            "USB port": f"socket://127.0.0.1:{tcp}",
            "Front panel": f"http://127.0.0.1:{http}/",
        }
        with Checker(addresses["USB port"]) as checker:
            reading = checker.read("K")
        assert reading.emf_uv == pytest.approx(20_000, abs=step_uv)
        assert reading.cj_c == -10
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(addresses["Front panel"] + "state") as response:
            state = json.load(response)
        assert (state["board"], state["controls"]["emf_uv"]) == (board, 20_000)


def test_log_and_pull_work_and_the_flash_outlasts_the_run(tccheck, tmp_path):
    options = ("--flash", tmp_path / "flash", "--http", 0, "--type", "N", "--furnace-c", 800)
    with running(*options, "--offset-c", 4.5) as addresses:
        port, log = addresses["USB port"], tmp_path / "run.csv"
        assert tccheck("log", "--port", port, "--type", "N", "--count", 3, "--out", log)[0] == 0
        with Checker(port) as checker:
            assert checker.spot_check("N", 800).grade == "II"
    rows = list(csv.DictReader(log.read_text("utf-8-sig").splitlines()))
    assert [float(row["temperature_c"]) for row in rows] == pytest.approx([804.5] * 3, abs=1)
    assert len({row["emf_uv"] for row in rows}) > 1  # without --ideal there is noise

    with running(*options) as addresses:
        assert tccheck("pull", "--port", addresses["USB port"], tmp_path / "got")[0] == 0
    (record,) = (tmp_path / "got" / "board" / "records.txt").read_bytes().splitlines()
    assert unseal(record)["result"]["grade"] == "II"


def test_a_fault_under_cpython_and_nothing_left_behind(tmp_path):
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    with (
        running(
            "--runtime", "cpython", "--fault", "front-end-unplugged", env=environment
        ) as addresses,
        Checker(addresses["USB port"]) as checker,
    ):
        assert checker.read("K").status == "no_front_end"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("option", ["--tcp", "--http"])
def test_a_port_in_use_is_refused(listener, option):
    port = listener.getsockname()[1]
    done = subprocess.run([*COMMAND, option, str(port)], capture_output=True, text=True, timeout=60)
    assert_refused(done.returncode, done.stdout, done.stderr, f"cannot listen on port {port}")


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--board", "uno", "pico_ads1220"),
        ("--tcp", "70000", "--tcp"),
        ("--http", "web", "--http"),
        ("--emf-uv", "nan", "--emf-uv"),
        ("--emf-uv", "1e9", "--emf-uv"),
        ("--ambient-c", "200", "-40 to 85"),
        ("--type", "Q", "Q"),
        ("--speed", "0", "above 0"),
        ("--fault", "smoke", "reversed"),
        ("--runtime", "java", "cpython"),
        ("--flash", "no/such/folder/flash", "No such file"),
    ],
)
def test_a_bad_argument_gets_one_line(tccheck, option, value, words):
    assert_refused(*tccheck("sim", option, value), words)
