from contextlib import ExitStack
from datetime import UTC, datetime

import pytest

from tccheck import ports
from tccheck.desk import Desk
from tccheck.sim import Server, Simulator
from tests.helpers.desk import Clerk


@pytest.fixture(autouse=True)
def _no_real_boards(monkeypatch):
    monkeypatch.setattr(ports, "find_boards", list)


@pytest.fixture
def new_year(monkeypatch):
    """What falls due is worked out on 2027-01-01, just after the sample records."""
    monkeypatch.setattr("tccheck.history.latest.now", lambda: datetime(2027, 1, 1, tzinfo=UTC))


@pytest.fixture
def clerk(tmp_path):
    """At a desk with no checker."""
    with Desk(tmp_path / "desk") as desk:
        yield Clerk(desk)


@pytest.fixture
def serve():
    """Run a simulated checker that has these files, and give its server."""
    with ExitStack() as stack:

        def make(files=(), board="pico_ads1220", speed=1, seed=0):
            simulator = stack.enter_context(Simulator(board, errors="ideal", seed=seed))
            simulator.run(0.5)
            if files:
                simulator.power_off()
                for name, content in dict(files).items():
                    simulator.write_file(f"data/{name}", content)
                simulator.power_on()
            simulator.bench.furnace.hold(800)
            simulator.run(1.5)
            return stack.enter_context(Server(simulator, speed=speed))

        yield make


@pytest.fixture
def connect(serve, tmp_path):
    """Give a clerk whose desk has copied a checker's files, and that checker's server."""
    with ExitStack() as stack:

        def make(*arguments, **options):
            server = serve(*arguments, **options)
            clerk = Clerk(stack.enter_context(Desk(tmp_path / "desk", server.url)))
            clerk.wait_for_copy()
            return clerk, server

        yield make
