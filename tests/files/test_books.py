import datetime
import zipfile

import docx
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from webon.errors import WebonError
from webon.files.pages import read_pages
from webon.files.table import open_table

HEADER = ["序号", "单位名称"]
SHEETS = {
    "北方": [["伙伴名单"], HEADER, [1, "云溪大学"]],
    "南方": [HEADER, [2, "青禾\n医院"]],
    "简称": [HEADER, [3, "青岚"]],
}


def as_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)


def as_xls(path, sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                is_date = isinstance(value, datetime.date)
                sheet.write(y, x, value, xlwt.easyxf(num_format_str="yyyy-mm-dd" if is_date else "General"))
    book.save(path)


def as_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=title))
        for row in rows:
            sheet.addElement(cells := table.TableRow())
            for value in row:
                cells.addElement(cell := table.TableCell(valuetype="string"))
                for line in str(value).split("\n"):
                    cell.addElement(text.P(text=line))
        sheet.addElement(filler := table.TableRow(numberrowsrepeated=1_048_000))
        filler.addElement(table.TableCell(numbercolumnsrepeated=1024))
    book.save(str(path))


def as_docx(path, sheets):
    document = docx.Document()
    for title, rows in sheets.items():
        document.add_paragraph(title)
        grid = document.add_table(len(rows), 2)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                grid.cell(y, x).text = str(value)
    document.save(path)


WRITERS = {".xlsx": as_xlsx, ".xls": as_xls, ".ods": as_ods, ".docx": as_docx}


def cells_in(path, **keywords):
    with open_table(path, **keywords) as read:
        return read.header, [row.cells for row in read.rows]


@pytest.mark.parametrize("suffix", WRITERS)
def test_sheets_with_one_header_are_one_table(tmp_path, suffix):
    WRITERS[suffix](path := tmp_path / f"list{suffix}", SHEETS)
    assert cells_in(path) == (HEADER, [["1", "云溪大学"], ["2", "青禾\n医院"], ["3", "青岚"]])
    assert cells_in(path, sheet="2")[1] == [["2", "青禾\n医院"]]
    assert "云溪大学" in next(read_pages([path])).text


@pytest.mark.parametrize("suffix", WRITERS)
def test_sheets_with_different_headers_need_a_choice(tmp_path, suffix):
    WRITERS[suffix](
        path := tmp_path / f"list{suffix}", {**SHEETS, "其他": [["客户名称", "城市"], ["白石银行", "杭州"]]}
    )
    with pytest.raises(WebonError, match="different headers; choose with --sheet"):
        cells_in(path)


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_cut_file_is_explained(tmp_path, suffix):
    WRITERS[suffix](path := tmp_path / f"list{suffix}", SHEETS)
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(WebonError, match=f"not a readable {suffix}"):
        cells_in(path)


def test_an_old_workbook_keeps_numbers_and_dates(tmp_path):
    day = datetime.date(2024, 1, 2)
    as_xls(tmp_path / "list.xls", {"a": [[], [*HEADER, "日期"], [7, "云溪大学", day]]})
    with open_table(tmp_path / "list.xls") as read:
        assert [(row.line, row.values) for row in read.rows] == [(3, [7, "云溪大学", day])]


@pytest.mark.parametrize("name", ["list.md", "list.txt"])
def test_a_markdown_table_among_prose(saved, name):
    content = "# 伙伴\n\n说明，见下表。\n\n| 序号 | 单位名称 |\n|--:|:---|\n"
    content += "| 1 | **云溪大学** |\n| a\\|b | 青禾医院\n\n完。\n"
    assert cells_in(saved(content, name)) == (HEADER, [["1", "**云溪大学**"], ["a|b", "青禾医院"]])


def test_a_markdown_row_with_undecodable_bytes_has_that_as_its_problem(saved):
    content = "| 单位名称 |\n|---|\n| 云溪大学 |\n| 青禾".encode() + b"\xff" + "医院 |\n".encode()
    with open_table(saved(content, "list.md")) as read:
        sound, damaged = read.rows
    assert (sound.problem, damaged.cells) == ("", ["青禾\ufffd医院"])
    assert "not valid utf-8" in damaged.problem


def test_a_workbooks_escapes_never_give_half_a_character(tmp_path):
    rows = [HEADER, [1, "_xD842__xDFB7_祥医院"], [2, "青禾_xD842_医院"]]
    as_xlsx(path := tmp_path / "list.xlsx", {"a": rows})
    assert cells_in(path)[1] == [["1", "𠮷祥医院"], ["2", "青禾\ufffd医院"]]


def test_a_word_document_needs_a_table(tmp_path):
    docx.Document().save(tmp_path / "list.docx")
    with pytest.raises(WebonError, match="has no table"):
        cells_in(tmp_path / "list.docx")


def test_formatted_empty_rows_change_neither_cells_nor_line_numbers(tmp_path):
    as_xlsx(tmp_path / "plain.xlsx", {"a": [HEADER, [1, "云溪大学"]]})
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="0"/><c r="B{n}" s="0"></c></row>' for n in range(3, 60_000))
    last = (
        '<row r="60000"><c r="A60000" s="0"/><c r="B60000" t="inlineStr"><is><t>青禾医院</t></is></c></row>'
    )
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "list.xlsx", "w") as padded,
    ):
        for name in plain.namelist():
            padded.writestr(
                name, plain.read(name).replace(b"</sheetData>", f"{empty}{last}</sheetData>".encode())
            )
    with open_table(tmp_path / "list.xlsx") as read:
        assert [(row.line, row.cells) for row in read.rows] == [
            (2, ["1", "云溪大学"]),
            (60_000, ["", "青禾医院"]),
        ]


@pytest.mark.parametrize("heading", ["Partners", "org_name_zh", "Affiliation (official)"])
def test_a_latin_heading_over_one_column(saved, heading):
    assert cells_in(saved(f"{heading}\n云溪大学\n青禾医院\n")) == ([heading], [["云溪大学"], ["青禾医院"]])
