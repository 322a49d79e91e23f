"""The index says what the reports say, and is never more than a copy of the archives."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from tccheck.errors import InputError
from tccheck.history import notes, queries
from tccheck.history.dues import falling_due
from tccheck.history.entries import Due
from tccheck.history.index import History
from tccheck.history.queries import Search
from tests.helpers.desk import RECORDS, SAMPLES_SERIAL, sample
from tests.helpers.micropython import ROOT

NOTES = ROOT / "tests/samples/desk-v1/notes.json"


def archive(history, name, content):
    (history.folder / name).mkdir(parents=True, exist_ok=True)
    (history.folder / name / "records.txt").write_bytes(content)
    history.refresh()


def new_history(folder):
    return History(folder / "checkers", folder / "notes.json", folder / "index.sqlite")


def found(history, **asked):
    return [row["number"] for row in queries.search(history, Search(**asked), 100).rows]


def everything(history):
    return [
        sorted(map(tuple, history.select(f"SELECT * FROM {table}")), key=repr)
        for table in ("entries", "dues")
    ]


@pytest.fixture
def history(tmp_path):
    return new_history(tmp_path)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    history = new_history(tmp_path_factory.mktemp("history"))
    shutil.copy(NOTES, history.notes_path)
    archive(history, "a", RECORDS)
    other = {"serial": "OTHER"}
    archive(history, "b", sample(5, number=101, instrument=other, data={"coil": "镍铬-甲01"}))
    return history


def test_each_verdict_is_the_reports_and_not_the_one_that_was_saved(samples, tccheck, tmp_path):
    file = samples.folder / "a/records.txt"
    listing = json.loads(tccheck("report", file, "--json", "--out", tmp_path / "r.html")[1])
    reported = {each["number"]: each["verdict"] for each in listing["records"]}
    rows = queries.search(samples, Search(serial=SAMPLES_SERIAL), 100).rows
    assert reported.items() <= {row["number"]: row["verdict"] for row in rows}.items()
    assert b'"verdict":"PASS"' in sample(22).replace(b" ", b"")
    assert found(samples, about="furnace", verdict="UNDECIDED") == [24, 22]


@pytest.mark.parametrize(
    ("asked", "numbers"),
    [
        ({"text": "ｎ－102"}, [6, 5]),
        ({"text": "甲01"}, [101]),
        ({"text": "np-2 po-77"}, [4]),
        ({"text": "%"}, []),
        ({"text": "' OR 1 --"}, []),
        ({"lot": "l-26"}, [4]),
        ({"supplier": "合金"}, [4]),
        ({"about": "furnace", "text": "F-1"}, [22]),
        ({"about": "couple", "text": "tc"}, [23]),
        ({"verdict": "FAIL", "job": "coil"}, [101, 5]),
        ({"serial": "OTHER"}, [101]),
        ({"first_day": "2026-12-20", "last_day": "2026-12-20"}, [101, 5, 4, 3, 2]),
    ],
    ids=str,
)
def test_search(samples, asked, numbers):
    assert found(samples, **asked) == numbers


def test_a_point_is_no_pass_while_its_record_is_withheld(history):
    archive(history, "a", sample(4, certificate={"due": "2020-01-01"}))
    (row,) = queries.of_subject(history, "coil", "np-201", 9)
    assert (row["verdict"], row["withheld"]) == ("UNDECIDED", True)
    assert {each.verdict for each in queries.figures(row)} == {"UNDECIDED"}


def test_what_falls_due(samples, new_year):
    held = notes.read(NOTES)
    dues = falling_due(samples, held, [Due("certificate", "S-NEW", "2030-01-01")])
    assert Due("installed", "TC-1", "2027-01-27") in dues  # 30 days after its PASS
    assert Due("sat", "F-1", "2026-12-28") in dues  # at once: that check was no PASS
    assert dues[0][::2] == ("certificate", "2026-11-30")
    assert dues[-1].name == "S-NEW"
    # One calibration is dismissed; and K-1's certificate is withheld by today's rules.
    assert [due.name for due in dues if due.what in ("calibration", "couple")] == ["OTHER"]


def check(number, time, verdict, serial="A", name="TC-1"):
    """An installed couple's record. It passes, unless its certificate is overdue."""
    due = "2099-01-01" if verdict == "PASS" else "2000-01-01"
    changes = {"subject": name, "data": {"couple": name}, "instrument": {"serial": serial}}
    return sample(23, number=number, time=time, certificate={"due": due}, **changes)


