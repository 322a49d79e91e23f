"""Mutation testing: change tcmath and the jobs' logic at random, and see whether a test notices.

Cosmic Ray makes the changes. Each is tried in a copy of the project, against the tests that reach
its line, quickest first. Tests whose expected values came from the code itself are left out.
"""

import argparse
import ast
import difflib
import json
import os
import random
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib.util import cache_from_source
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from coverage import CoverageData

ROOT = Path(__file__).resolve().parent.parent
TARGET = 0.95

_FOLDERS = ("firmware/tcmath", "firmware/tcmeter/jobs", "firmware/tcmeter/core")
_LEFT_OUT = (
    "_tables.py",  # generated
    "*shapes.py",  # types alone
    *("_kernel_*.py", "loader.py", "scheduler.py"),  # run by MicroPython alone
    *("selftest/*", "bringup/*"),  # these check the parts, and give no verdict
    *("screens.py", "result.py", "*commands.py"),  # not logic, like all that import `tcmeter.ui`
)
_TESTS = ("tests/firmware", "tests/host/inspection", "tests/host/survey")
_SELF_MADE = ("screens", "accuracy_page", "runtimes", "rules_on_micropython", "loader")
_HUNG_S = 15  # of processor time, in one test


@dataclass(frozen=True)
class Mutant:
    path: str
    operator: str
    occurrence: int
    line: int
    name: str  # the same for as long as its line is


def mutants() -> Iterator[Mutant]:
    seen: Counter[str] = Counter()
    kinds = {name: plugins.get_operator(name) for name in sorted(plugins.operator_names())}
    # `is` for `==` changes nothing among small numbers and names.
    operators = {
        name: kind()
        for name, kind in kinds.items()
        if not kind.arguments() and not name.endswith(("Eq_Is", "NotEq_IsNot"))
    }
    for path in sorted(each for folder in _FOLDERS for each in (ROOT / folder).rglob("*.py")):
        source = path.read_text("utf-8")
        if not any(map(path.match, _LEFT_OUT)) and "from tcmeter.ui" not in source:
            file, lines = path.relative_to(ROOT).as_posix(), source.splitlines()
            nodes, typing = list(ast_nodes(get_ast(source))), list(for_mypy(source))
            for name, operator in operators.items():
                places = (start for node in nodes for start, _ in operator.mutation_positions(node))
                for occurrence, (line, column) in enumerate(places):
                    if not any(start <= (line, column) < end for start, end in typing):
                        place = f"{file} {name} {column} {lines[line - 1]}"
                        yield Mutant(file, name, occurrence, line, place + "'" * seen[place])
                        seen[place] += 1


def for_mypy(source: str) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """Where each part that is never run starts and ends, as (line, column)."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.If(test=ast.Name(id="TYPE_CHECKING"), body=body):
                yield (node.lineno - 1, 0), ((body[-1].end_lineno or 0) + 1, 0)
            case ast.AnnAssign(annotation=hint):
                yield (hint.lineno, hint.col_offset), (hint.lineno, hint.end_col_offset or 0)


def drawn(every: list[Mutant], count: int, seed: int) -> list[Mutant]:
    """Each mutant draws its own lot, so that an edit elsewhere leaves the sample as it is."""
    return sorted(every, key=lambda each: random.Random(f"{seed} {each.name}").random())[:count]


def pytest(copy: Path, *arguments: str) -> int:
    paths = os.pathsep.join(str(copy / folder) for folder in ("firmware", "host_tools"))
    return subprocess.run(
        [sys.executable, "-m", "pytest", "--quick", "-q", "-p", "no:cacheprovider", *arguments],
        cwd=copy,
        env=os.environ | {"PYTHONPATH": paths},
        stdout=subprocess.DEVNULL,
    ).returncode


class Reach:
    """Which of the tests that pass reach each line."""

    def __init__(self, copy: Path) -> None:
        options = [f"--ignore-glob=*/test_{name}.py" for name in _SELF_MADE]
        options += [f"--cov={folder}" for folder in _FOLDERS]
        pytest(copy, *_TESTS, *options, "--cov-context=test", "--cov-report=", "--report-log=log")
        reports = [json.loads(line) for line in (copy / "log").read_text("utf-8").splitlines()]
        self._seconds = {
            each["nodeid"]: each["duration"]
            for each in reports
            if (each.get("when"), each.get("outcome")) == ("call", "passed")
        }
        data = CoverageData(str(copy / ".coverage"))
        data.read()
        self._lines = {
            Path(name).relative_to(copy).as_posix(): data.contexts_by_lineno(name)
            for name in data.measured_files()
        }

    def tests(self, mutant: Mutant, source: str) -> list[str]:
        lines = self._lines[mutant.path]
        above = source.splitlines()[: mutant.line]
        outer = next(text for text in reversed(above) if text[:1].isalpha() or text[:1] == "_")
        is_code = outer.startswith(("def ", "class ")) and above[-1].startswith(
            " " * (8 if outer[0] == "c" else 4)
        )
        contexts = lines.get(mutant.line, []) if is_code else []
        is_traced = any(contexts)
        if not is_traced:  # a constant, part of a longer statement, or run by MicroPython alone
            contexts = [name for each in lines.values() for name in each]
        found = {context.rpartition("|")[0] for context in contexts} & self._seconds.keys()
        own = f"/test_{Path(mutant.path).name}"
        if "tcmath" in mutant.path and not is_traced:  # other modules may read a table
            found |= {test for test in self._seconds if "/tcmath/" in test}
        return sorted(found, key=lambda test: (own not in test, self._seconds[test]))


def rewrite(path: Path, source: str) -> None:
    """Python would take the bytecode of a file of the same size and second for this one's."""
    path.write_text(source, "utf-8")
    Path(cache_from_source(str(path))).unlink(missing_ok=True)


def survivor(mutant: Mutant, copies: SimpleQueue[Path], reach: Reach) -> str | None:
    """The change, if no test noticed it."""
    copy = copies.get()
    source = (copy / mutant.path).read_text("utf-8")
    changed = mutate_code(source, plugins.get_operator(mutant.operator)(), mutant.occurrence)
    try:
        rewrite(copy / mutant.path, changed)
        tests = reach.tests(mutant, source)
        (copy / "chosen").write_text("\n".join(tests), "utf-8")
        if tests and pytest(copy, "-x", "--keep-duplicates", f"--hung-s={_HUNG_S}", "@chosen"):
            return None
    finally:
        rewrite(copy / mutant.path, source)
        copies.put(copy)
    lines = difflib.ndiff(source.splitlines(), changed.splitlines())
    change = [f"  {line[0]} {line[2:].strip()}" for line in lines if line[0] in "+-"]
    report = "\n".join([f"{mutant.path}:{mutant.line}", *change])
    print(report, flush=True)
    return report


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    options = parser.parse_args()
    every = list(mutants())
    sample = drawn(every, options.count, options.seed)
    with TemporaryDirectory() as scratch, ThreadPoolExecutor(options.workers) as pool:
        copies: SimpleQueue[Path] = SimpleQueue()
        for number in range(options.workers):
            copy = Path(scratch).resolve() / str(number)
            shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
            copies.put(copy)
        reach = Reach(copy)
        caught = list(pool.map(lambda each: survivor(each, copies, reach), sample)).count(None)
    print(f"Caught {caught} of {len(sample)} ({caught / len(sample):.1%}), drawn from {len(every)}")
    return caught < TARGET * len(sample)


if __name__ == "__main__":
    sys.exit(main())
