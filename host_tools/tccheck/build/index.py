"""What the firmware knows about its own modules, worked out from their source.

| A module that has | Gives the entry |
|---|---|
| `MENU` | A line of `menu`: its label's key, its name, and 1 if it may run beside a job |
| `COMMANDS` | `scpi WORD`, for each form of each header's first word |
| `COMMANDS`, in a job with the message `NAME.needs_scanner` | `scanner WORD` too: the job's name |
| `RECORDS` | `result JOB`, for each kind of record that it shows |
| `resume()`, in a job's logic | A word of `resume`: the job's name |
| Imports | `needs NAME`: all that must be loaded with it, in order, apart from `resident` |
"""

import ast
import string
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping

from tccheck.build.pack import key_of

# These, and all that they import, stay loaded.
_RESIDENT = ("tcmeter.supervisor", "tcmeter.ui.panel", "tcmeter.scpi.server")


def entries(trees: Mapping[str, ast.Module], messages: Container[str]) -> dict[str, str]:
    """The index, from each module's syntax tree by its name."""
    imports = {name: list(_imports(name, tree, trees)) for name, tree in trees.items()}
    resident = _load_order(_RESIDENT, imports)
    found: defaultdict[str, list[str]] = defaultdict(list, resident=resident)
    menu = []
    for name, tree in trees.items():
        if name in resident:
            continue
        found[f"needs {name}"] = [
            each for each in _load_order((name,), imports) if each not in resident
        ]
        values = _assignments(tree)
        if "MENU" in values:
            menu.append((ast.literal_eval(values["MENU"]), name))
        for job in ast.literal_eval(values["RECORDS"]) if "RECORDS" in values else ():
            found[f"result {job}"].append(name)
        for start in sorted({start for each in scpi_patterns(tree) for start in _starts(each)}):
            found[f"scpi {start}"].append(name)
            if f"{name.split('.')[-2]}.needs_scanner" in messages:
                found[f"scanner {start}"] = [name.split(".")[-2]]
        functions = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
        if name.endswith(".logic") and "resume" in functions:
            found["resume"].append(name.split(".")[-2])
    found["menu"] = [
        f"{key_of(entry['label'])},{name},{int(entry.get('beside_a_job', False))}"
        for entry, name in sorted(menu, key=lambda row: (row[0]["place"], row[1]))
    ]
    return {key: " ".join(words) for key, words in found.items()}


def scpi_patterns(tree: ast.Module) -> list[str]:
    """The header patterns in a module's COMMANDS. Each must be written as one string."""
    table = _assignments(tree).get("COMMANDS")
    rows = table.elts if isinstance(table, ast.Tuple) else []
    return [
        next(node.value for node in ast.walk(row) if _is_pattern(node))  # type: ignore[attr-defined]
        for row in rows
    ]


def is_for_typing_only(tree: ast.Module) -> bool:
    """MicroPython has no `typing`, so a module that imports it unguarded is not for the board."""
    return any(isinstance(node, ast.ImportFrom) and node.module == "typing" for node in tree.body)


def imported_by(node: ast.AST) -> list[str]:
    """The names in an import statement that may be modules."""
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom) and node.module:
        return [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return []


def _is_pattern(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def _starts(pattern: str) -> Iterator[str]:
    for node in pattern.split(":"):
        word = node.strip("[]?")
        yield from (word.rstrip(string.ascii_lowercase), word.upper())
        if not node.startswith("["):
            return


def _assignments(tree: ast.Module) -> dict[str, ast.expr]:
    found = {}
    for node in tree.body:
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                found[name] = value
            case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value):
                found[name] = value
    return found


def _imports(name: str, tree: ast.Module, known: Mapping[str, object]) -> Iterator[str]:
    """The firmware's modules that are loaded with this one. Imports in functions come later."""
    names = [name.rpartition(".")[0], *(each for node in tree.body for each in imported_by(node))]
    return (each for each in names if each in known)


def _load_order(roots: tuple[str, ...], imports: Mapping[str, list[str]]) -> list[str]:
    """The roots and all that they import, each after what it imports."""
    order: list[str] = []
    seen = set()

    def visit(name: str) -> None:
        if name not in seen:
            seen.add(name)
            for other in imports[name]:
                visit(other)
            order.append(name)

    for root in roots:
        visit(root)
    return order
