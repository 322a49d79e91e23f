"""Each kind of cell of ECMA-376, part 1, 18.3.1.4, in worksheets given as XML."""

import io
import zipfile

import openpyxl
import pytest

from tccheck import InputError
from tccheck.sheets.workbook import worksheets

NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
FORMATS = ("000", "yyyy-mm-dd", "[h]:mm", "0.00")  # styles 1 to 4
STRINGS = f"<sst {NAMESPACE}><si><t>N-1</t></si><si><r><t>he</t></r><r><t>ad</t></r></si></sst>"
STRINGS_TYPE = (
    '<Override PartName="/xl/sharedStrings.xml" ContentType='
    '"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/>'
)


@pytest.fixture
def read(tmp_path):
    def read(rows_xml, closing="</sheetData></worksheet>"):
        book, frame, path = openpyxl.Workbook(), io.BytesIO(), tmp_path / "sheet.xlsx"
        for column, shown in enumerate(FORMATS, 1):
            book.active.cell(1, column, 1).number_format = shown
        book.save(frame)
        with zipfile.ZipFile(frame) as source, zipfile.ZipFile(path, "w") as target:
            parts = {name: source.read(name).decode() for name in source.namelist()}
            types = parts["[Content_Types].xml"]
            parts["[Content_Types].xml"] = types.replace("</Types>", STRINGS_TYPE + "</Types>")
            parts["xl/sharedStrings.xml"] = STRINGS
            parts["xl/worksheets/sheet1.xml"] = (
                f'<worksheet {NAMESPACE}><dimension ref="A1"/><sheetData>{rows_xml}{closing}'
            )
            for name, text in parts.items():
                target.writestr(name, text)
        return [row for _, rows in worksheets(path, None, True) for row in rows]

    return read


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("<c><v>28455</v></c>", "28455"),
        ("<c><v>28.454999999999998</v></c>", "28.455"),
        ('<c s="4"><v>2.8455E-2</v></c>', "0.028455"),
        ('<c s="1"><v>7</v></c>', "007"),
        ('<c s="2"><v>45292</v></c>', "2024-01-01"),
        ('<c s="2"><v>45292.5</v></c>', "2024-01-01 12:00:00"),
        ('<c s="2"><v>1E9</v></c>', "#VALUE!"),
        ('<c s="3"><v>0.25</v></c>', "6:00:00"),
        ('<c t="d"><v>2024-01-01T08:30:00</v></c>', "2024-01-01 08:30:00"),
        ('<c t="b"><v>0</v></c>', "False"),
        ('<c t="e"><f>NA()</f><v>#N/A</v></c>', "#N/A"),
        ("<c><f>1+2</f><v>3</v></c>", "3"),
        ('<c t="str"><f>"I"</f><v>I</v></c>', "I"),
        ('<c t="s"><v>0</v></c>', "N-1"),
        ('<c t="s"><v>1</v></c>', "head"),
        ('<c t="inlineStr"><is><r><t>ta</t></r><r><t>il</t></r></is></c>', "tail"),
        ('<c t="inlineStr"><is><t>头</t><rPh><t>tou</t></rPh></is></c>', "头"),
        ('<c s="4"/>', ""),
    ],
)
def test_a_cell_reads_as_its_text(read, cell, text):
    assert read(f"<row>{cell}</row>") == [(1, [text])]


def test_what_is_left_out_keeps_its_place(read):
    rows = '<row r="2"><c r="C2"><v>1</v></c><c><v>2</v></c><c r="AA2"><v>3</v></c></row><row/>'
    assert read(rows) == [(1, []), (2, ["", "", "1", "2", *[""] * 22, "3"]), (3, [])]


def test_no_row_is_lost_between_chunks(read):
    rows = "".join(f"<row><c><v>{n}</v></c><c><v>{-n}</v></c></row>" for n in range(1, 9001))
    assert read(rows) == [(n, [str(n), str(-n)]) for n in range(1, 9001)]


@pytest.mark.parametrize(
    "damage",
    [
        ('<row r="2"/><row r="1"/>',),
        ('<row r="2000000"/>',),
        ('<row><c r="B1"/><c r="A1"/></row>',),
        ('<row><c t="s"><v>9</v></c></row>',),
        ("<row><c><v>1</v></c></row>", ""),
    ],
)
def test_a_damaged_worksheet_is_refused(read, damage):
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(*damage)
