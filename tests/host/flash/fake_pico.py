"""A quick stand-in for a Pico: raw_repl_guest.py under the unix port, behind a pySerial port."""

import ast
import json
import shutil
import socket
import struct
import subprocess
import sysconfig
from pathlib import Path

import serial
from serial.urlhandler import protocol_socket

MICROPYTHON = shutil.which("micropython", path=sysconfig.get_path("scripts"))
HERE = Path(__file__).parent
GUEST = [MICROPYTHON, "raw_repl_guest.py"]

# What the official images say of themselves.
PICO = {
    "name": "micropython",
    "version": (1, 27, 0),
    "platform": "rp2",
    "machine": "Raspberry Pi Pico with RP2040",
    "mpy": 4 << 10 | 3 << 8 | 6,
}
PICO_2 = PICO | {"machine": "Raspberry Pi Pico2 with RP2350", "mpy": 7 << 10 | 3 << 8 | 6}

PUT = """
import os
for path, content in {files!r}.items():
    parts = path.split('/')
    for end in range(1, len(parts)):
        if parts[end - 1] not in os.listdir('/'.join(parts[:end - 1])):
            os.mkdir('/'.join(parts[:end]))
    with open(path, 'wb') as file:
        file.write(content)
"""
LIST = """
import os
def walk(folder):
    for name, kind, *_ in os.ilistdir(folder):
        if kind & 0x4000:
            yield folder + name + '/', None
            yield from walk(folder + name + '/')
        else:
            with open(folder + name, 'rb') as file:
                yield folder + name, file.read()
print(dict(walk('')))
"""


class FakePico:
    def __init__(self, disk):
        self.disk = disk
        self.options = PICO | {"disk": str(disk)}
        self.ports = []
        self.bytes_until_unplugged = None
        self.tamper = lambda data: data
        self.format(blocks=64)

    def format(self, blocks):
        self.options["blocks"] = blocks
        self.disk.write_bytes(b"\xff" * 4096 * blocks)
        self._run("", format=True)

    def put(self, files):
        self._run(PUT.format(files=files))

    def entries(self):
        """Files with their contents, and folders (ending in /) with None."""
        return ast.literal_eval(self._run(LIST))

    def files(self):
        return {path: content for path, content in self.entries().items() if content is not None}

    def plug_in(self):
        self.unplug()
        self.ports.append(Port(self))
        return self.ports[-1]

    def unplug(self):
        if self.ports:
            self.ports[-1].unplug()

    def _run(self, script, **options):
        line = json.dumps(self.options | options | {"script": script})
        return subprocess.check_output(GUEST, input=line, text=True, cwd=HERE)


class Port(protocol_socket.Serial):
    def __init__(self, pico):
        super().__init__(timeout=2)
        self.name = "COM7"
        self.logger = None
        self.written = bytearray()
        self._pico = pico
        self._socket, far_end = socket.socketpair()
        with far_end:
            self._process = subprocess.Popen(GUEST, stdin=far_end, stdout=far_end, cwd=HERE)
        self._socket.sendall(json.dumps(pico.options).encode() + b"\n")
        self._socket.setblocking(False)
        self.is_open = True

    def write(self, data):
        limit = self._pico.bytes_until_unplugged
        if limit is not None and len(self.written) + len(data) > limit:
            super().write(data[: max(limit - len(self.written), 0)])
            raise serial.SerialException("write failed: [Errno 5] Input/output error")
        self.written += data
        return super().write(self._pico.tamper(data))

    def close(self):
        """The board stays powered, so that a test can see what it was left doing."""

    def unplug(self):
        self._process.kill()
        self._process.wait()
        self._socket.close()


def make_uf2(family, payload=b"MicroPython v1.27.0" * 50):
    chunks = [payload[start : start + 256] for start in range(0, len(payload), 256)]
    blocks = []
    for index, chunk in enumerate(chunks):
        header = (0x2000, 0x10000000 + 256 * index, 256, index, len(chunks), family)
        blocks.append(struct.pack("<8I476sI", 0x0A324655, 0x9E5D5157, *header, chunk, 0x0AB16F30))
    return b"".join(blocks)
