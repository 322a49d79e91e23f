"""JOB: following and ending whichever job is in hand."""

import json

from tcmeter import RefusedError
from tcmeter.scpi.errors import quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.procedures.job import Job
    from tcmeter.scpi.server import Commands, Server


def _job(server: "Server") -> "Job":
    if not server.meter.job:
        raise RefusedError("No job is under way")
    return server.meter.job


def _state(server: "Server") -> str:
    job, outcome = server.meter.job, server.meter.outcome
    if job:
        return "%s,%s,%s" % (job.family.upper(), job.phase, quoted(job.reason()))
    if outcome:
        return '%s,DONE,"%s"' % (
            outcome["job"].upper(),
            "Saved" if outcome["number"] else "Not saved",
        )
    return 'NONE,IDLE,""'


COMMANDS: "Commands" = (
    ("JOB:STATe?", _state, 0),
    ("JOB:RESult?", lambda server: json.dumps(server.meter.outcome), 0),
    ("JOB:CANCel", lambda server: _job(server).cancel(), 0),
    ("JOB:DISCard", lambda server: _job(server).close(), 0),
)
