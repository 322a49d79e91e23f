import json
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parents[3] / "examples" / "verification.csv"
HEADER, *ROWS = SAMPLE.read_text().splitlines()
NEW = [row for row in ROWS if row.startswith("K-01")]


@pytest.fixture
def verify(tccheck, tmp_path):
    def run(*sheets, header=HEADER):
        paths = [tmp_path / f"{index}.csv" for index in range(len(sheets))]
        for path, rows in zip(paths, sheets, strict=True):
            path.write_text("\n".join([header, *rows]))
        status, out, err = tccheck("verify", *paths, "--json")
        return status, json.loads(out)["couples"][0] if out else err

    return run


def test_the_sample(tccheck):
    status, out, _ = tccheck("verify", SAMPLE, "--json")
    new, used = json.loads(out)["couples"]
    assert (status, new["outcome"], new["due_date"], used["outcome"]) == (
        1,
        "certificate",
        "2027-05-04",
        "notice",
    )
    assert round(new["values"][2]["runs_uv"][0]) == 33_393  # the regulation's own example
    assert "no legal verification" in out


def test_the_centre_used_is_named(tccheck):
    assert "41.269 ± 0.156 mV, as printed" in tccheck("verify", SAMPLE)[1]
    assert "41.276" in tccheck("verify", SAMPLE, "--centre", "its-90")[1]


def test_stages_are_joined_across_files(verify):
    assert verify(NEW[9:], NEW[:9]) == verify(NEW)
    status, couple = verify(NEW[:9])
    assert (status, couple["outcome"], couple["due_date"]) == (3, "none", None)


def test_stages_of_an_earlier_verification_do_not_complete_this_one(verify):
    status, couple = verify([row.replace("2026-11-02", "2026-05-02") for row in NEW])
    assert status == 3
    assert "2026-05-02" in couple["notes"][0]


def test_a_furnace_over_five_degrees_off_gives_no_reading(verify):
    status, couple = verify([row.replace("33269,S,7308", "33155,S,7280") for row in NEW])
    assert (status, couple["values"][2]["emf_uv"]) == (3, None)


def test_a_supervisory_check(verify):
    header = "couple,stage,temperature_c,emf_uv,previous_uv,previous_date,hours_used,date"
    row = "K,supervisory,1000,41300,41290,2026-01-15,150,2026-07-20"
    status, couple = verify([row], header=header)
    assert (status, couple["due_date"]) == (0, "2026-10-15")
    assert verify([row.replace("41300", "41331")], header=header)[0] == 1
    assert "wrong unit" in verify([row.replace("41290", "41.29")], header=header)[1]
