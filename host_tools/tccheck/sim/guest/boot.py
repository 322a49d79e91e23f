"""The part of starting up that both runtimes share."""

import builtins
import io
import random
import sys

from . import machine, protocol, time, usb
from .link import link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Module:
    def __init__(self, **names: object) -> None:
        for name, value in names.items():
            setattr(self, name, value)


def stand_ins(
    files: "Any", write_traceback: "Callable[[BaseException, Any], None]"
) -> "dict[str, Any]":
    """The modules that the firmware is to find, by name. `files` has os's file functions."""
    serial_number, seed, cause, scratch0 = (int(number) for number in sys.argv[-4:])
    machine.serial_number = serial_number.to_bytes(8, "big")
    machine.last_reset, machine.mem32.scratch0 = cause, scratch0
    random.seed(seed)

    def print_exception(error: BaseException, file: "Any" = None) -> None:
        text = io.StringIO()
        write_traceback(error, text)
        link.send(protocol.TRACEBACK, 0, text.getvalue().encode()[-8000:])
        if file:
            file.write(text.getvalue())
        else:
            usb.print_to_port(text.getvalue(), end="")

    os = Module(
        urandom=lambda count: bytes([random.getrandbits(8) for _ in range(count)]),
        uname=lambda: Module(sysname="rp2", release="simulated", machine="Simulated Pico RP2040"),
    )
    for name in ("ilistdir", "listdir", "mkdir", "remove", "rename", "stat", "statvfs"):
        setattr(os, name, getattr(files, name))
    system = Module(stdin=usb.port, stdout=usb.port, print_exception=print_exception)
    for name in ("byteorder", "exit", "implementation", "maxsize", "modules", "path", "version"):
        setattr(system, name, getattr(sys, name))
    return {"machine": machine, "os": os, "select": usb, "sys": system, "time": time}


def run_main(root: str) -> None:
    """There is no REPL to fall back to, so the end of main.py is a restart."""
    builtins.print = usb.print_to_port  # type: ignore[assignment]
    link.sync()
    try:
        with open("main.py") as file:
            code = compile(file.read(), "main.py", "exec")
        exec(code, {"__name__": "__main__", "__file__": root + "/main.py"})
    except (KeyboardInterrupt, SystemExit):
        pass
    link.request(protocol.RESTART, 0, b"main.py ended")
