"""`tccheck flash` on a board in BOOTSEL mode, and the images that it takes."""

import pytest

from tccheck import ports
from tccheck.errors import DeviceError
from tccheck.flash import workflow
from tests.host.flash.fake_pico import PICO_2, make_uf2

# Family numbers from the UF2 specification's list.
RP2040, ABSOLUTE, RP2350_ARM, RP2350_RISCV = 0xE48BFF56, 0xE48BFF57, 0xE48BFF59, 0xE48BFF5A
SAMD21 = 0x68ED2B88


@pytest.fixture
def mount(desk, tmp_path):
    def mount(board_id="RPI-RP2"):
        drive = tmp_path / f"drive{len(desk.mounts)}"
        drive.mkdir()
        info = f"UF2 Bootloader v3.0\r\nModel: Raspberry Pi RP2\r\nBoard-ID: {board_id}\r\n"
        (drive / "INFO_UF2.TXT").write_text(info)
        desk.mounts.append(drive)
        return drive

    return mount


@pytest.fixture
def blank(desk, pico, firmware, monkeypatch):
    """The fake Pico has no port until an image is on its drive."""
    monkeypatch.setattr(
        ports, "find_boards", lambda: desk.boards if any(map(images_on, desk.mounts)) else []
    )
    return pico


@pytest.fixture
def image_file(tmp_path):
    def write(content):
        (tmp_path / "chosen.uf2").write_bytes(content)
        return tmp_path / "chosen.uf2"

    return write


def images_on(drive):
    return [path.read_bytes() for path in drive.glob("*.uf2")]


def test_a_blank_pico_gets_the_download_and_then_the_firmware(blank, mount, website, flash, desk):
    drive = mount()
    assert flash().status == 0
    assert images_on(drive) == [website.image]
    assert "lib/tcboard.mpy" in blank.files()
    assert list(desk.cache.parent.iterdir()) == [desk.cache]
    assert desk.cache.read_bytes() == website.image


@pytest.mark.parametrize(("damage", "requests"), [(b"", 0), (b"x", 1)])
def test_the_cache_is_used_unless_it_is_damaged(
    blank, mount, website, flash, desk, damage, requests
):
    desk.cache.parent.mkdir()
    desk.cache.write_bytes(website.image + damage)
    drive = mount()
    assert flash().status == 0
    assert website.requests == requests
    assert images_on(drive) == [website.image] == [desk.cache.read_bytes()]


def test_a_cache_that_cannot_be_written_does_not_stop_the_install(
    blank, mount, website, flash, desk
):
    desk.cache.parent.write_text("a file where the folder should be")
    mount()
    assert flash().status == 0


@pytest.mark.parametrize(
    ("status", "body", "words"),
    [
        (404, b"", "Not Found"),
        (200, make_uf2(RP2040, b"MicroPython, altered".ljust(1000)), "wrong SHA-256"),
        (200, make_uf2(RP2040)[:700], "wrong SHA-256"),
    ],
    ids=["missing", "altered", "cut short"],
)
def test_a_bad_download_is_neither_used_nor_kept(mount, website, flash, desk, status, body, words):
    website.status, website.body = status, body
    drive = mount()
    result = flash()
    assert result.status == 4
    assert words in result.err and "--uf2" in result.err
    assert not images_on(drive) and not desk.cache.exists()


def test_a_pico_2_needs_its_own_image(blank, mount, website, flash, image_file):
    blank.options |= PICO_2
    drive = mount("RP2350")
    result = flash()
    assert result.status == 2
    assert "--uf2" in result.err and "RPI_PICO2" in result.err

    image = make_uf2(ABSOLUTE, b"\xef" * 256) + make_uf2(RP2350_ARM)
    assert flash("--uf2", image_file(image)).status == 0
    assert images_on(drive) == [image]
    assert website.requests == 0


@pytest.mark.parametrize(
    ("board_id", "image", "words"),
    [
        ("RPI-RP2", make_uf2(RP2350_ARM), "is for an RP2350, but this board has an RP2040"),
        ("RP2350", make_uf2(RP2040), "is for an RP2040, but this board has an RP2350"),
        ("RP2350", make_uf2(RP2350_RISCV), "RISC-V"),
        ("RPI-RP2", make_uf2(SAMD21), "another chip"),
        ("RPI-RP2", make_uf2(RP2040, b"erases all flash"), "not MicroPython"),
        ("RPI-RP2", make_uf2(RP2040)[:-512], "not a whole UF2"),
        ("RPI-RP2", make_uf2(RP2040)[:-1], "not a whole UF2"),
        ("RPI-RP2", b"<html>".ljust(512), "not a whole UF2"),
        ("RPI-RP2", b"", "not a whole UF2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_image_is_refused(mount, flash, image_file, board_id, image, words):
    drive = mount(board_id)
    result = flash("--uf2", image_file(image))
    assert result.status == 2
    assert words in result.err
    assert not images_on(drive)


def test_the_same_command_works_again_once_micropython_is_on(pico, firmware, flash, image_file):
    result = flash("--uf2", image_file(make_uf2(RP2040)))
    assert result.status == 0
    assert "chosen.uf2 was not written" in result.out


def test_another_chips_image_is_refused_on_a_running_board_too(pico, firmware, flash, image_file):
    assert flash("--uf2", image_file(make_uf2(RP2350_ARM))).status == 2
    assert pico.entries() == {}


def test_a_drive_is_left_alone_when_a_port_is_named(pico, firmware, mount, website, flash):
    drive = mount()
    assert flash("--port", "COM7").status == 0
    assert not images_on(drive)


def test_a_drive_beside_a_running_board_is_two_boards(pico, mount, website, flash):
    drive = mount()
    result = flash()
    assert result.status == 4
    assert "2 boards" in result.err and "COM7" in result.err and str(drive) in result.err
    assert not images_on(drive)


def test_other_drives_are_not_taken_for_a_pico(mount, flash, desk, tmp_path):
    mount("SAMD21G18A-Feather-v0")
    desk.mounts.append(tmp_path)
    assert "no board found" in flash().err


def test_a_drive_that_cannot_be_written_says_so(mount, website, flash):
    (mount() / "micropython.uf2").mkdir()
    result = flash()
    assert result.status == 4
    assert "cannot write to" in result.err


def test_a_board_that_never_comes_back_says_so(mount, website, flash, monkeypatch):
    monkeypatch.setattr(workflow, "_REAPPEAR_TIMEOUT_S", 0.01)
    mount()
    result = flash()
    assert result.status == 4
    assert "did not come back" in result.err


def test_a_new_port_that_is_not_ready_at_once_is_tried_again(
    blank, mount, website, flash, monkeypatch
):
    refusals = [DeviceError("no permission")]

    def open_port(name):
        if refusals:
            raise refusals.pop()
        return blank.plug_in()

    monkeypatch.setattr(ports, "open_port", open_port)
    mount()
    assert flash().status == 0
