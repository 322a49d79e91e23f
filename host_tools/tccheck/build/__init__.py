"""Builds the files that go on a board. The same sources always give the same bytes."""

import ast
import functools
from pathlib import Path

import tcmath
from tccheck.build import glyphs, index, names, pack, strip, words
from tccheck.build.compiler import compile_module as compile_module
from tccheck.build.slim import slim
from tccheck.errors import InputError

ARCHITECTURES = ("armv6m", "armv7emsp", "x64")

_Files = tuple[tuple[str, bytes], ...]

_PACKAGES = ("lib/tcmath/", "lib/tcmeter/")
_GLYPHS = "lib/tcmeter/ui/glyphs.hex"
# Machine code, and the architectures that each can be built for.
_NATIVE_MODULES = {
    "tcmath._kernel_viper": ARCHITECTURES,
    "tcmath._kernel_native": ARCHITECTURES,
    "tcmath._kernel_thumb": ("armv6m", "armv7emsp"),
}
# Goes at the start of the first line of each package's __init__.py.
_FIND_THE_PACK = '__path__ = __import__("tcpack").folder("{}"); '
# The board cannot list a folder of the pack.
_LISTED_STANDARDS = (
    b"from tcmath.standards._listing import NAMES as NAMES",
    f"NAMES = {tcmath.STANDARDS!r}".encode(),
)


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
    """The board's files by device path, as source. The pack then has no modules."""
    files = _files(board)
    code = {path: content for path, content in files.items() if path.endswith(".py")}
    return code | {pack.PATH: _tables_alone(tuple(files.items()))}


def build(board: str, arch: str | None) -> dict[str, bytes]:
    """The board's files by device path: main.py as source, the rest compiled.

    `arch` is one of ARCHITECTURES, or None for bytecode alone, which runs anywhere.
    """
    if arch is not None and arch not in ARCHITECTURES:
        raise InputError(f"cannot build for {arch!r}; choose {', '.join(ARCHITECTURES)}")
    return dict(_compile(tuple(_files(board).items()), arch))


def _files(board: str) -> dict[str, bytes]:
    """Every source file, catalogue and font, by its path as if it were copied to the board."""
    firmware = _root() / "firmware"
    paths = {
        "main.py": firmware / "main.py",
        "lib/tcpack.py": firmware / "tcpack.py",
        "lib/tcboard.py": _board_file(board),
    }
    for package in (Path(tcmath.__file__).parent, firmware / "tcmeter"):
        for path in (*package.rglob("*.py"), *package.rglob("*.toml"), *package.rglob("*.hex")):
            paths[f"lib/{path.relative_to(package.parent).as_posix()}"] = path
    # A Windows checkout may have CRLF line ends.
    return {name: paths[name].read_bytes().replace(b"\r\n", b"\n") for name in sorted(paths)}


class _Firmware:
    """The two packages of our own, and the index, words and glyphs that come from them."""

    def __init__(self, files: _Files) -> None:
        code = {path: content for path, content in files if path.endswith(".py")}
        trees = {path: ast.parse(content, path) for path, content in code.items()}
        self.others = [tree for path, tree in trees.items() if not path.startswith(_PACKAGES)]
        self.trees = {_module_name(p): tree for p, tree in trees.items() if p.startswith(_PACKAGES)}
        self.shipped = {n: t for n, t in self.trees.items() if not index.is_for_typing_only(t)}
        languages = words.catalogues({p: text for p, text in files if p.endswith(".toml")})
        self.english = languages[words.ENGLISH]
        self.index = index.entries(self.shipped, self.english)
        self.tables = {f"words {name}": self.english | own for name, own in languages.items()}
        font = dict(files)[_GLYPHS]
        in_messages = "".join(text for own in languages.values() for text in own.values())
        self.glyphs = {"glyphs": glyphs.table(font, frozenset(in_messages))}
        self.index |= glyphs.large_entries(font)


@functools.lru_cache(maxsize=4)
def _tables_alone(files: _Files) -> bytes:
    firmware = _Firmware(files)
    return pack.write(firmware.index, firmware.tables, firmware.glyphs)


@functools.lru_cache(maxsize=4)
def _compile(files: _Files, arch: str | None) -> dict[str, bytes]:
    firmware, packed, loose = _Firmware(files), {}, {}
    codes = names.short_names(firmware.shipped, firmware.others)
    # A module's path also stays in the heap as a name, so each package's folder gets a short one.
    packages = [_module_name(path) for path, _ in files if path.endswith("/__init__.py")]
    folders = {package: f"/{number}" for number, package in enumerate(packages[::-1])}
    for path, source in files:
        module, target = _module_name(path), path.removesuffix(".py") + ".mpy"
        if path == "main.py":
            loose[path] = source
        elif not path.startswith(_PACKAGES):
            source = slim(source, (), {}) if module == "tcpack" else source
            loose[target] = compile_module(path, source, arch)
        elif module in firmware.shipped and arch in _NATIVE_MODULES.get(module, (arch,)):
            source = slim(source, firmware.english, firmware.index).replace(*_LISTED_STANDARDS)
            if module in folders:
                source = _FIND_THE_PACK.format(folders[module]).encode() + source
            compiled = strip.strip(compile_module(module, source, arch), codes[module])
            if arch == "armv6m" and module not in _NATIVE_MODULES:  # only the RP2040 lacks room
                compiled = strip.strip_lines(compiled)
            package, _, leaf = module.rpartition(".")
            if package:
                ending = "/__init__.mpy" if module in folders else ".mpy"
                packed[f"{folders[package]}/{leaf}{ending}"] = compiled
            else:
                loose[target] = compiled
    return loose | {
        pack.PATH: pack.write(firmware.index, firmware.tables, firmware.glyphs | packed)
    }


def _module_name(path: str) -> str:
    return path.removeprefix("lib/").removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def _root() -> Path:
    """The folder that holds firmware/ and boards/: in the wheel, or else the checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_bundled" if (package / "_bundled").is_dir() else package.parents[1]


def _board_file(name: str) -> Path:
    if name not in board_names():
        raise InputError(f"unknown board {name!r}; choose {' or '.join(board_names())}")
    return _root() / "boards" / name / "board.py"


def _parse_board(name: str) -> ast.Module:
    return ast.parse(_board_file(name).read_bytes())
