"""SAT: the furnace check, and the class limits."""

from tcmath.fixed import format_short
from tcmeter.procedures import field, job, sat
from tcmeter.scpi.syntax import integer, milli, text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.server import Commands, Server


def _conclude(server: "Server", controller_mc: int) -> None:
    job.current(server.meter, sat.FurnaceCheck).conclude(controller_mc)


def _edit(server: "Server", number: int, least_mc: int, milli_percent: int, survey_mc: int) -> None:
    field.edit_class(server.meter, number, least_mc, milli_percent * 10, survey_mc)


def _limits(server: "Server", number: int) -> str:
    least_mc, share_ppm, survey_mc = field.class_row(server.meter, number)
    return ",".join((format_short(least_mc), format_short(share_ppm, 4), format_short(survey_mc)))


COMMANDS: "Commands" = (
    (
        "SAT:STARt",
        lambda server, *plan: sat.start(server.meter, *plan),
        3,
        text,
        milli,
        integer,
        milli,
        integer,
        milli,
    ),
    ("SAT:CONTroller", _conclude, 1, milli),
    ("SAT:CLASs", _edit, 4, integer, milli, milli, milli),
    ("SAT:CLASs?", _limits, 1, integer),
)
