"""All that one desk keeps: the real workspace, and the simulated checker once it is started."""

import threading
from pathlib import Path
from typing import TYPE_CHECKING

from tccheck.desk.workspace import Workspace

if TYPE_CHECKING:
    from tccheck.desk.practice import Practice


class Office:
    def __init__(self, folder: Path, port: str | None) -> None:
        self.folder = folder
        self.real = Workspace(folder, port)
        self.practice: Practice | None = None
        self.closing = threading.Event()  # the user has asked for that
        self._switching = threading.Lock()

    def start_practice(self) -> None:
        from tccheck.desk.practice import Practice

        with self._switching:
            self.practice = self.practice or Practice(self.folder / "simulated")

    def stop_practice(self) -> None:
        with self._switching:
            practice, self.practice = self.practice, None
            if practice:
                practice.close()

    def simulated_serials(self) -> set[str]:
        """A record does not say that it was simulated. Only its checker's serial number tells."""
        return {path.name for path in self.folder.glob("simulated/checkers/*")}

    def close(self) -> None:
        self.real.close()
        self.stop_practice()
