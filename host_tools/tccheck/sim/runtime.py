"""The interpreters that can run the firmware on a desktop, and how to start each."""

import importlib.util
import platform
import sys
from pathlib import Path

from tccheck import build
from tccheck.errors import InputError

RUNTIMES = ("micropython", "cpython")
# The Pico's 235 KB, in this port's terms: its words and heap blocks are twice as wide.
# docs/simulator.md has the measured ratio. As the heap fills, the simulator runs out first.
PICO_HEAP_KB = 235 * 3 // 2
# The stand-ins live on the heap, where a Pico has its built-in modules in flash.
_GUEST_KB = 26


def default_runtime() -> str:
    """MicroPython, where its unix port has a wheel."""
    return "micropython" if importlib.util.find_spec("micropython_unix") else "cpython"


class Runtime:
    """Puts the guest package in `folder`, from which its commands must be run."""

    def __init__(self, name: str | None, folder: Path) -> None:
        self.name, self.folder = name or default_runtime(), folder
        if self.name not in RUNTIMES:
            raise InputError(f"the runtime is {' or '.join(RUNTIMES)}, not {name!r}")
        self.is_micropython = self.name == "micropython"
        if self.is_micropython and default_runtime() != "micropython":
            raise InputError("MicroPython's unix port is not installed: use the runtime cpython")
        (folder / "guest").mkdir()
        for path in (Path(__file__).parent / "guest").glob("*.py"):
            target, code = folder / "guest" / path.name, path.read_bytes()
            if not self.is_micropython:
                target.write_bytes(code)
            elif path.stem not in ("on_cpython", "framebuf"):
                compiled = build.compile_module(f"guest/{path.name}", code, None)
                target.with_suffix(".mpy").write_bytes(compiled)

    def firmware(self, board: str) -> dict[str, bytes]:
        if not self.is_micropython:
            return build.sources(board)
        return build.build(board, "x64" if platform.machine() == "x86_64" else None)

    def command(self, module: str, heap_kb: int) -> list[str]:
        """The command line that calls `main` in a module of the guest package."""
        program = f"from guest.{module} import main; main()"
        python = [sys.executable, "-E", "-S"]
        spec = importlib.util.find_spec("micropython_unix")
        if self.is_micropython and spec and spec.origin:
            return [*python, spec.origin, "-X", f"heapsize={heap_kb + _GUEST_KB}K", "-c", program]
        return [*python, "-c", program]
