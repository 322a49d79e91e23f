"""Reads and changes the files in a littlefs image while no firmware runs. For MicroPython only.

Each line of stdin is a JSON list: a function's name and its arguments. Each gets a line back.
"""

import json
import os
import sys
from binascii import a2b_base64, b2a_base64

from .littlefs import BlockDevice
from .protocol import BLOCK_SIZE, IMAGE_LINK

_FOLDER = 0x4000


def _sizes(folder: str = "") -> dict[str, int]:
    sizes = {}
    for name in os.listdir(folder):
        status = os.stat(folder + name)
        sizes.update(
            _sizes(folder + name + "/") if status[0] & _FOLDER else {folder + name: status[6]}
        )
    return sizes


def _read(path: str) -> str:
    with open(path, "rb") as file:
        return b2a_base64(file.read()).decode()


def _write(path: str, base64: str) -> None:
    parts = path.split("/")
    for depth in range(1, len(parts)):
        if parts[depth - 1] not in os.listdir("/".join(parts[: depth - 1])):
            os.mkdir("/".join(parts[:depth]))
    with open(path, "wb") as file:
        file.write(a2b_base64(base64))


def main() -> None:
    image = open(IMAGE_LINK, "r+b")  # noqa: SIM115

    def program(address: int, data: bytes) -> None:
        image.seek(address)
        image.write(data)

    device = BlockDevice(image, program, lambda address: program(address, b"\xff" * BLOCK_SIZE))
    functions = {
        "format": device.format,
        "mount": device.mount,
        "sizes": _sizes,
        "read": _read,
        "write": _write,
        "remove": os.remove,
    }
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        try:
            print(json.dumps([0, functions[name](*arguments)]))  # type: ignore[operator]
        except OSError as error:
            print(json.dumps([error.args[0], None]))
            return
