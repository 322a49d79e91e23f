"""The board's own records, through inspect, verify and report."""

import copy
from pathlib import Path

import pytest

from tccheck.records import read_records
from tcmath import certificate, comparison, jjg143, junction_nv
from tcmath.fixed import divide
from tcmath.sealed import seal

SAMPLE = Path(__file__).parents[2] / "samples" / "v1" / "records.txt"


def on_sound_evidence(record):
    """The sample's certificate had expired, its anneal was short, and its U of a change wide."""
    if "certificate_overdue" in record["flags"]:
        record["flags"].remove("certificate_overdue")
        record["certificate"]["due"] = "2027-11-30"
    for point in record["data"]["points"] if record["job"].startswith("jjg143") else ():
        point["u_change_nv"] = 4000
        if point["stage"] == "before_anneal" and "time" in point:
            point["time"] = point["time"].replace("T21", "T19")
    return record


RECORDS = [on_sound_evidence(each) for each in read_records(SAMPLE).records]


def first(job, **fields):
    found = (each for each in RECORDS if each["job"] == job and fields.items() <= each.items())
    return copy.deepcopy(next(found))


def of_job(*jobs):
    return [copy.deepcopy(each) for each in RECORDS if each["job"] in jobs]


@pytest.mark.parametrize(
    ("language", "disclaimers"),
    [
        ("en", ["no conformity to AMS2750", "no legal verification"]),
        ("zh", ["不声明符合 AMS2750", "不是法定计量检定"]),
    ],
)
@pytest.mark.parametrize("job", sorted({each["job"] for each in RECORDS}))
def test_every_kind_of_record_bears_out_the_board(run, tmp_path, job, language, disclaimers):
    record = first(job)
    status, result, err = run("report", RECORDS, "--records", record["number"], "--lang", language)
    assert (status, err) == (0, "")
    assert {each["verdict"] for each in result["records"]} == {record["result"]["verdict"]}
    html = (tmp_path / "records.html").read_text("utf-8")
    assert record["instrument"]["serial"] in html
    assert not record["certificate"] or record["certificate"]["serial"] in html
    assert [each in html for each in disclaimers] == [
        job in ("sat", "survey", "installed"),
        job.startswith("jjg"),
    ]


def test_flags_stand_in_the_report_and_no_date_is_made_up(run, tmp_path):
    record = first("sat") | {"time": None, "subject": "<b>"}
    record["flags"] = ["certificate_overdue", "clock_not_set", "from_a_later_release"]
    run("report", [record])
    html = (tmp_path / "records.html").read_text("utf-8")
    wanted = ["was OVERDUE", "unknown: the clock was not set", "from_a_later_release", "&lt;b&gt;"]
    assert [text for text in wanted if text not in html] == []


@pytest.mark.parametrize("job", ["spot", "coil", "sat", "installed"])
def test_raw_data_overrule_the_boards_verdict(run, job):
    record = first(job)
    assert record["result"]["verdict"] == "PASS"
    record["data"]["points"][0]["channels"][0]["emf_nv"] += 900_000
    status, result, err = run("report", [record])
    assert (status, result["records"][0]["verdict"]) == (3, "FAIL")
    assert "WARNING: Record" in err
    assert "verdict = PASS, and they give FAIL" in err


def test_a_coil_keeps_its_scope_and_rule_unless_others_are_given(run):
    record = first("coil") | {"rule": "GUARDED"}
    coil = run("inspect", [record])[1]["coils"][0]
    assert (coil["scope"], coil["rule"]) == ("factory", "GUARDED")
    coil = run("inspect", [record], "--scope", "type", "--rule", "simple")[1]["coils"][0]
    assert (coil["rule"], coil["verdict"]) == ("SIMPLE", "INCOMPLETE")


def test_a_sheet_adds_to_a_recorded_coil(run, tmp_path):
    sheet = tmp_path / "surface.csv"
    sheet.write_text("coil,type,diameter,grade,temp,emf_uv,surface\nNP-201,NP,1.0,I,,,bad\n")
    status, result, _ = run("inspect", [first("coil", subject="NP-201")], sheet)
    assert (status, len(result["coils"])) == (1, 1)


def test_a_second_inspection_hides_no_failure(run):
    failed, passed = first("coil"), first("coil") | {"number": 99}
    failed["data"]["surface"], failed["result"]["verdict"] = False, "FAIL"
    status, result, _ = run("inspect", [failed, passed, passed])
    assert (status, [each["verdict"] for each in result["coils"]]) == (1, ["FAIL", "PASS"])
    assert run("inspect", [failed, passed], "--records", "99")[0] == 0


