"""Run by MicroPython's unix port: a Pico's REPL on stdin and stdout, and littlefs in a file.

The installer's code really runs here, on the real file system. Only the REPL is imitated.
"""

import io
import json
import sys

import vfs

BLOCK_BYTES = 4096
RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
WINDOW_BYTES = 128

receive = sys.stdin.buffer.read
send = sys.stdout.buffer.write
options = json.loads(sys.stdin.buffer.readline())


class Flash:
    def __init__(self):
        self.file = open(options["disk"], "r+b")  # noqa: PTH123, SIM115
        self.writes_left = options.get("writes_until_power_cut", -1)

    def readblocks(self, block, buffer, offset=0):
        self.file.seek(block * BLOCK_BYTES + offset)
        self.file.readinto(buffer)

    def writeblocks(self, block, data, offset=0):
        if self.writes_left == 0:
            sys.exit()
        self.writes_left -= 1
        self.file.seek(block * BLOCK_BYTES + offset)
        self.file.write(data if self.writes_left else data[: len(data) // 3])
        if self.writes_left == 0:
            sys.exit()

    def ioctl(self, operation, block):
        if operation == 6:
            self.writeblocks(block, b"\xff" * BLOCK_BYTES)
        return {4: options["blocks"], 5: BLOCK_BYTES}.get(operation, 0)


class Module:
    def __init__(self, **names):
        for name, value in names.items():
            setattr(self, name, value)


def read_byte():
    return receive(1) or sys.exit()


def read_line():
    line = b""
    while not line.endswith(b"\n"):
        line += read_byte()
        if line.endswith(b"\x03"):
            raise KeyboardInterrupt
    return line.decode()


def execute(code, names):
    try:
        exec(code, names)
    except (Exception, KeyboardInterrupt) as error:
        text = io.StringIO()
        sys.print_exception(error, text)
        return text.getvalue().encode()
    return b""


def receive_paste():
    send(b"R\x01" + bytes((WINDOW_BYTES, 0)))
    code = bytearray()
    while (byte := read_byte()) != b"\x04":
        code += byte
        if len(code) % WINDOW_BYTES == 0:
            send(b"\x01")
    send(b"\x04")
    return bytes(code)


def raw_repl():
    names = {}
    while (byte := read_byte()) != b"\x02":
        if byte == b"\x01":
            send(RAW_BANNER)
        elif byte == b"\x04":
            send(b"OK\r\nMPY: soft reboot\r\n" + RAW_BANNER)
        elif byte == b"\x05" and receive(2) == b"A\x01":
            error = execute(receive_paste(), names)
            send(b"\x04" + error + b"\x04>")


def run_main():
    try:
        with open("main.py") as file:  # noqa: PTH123
            code = file.read()
    except OSError:
        return
    send(execute(code, {}))


def power_on():
    flash = Flash()
    if options.get("format"):
        vfs.VfsLfs2.mkfs(flash, progsize=256)
    vfs.umount("/")
    vfs.mount(vfs.VfsLfs2(flash, progsize=256), "/")
    implementation = Module(
        name=options["name"],
        version=tuple(options["version"]),
        _machine=options["machine"],
        _mpy=options["mpy"],
    )
    sys.modules["machine"] = Module(mem32={})
    sys.modules["sys"] = Module(
        implementation=implementation,
        platform=options["platform"],
        stdin=Module(readline=read_line),
    )
    if "script" in options:
        exec(options["script"], {})
        return
    run_main()
    send(b"\r\n>>> ")
    while True:
        byte = read_byte()
        if byte == b"\x01":
            send(RAW_BANNER)
            raw_repl()
        elif byte == b"\x04":
            send(b"MPY: soft reboot\r\n")
            run_main()
            send(b"MicroPython v1.27.0 on 2025-12-09")
        elif byte not in b"\r\x02\x03":
            send(byte)
            continue
        send(b"\r\n>>> ")


power_on()
