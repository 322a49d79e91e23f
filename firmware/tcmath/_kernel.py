"""The portable polynomial kernel. `_kernel_viper` is its twin on the board.

A table is 32-bit words: the number of segments, the number of guard bits, and then eight words
a segment, in rising order: x0, y0, shift, c5, c4, c3, c2, c1. With f = ((x - x0) << shift) / 2^24,
y = y0 + (c1 f + ... + c5 f^5) / 2^guard, rounded.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# Added to each packed word, because viper does not extend a word's sign on a 64-bit machine.
BIAS = 1 << 29


def as_table(packed: bytes) -> "Sequence[int]":
    return array("i", [word - BIAS for word in array("i", packed)])


def evaluate(table: "Sequence[int]", x: int) -> int:
    """The table's value at `x`, which the caller has checked to be in range."""
    first = 0
    last = table[0] - 1
    while first < last:
        middle = (first + last + 1) >> 1
        if table[2 + (middle << 3)] <= x:
            first = middle
        else:
            last = middle - 1
    row = 2 + (first << 3)
    fraction = (x - table[row]) << table[row + 2]
    high = fraction >> 12
    low = fraction & 0xFFF
    total = 0
    for index in range(row + 3, row + 8):
        # total * fraction >> 24, exactly, in four pieces that each fit a 31-bit small int.
        total += table[index]
        top = total >> 12
        bottom = total & 0xFFF
        total = top * high + ((top * low + bottom * high + (bottom * low >> 12)) >> 12)
    return table[row + 1] + (((total >> (table[1] - 1)) + 1) >> 1)