def test_a_stability_record_joins_its_coil(run):
    def stability_items(test):
        coil = run("inspect", [test, first("coil", subject="N-102")])[1]["coils"][0]
        return [
            (item["verdict"], item["value"])
            for item in coil["items"]
            if item["item"] == "stability"
        ]

    test = first("stability")
    assert stability_items(test) == [("PASS", test["result"]["change_nv"] / 1000)]
    test["data"]["hourly_nv"][100] = test["result"]["e0_nv"] + 313_000
    assert stability_items(test) == [("FAIL", 313)]
    test["data"]["diameter_um"] = 3200
    assert stability_items(test) == []


def test_a_damaged_record_is_reported_and_keeps_a_delivery_from_passing(run):
    good = first("coil")
    records = [seal(first("coil", subject="N-102")).replace(b"N-102", b"N-103"), good]
    status, result, err = run("inspect", records)
    assert (status, result["coils"][0]["verdict"]) == (3, "PASS")
    assert "DAMAGED at line 1" in err
    assert run("report", records)[0] == 3
    assert run("inspect", records, "--records", good["number"])[0] == 0


def test_a_record_of_another_layout_gets_one_line(run):
    record = first("coil")
    del record["data"]["points"]
    for command in ("inspect", "report"):
        status, _, err = run(command, [record])
        assert (status, err.count("\n")) == (2, 1)


def as_todays_board_would(outcome):
    """The sample's tables rounded a few nV otherwise, so an exact check must redo its sums."""

    def corrected(record, t_mc, _, own_nv, reference_nv, own_cj_mc, reference_cj_mc):
        own_nv += junction_nv("K", own_cj_mc)
        reference_nv += junction_nv("S", reference_cj_mc)
        certified_nv = certificate.emf_nv(record["certificate"], t_mc)
        return comparison.corrected_nv("K", t_mc, own_nv, "S", reference_nv, certified_nv)

    points = []
    for record in of_job("jjg143"):
        (point,) = (p for p in record["data"]["points"] if p["couple"] == outcome["subject"])
        emfs_nv = [corrected(record, point["t_mc"], *visit) for visit in point["visits_nv"]]
        points.append(point | {"emf_nv": divide(sum(emfs_nv), len(emfs_nv))})
    return jjg143.verify(outcome["data"] | {"points": points})


def test_verify_joins_the_stages_as_the_board_did(run):
    _, result, err = run("verify", RECORDS)
    assert err == ""
    for couple, record in zip(result["couples"], of_job("jjg143_outcome"), strict=True):
        saved = record["result"]
        assert (couple["outcome"], couple["due_date"]) == (saved["outcome"], saved["due_date"])
        assert [each["emf_uv"] for each in couple["values"]] == [
            each["emf_nv"] / 1000 for each in as_todays_board_would(record)["values"]
        ]


def test_stages_alone_lack_what_is_keyed_in_and_a_sheet_can_give_it(run, tmp_path):
    sheet = tmp_path / "facts.csv"
    sheet.write_text("couple,stage,temp,emf_uv,appearance,diameter,length\nK-1,,,,ok,3.2,1200\n")
    assert run("verify", of_job("jjg143"))[1]["couples"][0]["verdict"] == "INCOMPLETE"
    assert run("verify", of_job("jjg143"), sheet)[1]["couples"][0]["outcome"] == "certificate"


def test_a_stage_taken_again_replaces_the_earlier(run):
    spoilt = first("jjg143") | {"number": 0}
    for visit in spoilt["data"]["points"][0]["visits_nv"]:
        visit[1] += 500_000
    couple = run("verify", [spoilt, *RECORDS])[1]["couples"][0]
    assert couple["values"] == run("verify", RECORDS)[1]["couples"][0]["values"]


def test_last_years_verification_completes_nothing(run):
    fresh = first("jjg143") | {"number": 99, "time": "2027-07-01T08:00:00"}
    fresh["data"]["verification"] += 1
    for point in fresh["data"]["points"]:
        point["time"] = fresh["time"]
    assert run("verify", [*RECORDS, fresh])[1]["couples"][0]["verdict"] == "INCOMPLETE"


def test_an_outcome_without_its_stages_says_so(run):
    _, result, _ = run("report", [first("jjg143_outcome")])
    assert result["records"][0]["verdict"] == "PASS"
    assert "could not be checked" in result["records"][0]["notes"][0]


def test_report_refuses_sheets_and_spares_files(tccheck, run, tmp_path):
    assert (
        "use inspect"
        in tccheck("report", Path(__file__).parents[3] / "examples" / "delivery.csv")[2]
    )
    assert run("report", RECORDS, "--records", "900")[0] == 2
    assert run("report", RECORDS, "--out", tmp_path / "records.txt", "--force")[0] == 2
    assert [run("report", RECORDS)[0] for _ in range(2)] == [0, 2]


