"""From a board on a cable to a checker that answers."""

import time
from contextlib import suppress
from pathlib import Path

import serial

from tccheck import build, ports
from tccheck.errors import DeviceError, InputError
from tccheck.flash import bootsel, uf2
from tccheck.flash.install import Reporter, install
from tccheck.flash.remote import Remote
from tccheck.flash.runtime import check_runtime

_REAPPEAR_TIMEOUT_S = 30.0
_REAPPEAR_POLL_S = 0.25
_START_TIMEOUT_S = 10.0
_MOST_LINES_AT_START = 100
_LONGEST_LINE = 256


def flash(
    board: str, port_name: str | None, uf2_path: Path | None, reporter: Reporter, *, replace: bool
) -> None:
    if board not in build.board_names():
        raise InputError(f"unknown board {board!r}; choose {' or '.join(build.board_names())}")
    image = uf2.read_image(uf2_path) if uf2_path else None
    drive = None if port_name else _choose_drive()
    if drive:
        _install_micropython(drive, image, reporter)
        image = None
    with _open_new_board() if drive else ports.open_port(_choose_port(port_name)) as port:
        remote = Remote(port)
        try:
            runtime = check_runtime(*remote.describe())
            reporter.say(f"Found MicroPython {runtime.version} on {port.name}: {runtime.machine}.")
            if image:
                # Not an error: a command that was cut off after the image must work again.
                image.require_chip(runtime.chip)
                reporter.say(f"{image.name} was not written: that needs BOOTSEL mode.")
            firmware = build.build(board, runtime.arch)
            remote.prepare(runtime.chip)
            install(remote, firmware, reporter, replace=replace)
        except (DeviceError, InputError):
            if not remote.is_lost:
                with suppress(DeviceError):
                    remote.restart()  # Whatever was running before a refusal runs again.
            raise
        remote.restart()
        reporter.say(f"The checker answers: {_confirm(port, board)}")


def _choose_drive() -> bootsel.Drive | None:
    drives = bootsel.find_drives()
    if not drives:
        return None
    found = [f"{drive.path} (BOOTSEL)" for drive in drives]
    found += [board.device for board in ports.find_boards()]
    if len(found) > 1:
        raise DeviceError(
            f"found {len(found)} boards: {', '.join(found)}; unplug all but one, "
            "or choose one that runs MicroPython with --port"
        )
    return drives[0]


def _choose_port(port_name: str | None) -> str:
    if port_name is None and not ports.find_boards():
        raise DeviceError(
            "no board found; plug a Pico in with a cable that carries data, or give --port. "
            "If it has no MicroPython yet, hold BOOTSEL as you plug it in, and mount its drive"
        )
    return ports.choose_port(port_name)


def _install_micropython(drive: bootsel.Drive, image: uf2.Image | None, reporter: Reporter) -> None:
    reporter.say(f"Found an {drive.chip} in BOOTSEL mode at {drive.path}.")
    if image is None and drive.chip != uf2.RP2040:
        raise InputError(
            "a Pico 2 needs --uf2 FILE; get MicroPython's Arm image from "
            f"{uf2.DOWNLOAD_PAGES[drive.chip]}"
        )
    image = image or uf2.cached_pico_image()
    if image is None:
        reporter.say(f"Downloading {uf2.PICO_IMAGE_URL}")
        image = uf2.download_pico_image()
    bootsel.write_image(drive, image)
    reporter.say(f"Copied {image.name}; waiting for the board to restart.")


def _open_new_board() -> serial.SerialBase:
    deadline = time.monotonic() + _REAPPEAR_TIMEOUT_S * ports.patience()
    trouble = DeviceError(
        "the board did not come back with MicroPython; plug it in again and run this command again"
    )
    while time.monotonic() < deadline:
        if ports.find_boards():
            try:
                return ports.open_port(ports.choose_port(None))
            except DeviceError as error:
                trouble = error  # A new port is listed a moment before it may be opened.
        time.sleep(_REAPPEAR_POLL_S)
    raise trouble


def _confirm(port: serial.SerialBase, board: str) -> str:
    """The answer to *IDN?. A bare exchange, so that a board that fails to start can say why."""
    port.timeout = _START_TIMEOUT_S * ports.patience()
    last_words = "nothing"
    with suppress(OSError):
        port.write(b"*IDN?\n")
        for _ in range(_MOST_LINES_AT_START):
            line = port.readline(_LONGEST_LINE).decode("ascii", "replace")
            if line.startswith(f"tccheck,{board},"):
                return line.strip()
            if not line or line.startswith(("MicroPython v", ">>>")):
                break
            last_words = repr(line.strip()) if line.strip() else last_words
    raise DeviceError(
        f"the firmware is installed and verified, but did not start: it said {last_words}. "
        "Look at the display, and at the board's boot.py if it has one"
    )
