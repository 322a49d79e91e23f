"""CERTificate: loading certificates, a point at a time, into the board's slots."""

import json

from tcmath import RangeError, certificate
from tcmeter import RefusedError
from tcmeter.scpi.syntax import integer, milli, text, word
from tcmeter.storage import CERTIFICATE_SLOTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.scpi.server import Commands, Server


def _slot(parameter: str) -> str:
    if integer(parameter) not in CERTIFICATE_SLOTS:
        raise RangeError("the slots are 1 to %d" % CERTIFICATE_SLOTS[-1])
    return "certificate-%d" % integer(parameter)


def _begin(server: "Server", serial: str, kind: str, form: str, u_mc: int, due: str) -> None:
    server.draft = {
        "serial": serial,
        "kind": kind,
        "form": form,
        "u_mc": u_mc,
        "due": due,
        "points": [],
    }


def _draft(server: "Server") -> "certificate.Certificate":
    if server.draft is None:
        raise RefusedError("No certificate is begun")
    return server.draft


def _add_point(server: "Server", t_mc: int, emf_nv: int) -> None:
    points = _draft(server)["points"]
    if len(points) >= certificate.MOST_POINTS:
        raise RangeError("a certificate has at most %d points" % certificate.MOST_POINTS)
    points.append([t_mc, emf_nv])


def _save(server: "Server", name: str) -> None:
    certificate.validate(_draft(server))
    server.meter.storage.save(name, _draft(server))
    server.draft = None


COMMANDS: "Commands" = (
    ("CERTificate:BEGin", _begin, 5, text, word, word, milli, text),
    ("CERTificate:POINt", _add_point, 2, milli, milli),
    ("CERTificate:SAVE", _save, 1, _slot),
    (
        "CERTificate:DATA?",
        lambda server, name: json.dumps(server.meter.storage.load(name)),
        1,
        _slot,
    ),
    (
        "CERTificate:DELete",
        lambda server, name: server.meter.storage.remove(name + ".txt"),
        1,
        _slot,
    ),
)
