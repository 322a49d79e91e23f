"""Builds the files that go on a board. The same sources always give the same bytes."""

import ast
import contextlib
import functools
import hashlib
import importlib.metadata
import os
import subprocess
import tempfile
from pathlib import Path

import platformdirs

import tcmath
from tccheck.errors import InputError

ARCHITECTURES = ("armv6m", "armv7emsp", "x64")

_NATIVE_MODULE = "lib/tcmath/_kernel_viper.py"
# For each driver that rests on other people's code: the distributions, and their files.
_LIBRARIES = {
    "tcmeter.drivers.max31856": {
        "adafruit-circuitpython-max31856": ("adafruit_max31856.py",),
        "adafruit-circuitpython-busdevice": (
            "adafruit_bus_device/__init__.py",
            "adafruit_bus_device/spi_device.py",
        ),
    }
}


def board_names() -> list[str]:
    return sorted(path.parent.name for path in (_root() / "boards").glob("*/board.py"))


def board_pins(name: str) -> dict[str, int]:
    """The board file's PINS, from each job to its GP number. The file is read, not run."""
    for node in _parse_board(name).body:
        match node:
            case ast.Assign(targets=[ast.Name(id="PINS")], value=pins):
                return dict(ast.literal_eval(pins))
    raise InputError(f"{_board_file(name)} has no PINS")


def sources(board: str) -> dict[str, bytes]:
    """Every source file that the board needs, by its path on the device."""
    firmware = _root() / "firmware"
    paths = {"main.py": firmware / "main.py", "lib/tcboard.py": _board_file(board)}
    for package in (Path(tcmath.__file__).parent, firmware / "tcmeter"):
        for path in package.rglob("*.py"):
            paths[f"lib/{path.relative_to(package.parent).as_posix()}"] = path
    for node in _parse_board(board).body:
        if isinstance(node, ast.ImportFrom):
            for distribution, names in _LIBRARIES.get(node.module or "", {}).items():
                # Located, not imported: on a desktop they would go looking for hardware.
                locate = importlib.metadata.distribution(distribution).locate_file
                paths.update({f"lib/{name}": Path(str(locate(name))) for name in names})
    # A Windows checkout may have CRLF line ends.
    return {name: paths[name].read_bytes().replace(b"\r\n", b"\n") for name in sorted(paths)}


def build(board: str, arch: str | None) -> dict[str, bytes]:
    """The board's files by device path: main.py as source, the rest compiled.

    `arch` is one of ARCHITECTURES, or None for bytecode alone, which runs anywhere.
    """
    if arch is not None and arch not in ARCHITECTURES:
        raise InputError(f"cannot build for {arch!r}; choose {', '.join(ARCHITECTURES)}")
    files = {}
    for path, source in sources(board).items():
        if path == "main.py":
            files[path] = source
        elif arch or path != _NATIVE_MODULE:
            files[path.removesuffix(".py") + ".mpy"] = compile_module(path, source, arch)
    return files


@functools.lru_cache(maxsize=1024)
def compile_module(device_path: str, source: bytes, arch: str | None) -> bytes:
    """One module as .mpy. Tracebacks will call it `device_path`."""
    options = ["-s", device_path] + ([f"-march={arch}"] if arch else [])
    key = hashlib.sha256(repr((_compiler_version(), options, source)).encode()).hexdigest()
    cached = platformdirs.user_cache_path("tccheck") / "mpy" / key
    with contextlib.suppress(OSError):
        entry = cached.read_bytes()
        digest, compiled = entry[:32], entry[32:]
        if hashlib.sha256(compiled).digest() == digest:
            return compiled
    compiled = _run_compiler(device_path, source, options)
    # The digest exposes an entry that is damaged, or that another process has half written.
    # Without a cache that can be written, a build is only slower.
    with contextlib.suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        cached.write_bytes(hashlib.sha256(compiled).digest() + compiled)
    return compiled


def _run_compiler(device_path: str, source: bytes, options: list[str]) -> bytes:
    import mpy_cross  # type: ignore[import-untyped, unused-ignore]

    with tempfile.TemporaryDirectory() as folder:
        source_file, output = Path(folder, "module.py"), Path(folder, "module.mpy")
        source_file.write_bytes(source)
        arguments = [*options, "-o", os.fspath(output), os.fspath(source_file)]
        process = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        message = process.communicate()[0].decode(errors="replace")
        if process.returncode:
            message = message.replace(str(source_file), device_path)
            raise InputError(f"{device_path} does not compile: {message.strip()}")
        return output.read_bytes()


@functools.cache
def _compiler_version() -> str:
    return importlib.metadata.version("mpy-cross")


def _root() -> Path:
    """The folder that holds firmware/ and boards/: in the wheel, or else the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_bundled" if (package / "_bundled").is_dir() else package.parents[1]


def _board_file(name: str) -> Path:
    if name not in board_names():
        raise InputError(f"unknown board {name!r}; choose {' or '.join(board_names())}")
    return _root() / "boards" / name / "board.py"


def _parse_board(name: str) -> ast.Module:
    return ast.parse(_board_file(name).read_bytes())
