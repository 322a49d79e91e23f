"""Fits a module to the board's heap and stack. Every line keeps its number.

- `TYPE_CHECKING` becomes `False`, so the compiler drops the blocks that it guards.
- A private constant such as `_LIMIT_MC = 5000` becomes a `const()`, which is compiled in.
- A message's identifier, such as "coil.finish", becomes its key, which is a small int.
- An import in a function first calls `tcpack.load`, so that it causes no nested imports.
"""

import ast
import re
from collections.abc import Container, Iterator, Mapping

from tccheck.build.index import imported_by
from tccheck.build.pack import key_of

_PRIVATE_CONSTANT = re.compile(r"_[A-Z][A-Z0-9_]*")
_INTEGER_PARTS = (ast.BinOp, ast.UnaryOp, ast.USub, ast.Add, ast.Sub, ast.Mult, ast.LShift)


def slim(source: bytes, messages: Container[str], index: Mapping[str, str]) -> bytes:
    lines, tree = source.split(b"\n"), ast.parse(source)
    edits = [
        (node.lineno - 1, node.col_offset, node.end_col_offset, text)
        for node, text in _edits(tree, messages)
        if node.lineno == node.end_lineno
    ]
    edits += [
        (node.lineno - 1, node.col_offset, node.col_offset, f'__import__("tcpack").load({name!r});')
        for node in _imports_in_functions(tree)
        for name in imported_by(node)
        if " " in index.get(f"needs {name}", "")  # it needs more than itself
    ]
    for row, start, end, text in sorted(edits, reverse=True):
        lines[row] = lines[row][:start] + text.encode() + lines[row][end:]
    return b"\n".join(lines)


def _edits(tree: ast.Module, messages: Container[str]) -> Iterator[tuple[ast.expr | ast.stmt, str]]:
    for statement in tree.body:
        match statement:
            case ast.Assign(targets=[ast.Name(id="TYPE_CHECKING")]):
                yield statement, ""
            case ast.Assign(targets=[ast.Name(id=name)], value=value) if (
                _PRIVATE_CONSTANT.fullmatch(name) and _is_integer(value)
            ):
                yield value, f"const({ast.unparse(value)})"
    for node in ast.walk(tree):
        match node:
            case ast.Name(id="TYPE_CHECKING", ctx=ast.Load()):
                yield node, "False"
            case ast.Constant(value=str(text)) if text in messages:
                yield node, str(key_of(text))


def _imports_in_functions(tree: ast.Module) -> set[ast.Import | ast.ImportFrom]:
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    nodes = [node for function in functions for node in ast.walk(function)]
    return {node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)}


def _is_integer(value: ast.expr) -> bool:
    return all(
        isinstance(part, _INTEGER_PARTS)
        or (isinstance(part, ast.Constant) and type(part.value) is int)
        for part in ast.walk(value)
    )
