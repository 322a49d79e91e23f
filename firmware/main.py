# tccheck firmware. `tccheck flash` knows its own main.py by this line.
import tcboard

from tcmeter.supervisor import run

run(tcboard.build)
