"""Every pin in a board file can do its job on a Pico."""

import ast

import pytest

from tccheck import build

# The RP2040's function table, by the bus's class, number and keyword in `machine`.
FUNCTIONS = {
    ("SPI", 0, "sck"): {2, 6, 18, 22},
    ("SPI", 0, "mosi"): {3, 7, 19, 23},
    ("SPI", 0, "miso"): {0, 4, 16, 20},
    ("SPI", 1, "sck"): {10, 14, 26},
    ("SPI", 1, "mosi"): {11, 15, 27},
    ("SPI", 1, "miso"): {8, 12, 24, 28},
    ("I2C", 0, "sda"): {0, 4, 8, 12, 16, 20, 24, 28},
    ("I2C", 0, "scl"): {1, 5, 9, 13, 17, 21, 25, 29},
    ("I2C", 1, "sda"): {2, 6, 10, 14, 18, 22, 26},
    ("I2C", 1, "scl"): {3, 7, 11, 15, 19, 23, 27},
}
ON_THE_HEADER = {*range(23), 26, 27, 28}
INSIDE_THE_PICO = {"vbus_sense": {24}, "vsys_sense": {29}}
BUS_LINES = {line for _, _, line in FUNCTIONS}


def source_of(board):
    return build.sources(board)["lib/tcboard.py"].decode()


def bus_functions(source):
    """For each job that the file hands to a bus, its key in FUNCTIONS."""
    found = {}
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Name("SPI" | "I2C" as bus), [ast.Constant(number), *_], keywords):
                for keyword in keywords:
                    if keyword.arg in BUS_LINES:
                        found[keyword.value.slice.value] = bus, number, keyword.arg
    return found


def misplaced_jobs(pins, source):
    functions, misplaced = bus_functions(source), set()
    for job, number in pins.items():
        allowed = INSIDE_THE_PICO.get(job, ON_THE_HEADER)
        if job in functions or job.split("_")[-1] in BUS_LINES:
            # A line that is not handed to its bus leaves the bus on its default pin.
            allowed = allowed & FUNCTIONS.get(functions.get(job), set())
        if number not in allowed or list(pins.values()).count(number) > 1:
            misplaced.add(job)
    return misplaced


@pytest.mark.parametrize("board", build.board_names())
def test_every_pin_can_do_its_job(board):
    assert not misplaced_jobs(build.board_pins(board), source_of(board))


@pytest.mark.parametrize(
    "moved",
    [
        {"spi_sck": 19, "spi_mosi": 18},
        {"spi_sck": 14},  # SPI1's
        {"oled_sda": 2},  # I2C1's
        {"spi_mosi": 23},  # the RP2040 could, but the Pico has it on its regulator
        {"key_ok": 25},  # the LED
        {"adc_drdy": 30},
        {"vsys_sense": 28},
        {"key_up": 11, "key_down": 11},
    ],
    ids=str,
)
def test_a_pin_that_cannot_is_found(moved):
    pins = build.board_pins("pico_ads1220") | moved
    assert misplaced_jobs(pins, source_of("pico_ads1220")) == set(moved)


@pytest.mark.parametrize(
    ("right", "wrong", "jobs"),
    [
        ("I2C(1,", "I2C(0,", {"junction_sda", "junction_scl"}),
        (', miso=pin["spi_miso"]', "", {"spi_miso"}),
    ],
)
def test_a_bus_that_is_set_up_wrongly_is_found(right, wrong, jobs):
    source = source_of("pico_ads1220").replace(right, wrong)
    assert misplaced_jobs(build.board_pins("pico_ads1220"), source) == jobs
