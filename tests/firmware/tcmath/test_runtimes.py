"""The conversion fits a 32-bit board's small ints, and every runtime gives the same integers."""

import ast
from types import SimpleNamespace

import pytest

import tcmath
from tcmath import _kernel, _tables, conversion
from tests.helpers import vectors
from tests.helpers.micropython import ROOT, run_micropython

TABLES = [
    (row[0], row[-2], row[-1]) for row in (*_tables.FORWARD.values(), *_tables.INVERSE.values())
]


class WatchArithmetic(ast.NodeTransformer):
    def visit_BinOp(self, node):
        return ast.Call(ast.Name("_watch", ast.Load()), [self.generic_visit(node)], [])

    def visit_AugAssign(self, node):
        value = ast.BinOp(ast.Name(node.target.id, ast.Load()), node.op, node.value)
        return ast.Assign([node.target], self.visit(value))


def watched(module_name, seen, **names):
    """A module's functions, with the result of every arithmetic step added to `seen`."""
    tree = ast.parse((ROOT / f"firmware/tcmath/{module_name}.py").read_text("utf-8"))
    tree.body = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    names["_watch"] = lambda value: seen.add(value) or value
    exec(compile(ast.fix_missing_locations(WatchArithmetic().visit(tree)), "", "exec"), names)
    return names


def test_no_intermediate_of_a_compensated_conversion_leaves_31_bits():
    seen = set()
    names = {**vars(conversion), "evaluate": watched("_kernel", seen)["evaluate"]}
    functions = watched("conversion", seen, **names)
    for kind in tcmath.PAIRS + tcmath.LEGS:
        low_mc, high_mc = tcmath.range_mc(kind)
        for t_mc in (*range(low_mc, high_mc, 1999), high_mc):
            emf_nv = functions["emf_nv"](kind, t_mc)
            if kind in tcmath.PAIRS and (kind != "B" or t_mc >= 250_000):
                functions["temperature_mc"](kind, emf_nv - tcmath.emf_nv(kind, 50_000), 50_000)
    assert max(seen) > 2**27, "the watch saw no products"
    assert -(2**30) <= min(seen) <= max(seen) < 2**30


def test_no_input_at_all_can_overflow_the_kernel():
    """With a fraction under 1, no partial sum passes that of the terms' sizes, and no product
    passes it by more than 2^25."""
    for _, high, packed in TABLES:
        table = _kernel.as_table(packed)
        for row in range(2, len(table), 8):
            last = table[row + 8] - 1 if row + 8 < len(table) else high
            assert (last - table[row]) << table[row + 2] < 2**24
            assert sum(map(abs, table[row + 3 : row + 8])) + 2**25 < 2**30


def test_the_viper_kernel_fits_31_bits_too():
    seen = set()
    names = watched("_kernel_viper", seen, micropython=SimpleNamespace(viper=lambda f: f), ptr32=0)
    for low, high, packed in TABLES:
        for x in range(low, high, (high - low) // 300):
            expected = _kernel.evaluate(_kernel.as_table(packed), x)
            assert names["evaluate"](memoryview(packed).cast("I"), x) == expected
    assert -(2**30) <= min(seen) <= max(seen) < 2**30


def test_micropython_gives_the_same_vectors():
    script = "import vectors\nfor line in vectors.lines(400): print(line)"
    assert run_micropython(script, ROOT / "tests/helpers") == list(vectors.lines(400))


def test_the_twins_are_equal_and_allocate_nothing_under_micropython():
    printed = run_micropython(
        """
import micropython, tcmath
from tcmath import _kernel, _tables, conversion
different = 0
for table in (_tables.FORWARD, _tables.INVERSE):
    for row in table.values():
        portable = _kernel.as_table(row[-1])
        for x in range(row[0], row[-2], (row[-2] - row[0]) // 5003):
            native = conversion.evaluate(conversion.as_table(row[-1]), x)
            different += native != _kernel.evaluate(portable, x)
t_mc = 0
micropython.heap_lock()
t_mc = tcmath.temperature_mc("K", 20000000, 25000)
micropython.heap_unlock()
print(conversion.evaluate is not _kernel.evaluate, different, t_mc)
"""
    )
    viper, different, t_mc = printed[0].split()
    if viper != "True":
        pytest.skip("this MicroPython has no viper")
    assert (different, int(t_mc)) == ("0", tcmath.temperature_mc("K", 20_000_000, 25_000))
