"""The firmware's SCPI tables, read from its source."""

import ast

from tests.helpers.micropython import ROOT


def patterns():
    found = []
    for path in sorted((ROOT / "firmware/tcmeter/scpi").glob("*.py")):
        tree = ast.parse(path.read_text("utf-8"))
        constants = {
            node.targets[0].id: node.value.value
            for node in tree.body
            if isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)
        }
        for node in tree.body:
            if isinstance(node, ast.AnnAssign) and node.target.id == "COMMANDS":
                for row in node.value.elts:
                    while isinstance(row, ast.BinOp):
                        row = row.left
                    found.append(eval(ast.unparse(row.elts[0]), constants))
    return found
