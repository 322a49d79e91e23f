"""The desk's speed and memory: `python -m tools.bench.desk`. Status 1 if a target is missed.

Each page is fetched over HTTP, as a browser fetches it.
"""

import gc
import math
import random
import sys
import tempfile
import threading
import time
import timeit
import tracemalloc
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import urlopen

from tccheck.client import Gap, Reading
from tccheck.desk import Desk
from tccheck.desk.watch import Readings, Watch
from tccheck.history import notes
from tccheck.sim import Server, Simulator
from tests.helpers.desk import sample, wait_until
from tools.bench.host import Figure, one_value, print_figures

CHECKERS, RECORDS_EACH = 5, 10_000
READINGS, CHANNELS = 100_000, 12

_SEARCHES: tuple[dict[str, str], ...] = (
    {},
    {"text": "n-3-123"},
    {"text": "no such coil"},
    {"lot": "L-7", "verdict": "FAIL"},
    {"supplier": "合金 3", "first_day": "2023-01-01", "last_day": "2023-12-31"},
    {"about": "furnace", "text": "F-1", "serial": "CHECKER2"},
    {"skip": "49950"},
)


def fetch(url: str) -> bytes:
    with urlopen(url) as answer:
        return bytes(answer.read())


def seconds(url: str, repeats: int = 5) -> float:
    return min(timeit.repeat(lambda: fetch(url), number=1, repeat=repeats))


def finish_requests() -> None:
    """Werkzeug holds a buffer of 10 MB for a moment after it has sent an answer."""
    for thread in threading.enumerate():
        if "process_request" in thread.name:
            thread.join()


def write_archives(folder: Path) -> None:
    """Five years of coils, furnace checks and installed couples. Every coil has its lot."""
    draw, began = random.Random(1), datetime(2021, 1, 1)
    with notes.editing(folder / "notes.json") as held:
        for checker in range(CHECKERS):
            serial, lines = f"CHECKER{checker}", []
            for number in range(1, RECORDS_EACH + 1):
                when = (began + timedelta(hours=4.4 * number)).isoformat()
                like, about, name = draw.choice(
                    [
                        *[(5, "coil", f"N-{checker}-{number}")] * 2,
                        (22, "furnace", f"F-{number % 40}"),
                        (23, "couple", f"TC-{number % 300}"),
                    ]
                )
                named = {"subject": name, "data": {about: name}, "instrument": {"serial": serial}}
                lines.append(sample(like, number=number, time=when, **named))
                if about == "coil":
                    delivery = {"lot": f"L-{number // 20}", "supplier": f"合金 {number % 12}"}
                    held.add_to_delivery([f"{serial}/{number}/{when}"], delivery)
            (archive := folder / "checkers" / serial).mkdir(parents=True)
            (archive / "records.txt").write_bytes(b"".join(lines))


def history(desk: Desk) -> Iterator[Figure]:
    write_archives(desk.office.folder)
    began = time.perf_counter()
    desk.office.real.history.refresh()
    yield "index made again, 50,000 records", time.perf_counter() - began, "s", None
    if f"{CHECKERS * RECORDS_EACH}".encode() not in fetch(desk.url + "history"):
        raise RuntimeError("not every record was found")
    slowest_s = max(seconds(f"{desk.url}history?{urlencode(each)}") for each in _SEARCHES)
    yield f"a search, slowest of {len(_SEARCHES)}", slowest_s, "s", 0.3
    yield (
        "a furnace's plot",
        seconds(desk.url + "history/subject?about=furnace&name=F-1"),
        "s",
        None,
    )
    key = desk.office.real.history.select("SELECT key FROM originals")[0]["key"]
    report = f"{desk.url}history/report?{urlencode({'record': key})}"
    yield "a report, from an archive of 10,000", seconds(report, 2), "s", None


def live(desk: Desk) -> Iterator[Figure]:
    """Twelve channels a second, with faults and gaps. The chart is drawn every 2,000 readings."""
    space, kinds = desk.office.real, dict.fromkeys(range(1, CHANNELS + 1), "K")
    serial = wait_until(lambda: space.connection.checker).identity.serial
    space.watch = watch = Watch(space.connection, serial, {1: "K"}, None, 0)
    watch.stop()  # these readings come faster than a checker could give them
    space.connection.close()
    watch.readings, space.shows_whole_run = Readings(kinds), True
    fetch(desk.url + "live/chart")
    held_mb, page_kb = [], []
    tracemalloc.start()
    for count in range(1, READINGS + 1):
        at_s, channel = count / CHANNELS, count % CHANNELS + 1
        t_c = None if count % 997 == 0 else 900 + channel + math.sin(at_s / 9)
        watch.readings.add(Reading(None, at_s, count, channel, "K", "ok" if t_c else "open", t_c))
        if count % 9001 == 0:
            watch.readings.add(Gap(None, at_s, None))
        if count % 2000 == 0:
            page_kb.append(len(fetch(desk.url + "live/chart")) / 1000)
            finish_requests()
            gc.collect()
            held_mb.append(tracemalloc.get_traced_memory()[0] / 1e6)
    tracemalloc.stop()
    for what, sizes, unit in (("memory", held_mb, "MB"), ("drawing", page_kb, "KB")):
        early = max(sizes[: len(sizes) * 3 // 10])
        yield f"live chart's {what}, to 30,000 readings", early, unit, None
        yield f"live chart's {what}, to 100,000", max(sizes), unit, 1.1 * early


def figures() -> Iterator[Figure]:
    yield from one_value()
    with (
        tempfile.TemporaryDirectory() as folder,
        Simulator("pico_ads1220") as simulator,
        Server(simulator) as server,
        Desk(Path(folder), server.url) as desk,
    ):
        yield from live(desk)
        server.speed = 0
        yield from history(desk)


if __name__ == "__main__":
    sys.exit(print_figures(figures()))
