"""A folder, and what is going on in it. The simulated checker has a workspace of its own."""

import re
import shutil
import sqlite3
import threading
from collections.abc import Iterator
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import IO

from tccheck.desk.connection import Connection
from tccheck.desk.watch import Watch
from tccheck.history.index import History
from tccheck.reports import laboratory

_NOT_IN_A_NAME = re.compile(r'[\0-\x1f\x7f<>:"|?*\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com.|lpt.) *(\.|$)", re.IGNORECASE)
_LONGEST_STEM = 60


class Workspace:
    def __init__(self, folder: Path, port: str | None) -> None:
        self.folder = folder
        self.archives, self.logs = folder / "checkers", folder / "logs"
        self.dropped, self.reports = folder / "dropped", folder / "reports"
        self.specifications = folder / "specifications"
        for each in (self.archives, self.logs, self.dropped, self.reports, self.specifications):
            each.mkdir(parents=True, exist_ok=True)
        self.history = History(self.archives, folder / "notes.json", folder / "index.sqlite")
        self.laboratory_path = folder / "laboratory.toml"
        self.indexed = 0, 0  # of the archive that is being read
        self.index_error = ""
        self.watch: Watch | None = None
        self.limits_c: tuple[float | None, float | None] = None, None  # of the live chart
        self.shows_whole_run = False
        self.starting = threading.Lock()  # a double click starts one thread, not two
        self._indexer: threading.Thread | None = None
        self.connection = Connection(port, self.archives, lambda: self.update_history(0))

    def update_history(self, wait_s: float = 3) -> bool:
        """Whether the history is up to date. If that takes longer, the work goes on."""
        with self.starting:
            indexer = self._indexer
            is_earlier = indexer is not None and indexer.is_alive()
            if indexer is None or not is_earlier:
                indexer = self._indexer = threading.Thread(target=self._index, daemon=True)
                indexer.start()
        indexer.join(wait_s)
        if indexer.is_alive():
            return False
        return self.update_history(wait_s) if is_earlier else True  # it may have missed a change

    def history_is_whole(self) -> bool:
        """Whether every record that was copied is in it now."""
        if self.index_error or self.indexed[1]:
            return False
        return not (
            self.history.problems() or self.changed_archives() or self.history.unlike_copies()
        )

    def changed_archives(self) -> list[str]:
        """During a copy, records.txt is behind for a good reason."""
        return [] if self.connection.progress else self.history.changed_archives()

    def read_laboratory(self) -> laboratory.Laboratory:
        path = self.laboratory_path
        return laboratory.read(path) if path.exists() else laboratory.Laboratory()

    def keep(self, name: str, content: IO[bytes]) -> Path:
        """Save a dropped file, in a folder of its own so that it keeps its name."""
        stamp = f"{datetime.now():%Y%m%d-%H%M%S}"
        with self.starting:
            places = (self.dropped / f"{stamp}-{number}" for number in count(1))
            folder = next(each for each in places if not each.exists())
            folder.mkdir()
        path = folder / plain_name(name)
        try:
            with path.open("xb") as file:
                shutil.copyfileobj(content, file)
        except OSError:
            shutil.rmtree(folder)
            raise
        return path

    def dropped_files(self) -> Iterator[Path]:
        """Newest first."""
        for folder in sorted(self.dropped.glob("[0-9]*"), reverse=True):
            # A spreadsheet that has the file open keeps a lock file beside it.
            yield from sorted(folder.glob("*"), key=lambda path: path.name.startswith(("~$", ".")))[
                :1
            ]

    def specification_files(self) -> list[Path]:
        return sorted(self.specifications.glob("*.toml"))

    def close(self) -> None:
        if self.watch:
            self.watch.stop()
        self.connection.close()

    def _index(self) -> None:
        def advance(done: int, total: int) -> None:
            self.indexed = done, total

        try:
            self.history.refresh(advance)
            self.index_error = ""
        except (sqlite3.Error, OSError) as error:
            self.index_error = f"{self.history.index_path}: {error}"
        finally:
            self.indexed = 0, 0


def plain_name(name: str) -> str:
    """A name from outside, as that of a file which any system can hold, with no folder in it."""
    last = Path(_NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", name)[-1]).strip(". ") or "file")
    short = (last.stem[:_LONGEST_STEM] + last.suffix[:10]).rstrip(". ")
    return "_" + short if _WINDOWS_DEVICE.match(short) else short
