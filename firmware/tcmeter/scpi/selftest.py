"""*TST?: the self-test."""

from tcmeter.procedures import selftest
from tcmeter.scpi import errors
from tcmeter.scpi.measure import fresh_reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.measure import Reply
    from tcmeter.scpi.server import Commands, Server


def _test(server: "Server") -> "Reply":
    yield from fresh_reading(server, 0)
    faults = [part for part in selftest.run(server.meter) if part[1]]
    for part in faults:
        server.errors.push(errors.SELF_TEST, "%s: %s" % part)
    return "1" if faults else "0"


COMMANDS: "Commands" = (("*TST?", _test, 0),)
