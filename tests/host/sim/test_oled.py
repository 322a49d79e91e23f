"""The display's model against the command sets of the SSD1306 and the SH1106."""

import pytest

UPRIGHT_AND_ON = "A1 C8 AF"


class Display:
    def __init__(self, wires):
        self._wires = wires

    def send(self, *transfers):
        for transfer in transfers:
            assert self._wires.i2c(0, 0x3C, transfer) is not None

    def lit(self):
        pixels = self._wires.hardware.picture().convert("L").tobytes()
        return {(index % 128, index // 128) for index, level in enumerate(pixels) if level}


@pytest.fixture
def blank(wire_up):
    def make(controller="SSD1306"):
        display = Display(wire_up("pico_ads1220", display=controller))
        display.send("00 8D 14" if controller == "SSD1306" else "00 AD 8B", f"00 {UPRIGHT_AND_ON}")
        for page in range(8):
            display.send(f"00 B{page} 00 10", "40" + " 00" * 132)
        display.send("00 B0 00 10")
        return display

    return make


def test_an_ssd1306_is_dark_without_its_charge_pump_and_then_shows_garbage(wire_up):
    display = Display(wire_up("pico_ads1220"))
    display.send(f"00 {UPRIGHT_AND_ON}")
    assert not display.lit()
    display.send("00 8D 14")
    assert 3000 < len(display.lit()) < 5000
    display.send("00 AE")
    assert not display.lit()


@pytest.mark.parametrize(("controller", "x"), [("SSD1306", 0x25), ("SH1106", 0x23)])
def test_a_byte_is_a_column_with_bit_0_on_top_and_an_sh1106_hides_two(blank, controller, x):
    display = blank(controller)
    display.send("00 B2 05 12", "40 01 80")
    assert display.lit() == {(x, 16), (x + 1, 23)}


@pytest.mark.parametrize(
    ("set_up", "pixels"),
    [
        ("B1 0F 17", {(127, 8), (0, 9), (1, 10)}),  # page mode: the column wraps, the page stays
        ("20 00 21 04 05 22 01 02", {(4, 8), (5, 9), (4, 18)}),
        ("20 01 21 04 05 22 01 02", {(4, 8), (4, 17), (5, 10)}),
    ],
)
def test_each_addressing_mode_moves_on_in_its_own_way(blank, set_up, pixels):
    display = blank()
    display.send(f"00 {set_up}", "40 01 02 04")
    assert display.lit() == pixels


def test_an_sh1106_puts_a_whole_frame_into_one_page(blank):
    display = blank("SH1106")
    display.send("00 20 00", "40" + " FF" * 1024)
    assert display.lit() == {(x, y) for x in range(128) for y in range(8)}


@pytest.mark.parametrize(
    ("command", "pixel"), [("A0", (127, 0)), ("C0", (0, 63)), ("A0 C0", (127, 63)), ("41", (0, 63))]
)
def test_mirroring_and_the_start_line(blank, command, pixel):
    display = blank()
    display.send(f"00 {command}", "40 01")
    assert display.lit() == {pixel}


@pytest.mark.parametrize(("command", "count"), [("A7", 8191), ("A5", 8192)])
def test_inverse_and_all_lit(blank, command, count):
    display = blank()
    display.send("40 01", f"00 {command}")
    assert len(display.lit()) == count


def test_single_byte_controls_and_an_argument_in_a_later_transfer(blank):
    display = blank()
    display.send("80 B1 C0 01 80 81", "00 AE")  # a contrast of AE, not the command for off
    assert display.lit() == {(0, 8)}
