"""Whichever row of the heading names a column, only probes count as positions."""

import pytest

from tests.helpers.survey_logs import OFFSETS_C, log, write

NAMES = ["CH1", "CH2", "CH3", "CH4", "CH5"]


def readings():
    return log(offsets_c=OFFSETS_C[:5])[1:]


def lone(word):
    return [word, *[""] * 5]


HEADINGS = {
    "under a group's name": lambda names: [["Log", "Values", *[""] * 4], ["Time", *names]],
    "under a merged name": lambda names: [["Time", *["Temperature"] * 5], ["Time", *names]],
    "above a marker": lambda names: [["Date and time", *names], lone(""), lone("[Data]")],
}


@pytest.mark.parametrize("heading", HEADINGS.values(), ids=HEADINGS)
def test_the_names_are_found(survey, heading):
    found = survey(heading(NAMES) + readings())
    assert (found["verdict"], found["channels"], found["hottest"]) == ("PASS", NAMES, "CH1")
    assert survey(heading([*NAMES[:4], "Control"]) + readings())["verdict"] == "INCOMPLETE"


@pytest.mark.parametrize(
    ("name", "verdict"),
    [("Furnace", "INCOMPLETE"), ("Oven temp (°C)", "INCOMPLETE"), ("Furnace 5", "PASS")],
)
def test_the_furnaces_own_sensor_is_no_position(survey, name, verdict):
    assert survey([["Time", *NAMES[:4], name], *readings()])["verdict"] == verdict


@pytest.mark.parametrize("name", ["Dew Point(°C)", "Pressure", "Serial Number"])
def test_another_quantity_is_no_position(survey, name):
    found = survey([["Time", *NAMES[:4], name], *readings()])
    assert (found["verdict"], found["channels"]) == ("INCOMPLETE", NAMES[:4])


@pytest.mark.parametrize(
    "below", [["Property", *["Temperature"] * 5, "Humidity"], ["", *["°C"] * 5, "lx"]]
)
def test_another_quantity_under_the_header(survey, below):
    found = survey([["Time", *NAMES, "CH6"], below, *([*row, "53.4"] for row in readings())])
    assert (found["verdict"], found["channels"]) == ("PASS", NAMES)


def test_a_count_of_rows_under_the_loggers_name(survey):
    rows = [[str(number), *row] for number, row in enumerate(readings(), 1)]
    found = survey([["Oven log", "Time", *NAMES], *rows])
    assert (found["verdict"], found["channels"]) == ("PASS", NAMES)


@pytest.mark.parametrize("name", ["Uncertainty (k=2)", "U (°C), k=2", "扩展不确定度(k=2)"])
def test_an_uncertainty_with_its_coverage_factor(survey, tmp_path, name):
    rows = [["channel", "correction_c", name], *([each, "0", "9"] for each in NAMES)]
    sheet = write(tmp_path / "corrections.csv", rows, ";")
    assert survey([["Time", *NAMES], *readings()], "--corrections", sheet)["verdict"] == "UNDECIDED"


def test_corrections_with_a_row_of_units(survey, tmp_path):
    def corrected(unit):
        rows = [["channel", "correction"], ["-", unit], *([each, "1"] for each in NAMES)]
        return survey(logged, "--corrections", write(tmp_path / "corrections.csv", rows))

    logged = [["Time", *NAMES], *readings()]
    assert corrected("°C")["highest_c"] == pytest.approx(survey(logged)["highest_c"] + 1)
    assert "it is in °F" in corrected("°F")
