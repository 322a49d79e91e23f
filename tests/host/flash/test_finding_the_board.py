"""Whatever stands between `tccheck flash` and a board gets one line that says what to do."""

import errno
import socket

import pytest
import serial

from tccheck import ports


def test_no_board(flash):
    result = flash()
    assert result.status == 4
    assert "no board" in result.err and "BOOTSEL" in result.err


def test_two_boards(flash, desk):
    desk.boards += [ports.BoardPort("COM7", "AAAA"), ports.BoardPort("COM8", "BBBB")]
    result = flash()
    assert result.status == 4
    assert all(word in result.err for word in ("COM7", "COM8", "--port"))


@pytest.mark.parametrize(("code", "advice"), [(errno.EBUSY, "close"), (errno.EACCES, "permission")])
def test_a_port_that_will_not_open(flash, monkeypatch, code, advice):
    def refuse(*_, **__):
        raise serial.SerialException(code, "could not open port")

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    result = flash("--port", "COM7")
    assert result.status == 4
    assert advice in result.err.lower()


def test_a_silent_port(flash, monkeypatch):
    monkeypatch.setenv("TCCHECK_PATIENCE", "0.05")
    with socket.create_server(("127.0.0.1", 0)) as server:
        result = flash("--port", f"socket://127.0.0.1:{server.getsockname()[1]}")
    assert result.status == 4
    assert "no MicroPython answers" in result.err
    assert result.out == ""


def test_an_unknown_board_name(flash):
    result = flash(board="pico")
    assert result.status == 2
    assert "pico_ads1220" in result.err and "pico_max31856" in result.err


def test_a_missing_image_file(flash, tmp_path):
    result = flash("--uf2", tmp_path / "absent.uf2")
    assert result.status == 2
    assert "absent.uf2" in result.err
