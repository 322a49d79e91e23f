"""The desk obeys its own page and stays in its own folder. Other names are only ever headers."""

import http.client
from contextlib import closing
from urllib.parse import quote

import pytest

from tccheck import limits
from tccheck.desk.workspace import plain_name
from tests.helpers.desk import sample
from tests.helpers.micropython import ROOT

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def request(desk, path, body=None, headers=FORM):
    headers = {name: value.format(port=desk.server_port) for name, value in headers.items()}
    with closing(http.client.HTTPConnection(*desk.server_address, timeout=20)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode(), response.headers


def test_other_host_names_and_origins_are_refused(clerk):
    desk = clerk.desk
    assert desk.socket.getsockname()[0] == "127.0.0.1"
    for headers in (
        {"Host": "other.invalid:{port}"},
        {"Host": "other.invalid:{port}", "Origin": "http://other.invalid:{port}"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        for path in ("/", "/history.csv", "/static/desk.js", "/simulated/", "/nowhere"):
            for body in (None, "do=close"):
                answer = request(desk, path, body, FORM | headers)
                assert answer[:2] == (403, f"open the desk at {desk.url}")
    link = FORM | {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    status, _, headers = request(desk, "/", headers=link)
    assert (status, request(desk, "/", "do=close", link)[0]) == (200, 403)
    assert headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert not desk.office.closing.is_set()
    assert request(desk, "/", "do=close", FORM | {"Origin": "http://127.0.0.1:{port}"})[0] == 200
    assert desk.office.closing.wait(10)


def test_no_address_reaches_a_file_outside_the_folder(clerk, tmp_path):
    (tmp_path / "private.csv").write_text("private words")
    for start in ("/logs/", "/logs/logs/", "/reports/", "/files/", "/static/"):
        for name in ("../private.csv", "../../private.csv", str(tmp_path / "private.csv")):
            for written in (name, quote(name, safe="")):
                status, text, _ = request(clerk.desk, start + written)
                assert status != 200
                assert "private words" not in text


def test_a_dropped_file_stays_in_the_folder_whatever_its_name(clerk, tmp_path):
    for name in ("../../../out.csv", str(tmp_path / "out.csv"), "..", "长" * 300 + ".csv"):
        assert clerk.drop(name, b"a,b\n").status == 200
    assert [each.name for each in tmp_path.iterdir()] == ["desk"]
    assert len(list(clerk.space.dropped.glob("*/*"))) == 4
    names = map(plain_name, ("C:\\x\\..\\a:b.csv", "NUL.txt", "送检 单.xlsx "))
    assert list(names) == ["a_b.csv", "_NUL.txt", "送检 单.xlsx"]


def test_uploads_are_held_to_the_commands_limits(clerk, monkeypatch):
    form = {"Content-Type": "multipart/form-data; boundary=b"}
    for path, size in (("/files", limits.STREAMED), ("/set-up/certificates", limits.HELD)):
        declared = {"Content-Length": str(size.most_bytes + 1_000_000)}
        assert request(clerk.desk, path, "", form | declared)[:1] == (413,)
    assert not list(clerk.space.dropped.iterdir())
    monkeypatch.setattr(limits, "HELD", limits.Size(100, "100 bytes", 9, "9 rows"))
    page = clerk.drop("big.csv", (ROOT / "examples/delivery.csv").read_bytes())
    assert "big.csv is over the limit of 100 bytes" in page.error


@pytest.mark.parametrize("name", ["<b>x</b>\"'{{7*7}}", "=1+1"])
def test_names_with_markup_or_formulas_stay_text(clerk, name):
    (clerk.space.archives / "a").mkdir()
    line = sample(5, subject=name, data={"coil": name})
    (clerk.space.archives / "a/records.txt").write_bytes(line)
    clerk.space.update_history()
    key = clerk.space.history.select("SELECT key FROM originals")[0][0]
    listed = clerk.send("/history", "deliver", record=key, new_supplier=name)
    report = clerk.open(listed.link("record="))
    sheet = (ROOT / "examples/delivery.csv").read_text("utf-8")
    sheet = sheet.replace("N-101", '"' + name.replace('"', '""') + '"')
    for page in (
        listed,
        clerk.open("/"),
        clerk.open(listed.link("about=coil")),
        clerk.open(listed.link("about=supplier")),
        clerk.report(report),
        clerk.drop("a.csv", sheet.encode()),
    ):
        assert name in page.text
        assert "<b>x" not in page.html
    exported = clerk.open("/history.csv").html
    assert exported.count("'=1+1") == 2 * name.startswith("=")
