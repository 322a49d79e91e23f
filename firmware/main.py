# tccheck firmware. `tccheck flash` knows its own main.py by this line.
import gc

# Collecting early keeps what lasts at the bottom of the heap, and the top in one piece.
gc.threshold(24_000)

import tcboard  # noqa: E402

from tcmeter.supervisor import run  # noqa: E402

run(tcboard.build)
