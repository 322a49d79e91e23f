import os
import signal
from contextlib import ExitStack

import pytest
from hypothesis import settings

from tccheck.cli import main
from tccheck.sim import Simulator
from tests.helpers.operator import BOARDS, Operator
from tests.helpers.quick import QuickOperator

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _no_laboratory(tmp_path_factory):
    """The developer's own settings file is neither read nor written."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TCCHECK_LAB", str(tmp_path_factory.mktemp("lab") / "laboratory.toml"))
        yield


@pytest.fixture
def tccheck(capsys, monkeypatch):
    """Run a command line in this process; gives its status, output and error output."""
    monkeypatch.setenv("TCCHECK_DEBUG", "1")  # or a crash could pass for a refusal

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return status, captured.out, captured.err

    return run


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="run the jobs' logic without the simulator"
    )
    parser.addoption("--hung-s", type=int, help="end the run if a test takes this much processor")


def pytest_configure(config):
    """The simulator and its child take turns, and are twice as fast when they share a core."""
    worker = getattr(config, "workerinput", None)
    if worker and hasattr(os, "sched_setaffinity"):
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(0, [cores[int(worker["workerid"][2:]) % len(cores)]])


def pytest_runtest_setup(item):
    if seconds := item.config.getoption("--hung-s"):
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)


@pytest.fixture
def quick(tmp_path_factory):
    """At a checker that has only its logic, for tests that take many hours of its time."""
    return QuickOperator(tmp_path_factory.mktemp("flash"))


@pytest.fixture
def quick_scanner(tmp_path_factory):
    """The same with twelve channels."""
    return QuickOperator(tmp_path_factory.mktemp("flash"), "pico_scanner")


@pytest.fixture
def switch_on(request):
    """Make simulated checkers that have been on for a moment, each with its operator."""
    with ExitStack() as stack:

        def make(board="pico_ads1220", errors="ideal", settle_s=1.5, **options):
            if request.config.getoption("--quick"):
                if board == "pico_max31856" or errors != "ideal" or options:
                    pytest.skip("only the simulator has chips")
                name = "quick_scanner" if board == "pico_scanner" else "quick"
                user = request.getfixturevalue(name)
                user.sim.stands_in = True
                return user
            sim = stack.enter_context(Simulator(board, errors=errors, **options))
            sim.run(settle_s)
            return Operator(sim)

        yield make


@pytest.fixture
def user(switch_on):
    """At the precise board, with ideal chips."""
    return switch_on()


@pytest.fixture(params=BOARDS)
def either(switch_on, request):
    """At each board in turn, with ideal chips."""
    return switch_on(request.param)
