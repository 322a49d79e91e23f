"""What the board's records say of the instrument, its calibration and the reference."""

from collections.abc import Sequence

from tccheck.inspection.subject import Record
from tccheck.reports.document import Block
from tccheck.reports.words import Words


def blocks(records: Sequence[Record], words: Words) -> list[Block]:
    return []
