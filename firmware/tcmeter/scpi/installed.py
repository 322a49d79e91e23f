"""INSTalled: an installed couple against the reference."""

from tcmeter.procedures import installed
from tcmeter.scpi.syntax import integer, milli, text, word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.server import Commands

COMMANDS: "Commands" = (
    (
        "INSTalled:STARt",
        lambda server, *plan: installed.start(server.meter, *plan),
        4,
        text,
        word,
        milli,
        integer,
        milli,
    ),
)
