"""SURVey: a furnace's positions, one after another."""

from tcmeter.procedures import job, survey
from tcmeter.scpi.syntax import integer, milli, text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.server import Commands, Server


def _survey(server: "Server") -> survey.Survey:
    return job.current(server.meter, survey.Survey)


COMMANDS: "Commands" = (
    ("SURVey:STARt", lambda server, *plan: survey.start(server.meter, *plan), 5, text, milli)
    + (integer, integer, integer, milli, integer, milli),
    ("SURVey:MEASure", lambda server, position: _survey(server).measure(position), 1, integer),
    ("SURVey:FINish", lambda server: _survey(server).conclude(), 0),
    ("SURVey:DISCard", lambda server: _survey(server).close(), 0),
)
