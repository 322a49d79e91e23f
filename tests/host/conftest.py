import pytest

from tccheck import ports


@pytest.fixture
def plugged(user, monkeypatch, tmp_path):
    """The only board on this computer, in step with the command; and an empty working folder."""
    monkeypatch.chdir(tmp_path)
    board = ports.BoardPort("COM5", user.usb.identity.serial)
    monkeypatch.setattr(ports, "find_boards", lambda: [board])

    def open_port(_name):
        user.__dict__.pop("usb", None)
        return user.sim.port()

    monkeypatch.setattr(ports, "open_port", open_port)
    user.wire("K", 800)
    user.sim.run(1)
    return user