@pytest.mark.parametrize(("command", "key"), [("inspect", "coils"), ("report", "records")])
def test_raw_data_altered_to_pass_give_no_pass(run, command, key):
    record = first("coil", subject="N-102")
    for point, uv in zip(record["data"]["points"], (40, 40, 150, 210), strict=True):
        point["channels"][0]["emf_nv"] -= uv * 1000
    status, result, _ = run(command, [record])
    assert (status, result[key][0]["verdict"]) == (3, "UNDECIDED")


def test_an_altered_furnace_check_is_no_pass(run):
    record = first("sat")
    record["data"]["limits"][0] = 9000
    assert run("report", [record])[1]["records"][0]["verdict"] == "UNDECIDED"


def test_an_altered_copy_does_not_stand_in_for_the_record(run):
    failed = first("coil")
    failed["data"]["surface"], failed["result"]["verdict"] = False, "FAIL"
    status, result, err = run("inspect", [first("coil"), failed])
    assert (status, [each["verdict"] for each in result["coils"]]) == (1, ["UNDECIDED", "FAIL"])
    assert "copies of record 4 DIFFER" in err


def test_records_that_are_not_there_are_named(run):
    assert "files: 5-6." in run("inspect", RECORDS[:4] + RECORDS[6:])[1]["notes"][0]
    assert run("inspect", RECORDS, "--records", "4,99")[0] == 2
    assert "of 1-5" in run("inspect", RECORDS[:4], "--records", "1-5")[1]["notes"][0]


def test_a_lost_retake_does_not_turn_a_notice_into_a_certificate(run):
    outcome = first("jjg143_outcome")
    outcome["data"]["points"][-1]["emf_nv"] += 30_000  # moved out, as taken again
    outcome["result"].update(verdict="FAIL", outcome="notice", due_date=None)
    couple = run("verify", [*of_job("jjg143"), outcome])[1]["couples"][0]
    assert (couple["verdict"], couple["outcome"]) == ("UNDECIDED", "none")


def test_no_certificate_while_a_record_is_damaged(run):
    records = [*RECORDS, b"00000000 {}\n"]
    assert run("verify", records)[1]["couples"][0]["outcome"] == "none"
    assert run("verify", records, "--records", "7-20")[1]["couples"][0]["outcome"] == "certificate"


def test_a_damaged_file_does_not_get_its_one_coils_badge(run, tmp_path):
    run("inspect", [first("coil"), b"00000000 {}\n"], "--report", tmp_path / "r.html")
    assert 'class="badge INCOMPLETE"' in (tmp_path / "r.html").read_text("utf-8")


def test_a_later_sitting_does_not_undo_a_notice(run):
    notice = first("jjg143_outcome")
    notice["data"]["appearance"] = False
    notice["result"].update(verdict="FAIL", outcome="notice", due_date=None)
    again = first("jjg143_outcome") | {"number": 99}
    again["data"]["verification"] += 1
    couple = run("verify", [*of_job("jjg143"), notice, again])[1]["couples"][0]
    assert couple["verdict"] == "UNDECIDED"
    assert "Record 20 gave this couple a notice" in " ".join(couple["notes"])


@pytest.mark.parametrize(("name", "is_named"), [("K-1", True), ("K-9", False)])
def test_a_certificate_names_the_same_couple_s_notice(run, tmp_path, name, is_named):
    notice = first("jjg143_outcome") | {"number": 99, "subject": name}
    notice["result"]["verdict"] = "FAIL"
    _, result, _ = run("report", [*RECORDS, notice], "--records", 20)
    assert result["records"][0]["verdict"] == "PASS"
    assert ("same name in record 99" in str(result)) == is_named


def test_verify_keeps_the_records_centre_unless_another_is_given(run):
    records = [*of_job("jjg143"), first("jjg143_outcome")]
    records[-1]["result"]["centre"] = "ITS90"
    assert run("verify", records)[1]["centre"] == "ITS90"
    assert run("verify", records, "--centre", "IPTS-68")[1]["centre"] == "IPTS68"
    assert run("verify", [*records, first("jjg143_outcome", subject="K-2")])[0] == 2


@pytest.mark.parametrize("diameter_um", [1000, 3200])
def test_a_failed_stability_test_is_not_lost_to_an_edit_or_a_slip(run, diameter_um):
    test = first("stability")
    test["data"].update(coil="NP-201", diameter_um=diameter_um)
    test["result"]["verdict"] = "FAIL"
    assert run("inspect", [first("coil"), test])[1]["coils"][0]["verdict"] == "UNDECIDED"


@pytest.mark.parametrize(("off_nv", "status"), [(50, 0), (200, 3)])
def test_another_releases_rounding_is_no_alteration(run, off_nv, status):
    record = first("coil")
    record["data"]["points"][0]["emf_nv"] += off_nv
    assert run("inspect", [record])[0] == status