PASSED = check(1, "2020-03-01T18:00:00+08:00", "PASS")


@pytest.mark.parametrize(
    ("archives", "date"),
    [
        ([PASSED], "2020-03-31"),
        ([PASSED + check(2, None, "NO")], "2020-03-01"),
        ([PASSED + check(2, None, "PASS")], "2020-03-31"),
        ([PASSED + check(2, "2019-03-02T08:00:00", "NO")], "2019-03-02"),
        ([PASSED + check(2, "2020-03-02T08:00:00", "NO", name="tc-1")], "2020-03-02"),
        ([check(1, None, "NO") + check(2, "2020-03-02T08:00:00", "PASS")], "2020-04-01"),
        ([check(1, None, "PASS")], "2027-01-01"),
        ([PASSED, check(1, "2020-03-01T12:00:00+00:00", "NO", "B")], "2020-03-01"),
        ([PASSED, check(1, "2020-03-01T09:00:00+00:00", "NO", "B")], "2020-03-31"),
        ([check(1, "2098-01-01", "PASS")], "2027-01-01"),
        ([check(1, "2098-01-01", "PASS") + check(2, None, "NO")], "2027-01-01"),
        ([PASSED, check(1, None, "NO", "B")], "2027-01-01"),
        ([check(1, "2098-01-01", "PASS"), check(1, "2020-03-02", "NO", "B")], "2020-03-02"),
        ([PASSED, check(2, "2019-01-01T08:00:00", "NO")], "2019-01-01"),
        (
            [PASSED, check(1, "2020-03-09", "NO", "B") + check(2, "2019-01-01", "NO", "B")],
            "2019-01-01",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_no_wrong_clock_puts_a_pass_after_a_later_check(history, new_year, archives, date):
    for name, content in enumerate(archives):
        archive(history, str(name), content)
    dues = falling_due(history, notes.Notes(intervals={"installed/TC-1": 30}))
    assert Due("installed", "TC-1", date) in dues


def furnace_check(number, set_point_c, limit_c, shown_c):
    """The furnace is at 1000.917 °C."""
    set_mc, limit_mc, shown_mc = set_point_c * 1000, limit_c * 1000, shown_c * 1000
    data = {"set_point_mc": set_mc, "limits": [limit_mc, limit_mc, 6000]}
    result = {"controller_mc": shown_mc, "limit_mc": limit_mc}
    result["difference_mc"] = shown_mc - 1_000_917
    result["verdict"] = "PASS" if abs(result["difference_mc"]) < limit_mc else "FAIL"
    changes = {"time": f"2026-12-0{number}T08:00:00", "certificate": {"due": "2099-01-01"}}
    return sample(22, number=number, flags=[], data=data, result=result, **changes)


@pytest.mark.parametrize(
    ("later", "dues"),
    [
        ([], {"F-1": "2026-12-01"}),
        ([(1000, 3, 1000)], {"F-1": "2027-01-01", "F-1 · 995 °C": "2026-12-01"}),
        ([(995, 9, 995)], {"F-1": "2027-01-01", "F-1 · 995 °C": "2026-12-01"}),
        ([(995, 3, 1000)], {"F-1": "2027-01-01"}),
        ([(995, 2, 1000), (1000, 3, 1000)], {"F-1": "2027-01-02"}),
    ],
)
def test_a_furnace_s_fail_stands_until_that_check_is_repeated(history, new_year, later, dues):
    checks = enumerate([(995, 3, 995), *later], 1)
    archive(history, "a", b"".join(furnace_check(number, *each) for number, each in checks))
    falling = falling_due(history, notes.Notes(intervals={"sat/F-1": 30}))
    assert {each.name: each.date for each in falling if each.what == "sat"} == dues


def test_two_pulls_of_one_checker_count_once(history):
    archive(history, "a", sample(3) + sample(4))
    archive(history, "b", sample(3) + sample(4) + sample(5))
    rows = queries.search(history, Search(), 9).rows
    assert [(row["archive"], row["number"]) for row in rows] == [("b", 5), ("b", 4), ("b", 3)]
    shutil.rmtree(history.folder / "b")
    history.refresh()
    assert found(history) == [4, 3]
    archive(history, "b", sample(4, certificate={"due": "2020-01-01"}))
    assert (found(history), found(history, verdict="PASS")) == ([4, 4, 3], [3])
    assert len(history.unlike_copies()) == 1


def test_a_survey_s_verdict_follows_its_rounds(history):
    shutil.copytree(ROOT / "tests/samples/survey", history.folder / "a")
    (rounds,) = history.folder.rglob("survey-0001.bin")
    whole, passes = rounds.read_bytes(), []
    damaged = whole[:-500] + whole[-499:]
    for content in (whole, damaged, None, damaged, whole):  # with none, the record's sums count
        rounds.write_bytes(content) if content else rounds.unlink()
        history.refresh()
        passes.append(1 in found(history, verdict="PASS"))
    assert passes == [True, False, True, False, True]


def test_an_index_of_another_release_is_made_again(history):
    archive(history, "a", sample(3))
    with closing(sqlite3.connect(history.index_path)) as index:
        index.executescript("CREATE TABLE records (x); DELETE FROM entries; PRAGMA user_version=1")
    history.refresh()
    assert found(history) == [3]


def test_an_index_that_grew_is_the_same_as_one_made_again(history):
    lines = RECORDS.splitlines(keepends=True)
    for count in (1, 12, 24):
        archive(history, "a", b"".join(lines[:count]))
    grown = everything(history)
    assert len(grown[0]) == 24
    for spoil in (history.index_path.unlink, lambda: history.index_path.write_bytes(b"x" * 4096)):
        spoil()
        history.refresh()
        assert everything(history) == grown


def test_the_index_follows_a_file_that_is_changed_or_removed(history):
    archive(history, "a", sample(3) + sample(4))
    assert found(history, verdict="PASS") == [4, 3]
    archive(history, "a", sample(3) + sample(4).replace(b"NP-201", b"NP-202") + sample(5))
    assert found(history) == [5, 3]
    assert [(each.code, each.fields["lines"]) for each in history.problems()] == [("damaged", "2")]
    shutil.rmtree(history.folder / "a")
    history.refresh()
    assert (found(history), history.problems()) == ([], [])


def test_an_altered_copy_takes_the_pass_from_both(history):
    archive(history, "a", sample(3))
    archive(history, "a", sample(3) + sample(3, rule="GUARDED"))
    assert (found(history), found(history, verdict="PASS")) == ([3, 3], [])


def test_records_of_unknown_kinds_and_odd_shapes_are_listed_as_such(history):
    unknown = sample(23, job="kiln", data={"furnace": "窑-1"}, subject="窑-1")
    archive(history, "a", sample(4, data={"points": 7}) + unknown)
    kiln, odd = queries.search(history, Search(), 9).rows
    assert (kiln["name"], kiln["about"], kiln["unchecked"]) == ("窑-1", "furnace", True)
    assert (odd["name"], odd["verdict"]) == ("NP-201", "UNREADABLE")


@pytest.mark.parametrize(
    "text",
    [
        "{",
        "[]",
        '{"format": "notes", "version": 2}',
        '{"format": "notes", "version": 1, "intervals": {"sat/F-1": "x"}}',
    ],
)
def test_notes_that_cannot_be_read_are_told_of_and_kept(history, text):
    history.notes_path.write_text(text)
    archive(history, "a", sample(3))
    assert found(history) == [3]
    assert "notes.json" in history.problems()[0]
    with pytest.raises(InputError), notes.editing(history.notes_path):
        pass
    assert history.notes_path.read_text() == text


@pytest.mark.parametrize(
    "file", sorted(ROOT.glob("tests/samples/*/records.txt")), ids=lambda path: path.parent.name
)
def test_every_kind_of_record_is_checked_and_found_by_its_name(history, file):
    shutil.copytree(file.parent, history.folder / "a")
    history.refresh()
    rows = queries.search(history, Search(), 100).rows
    assert len(rows) == len(file.read_bytes().splitlines())
    for row in rows:
        assert (row["verdict"] != "UNREADABLE", row["unchecked"]) == (True, False)
        assert row["number"] in found(history, text=row["name"], job=row["job"])
        assert row["about"] or row["job"] in ("spot", "calibration")
