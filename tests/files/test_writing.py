import csv
import datetime

import openpyxl
import pytest

from webon.errors import WebonError
from webon.files.atomic import atomic_text
from webon.files.sheets import unguarded, write_sheet
from webon.files.table import open_table

FORMULAS = ["=1+1", "+86 10", "-x", "@SUM(A1)", "＝1", "'=1"]


@pytest.mark.parametrize(("name", "separator"), [("out.csv", ","), ("out.tsv", "\t")])
def test_text_sheets_have_a_mark_and_no_formula(tmp_path, name, separator):
    write_sheet(tmp_path / name, ["=名称"], [[cell] for cell in (*FORMULAS, -5, 'a,\t\n"b')])
    assert (tmp_path / name).read_bytes().startswith(b"\xef\xbb\xbf'=")
    with (tmp_path / name).open(encoding="utf-8-sig", newline="") as stream:
        cells = [cell for [cell] in csv.reader(stream, delimiter=separator)][1:]
    assert cells == [*(f"'{cell}" for cell in FORMULAS), "-5", 'a,\t\n"b']
    assert [unguarded(cell) for cell in cells[: len(FORMULAS)]] == FORMULAS


def test_a_workbook_keeps_text_as_text_and_other_types_as_they_are(tmp_path):
    texts = [*FORMULAS, "#N/A", "007"]
    day = datetime.datetime(2024, 1, 2)
    write_sheet(tmp_path / "out.xlsx", ["名称"], [[*texts, "a\x01b", 10**18, 0.5, day]])
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [cell.value for cell in cells] == [*texts, "a\ufffdb", str(10**18), 0.5, day]
    assert {cell.data_type for cell in cells[: len(texts)]} == {"s"}


def test_text_that_resembles_an_excel_escape_survives(tmp_path):
    write_sheet(tmp_path / "out.xlsx", ["name"], [["云溪_x0041_"]])
    with open_table(tmp_path / "out.xlsx") as table:
        assert table.sample[0].cells == ["云溪_x0041_"]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(saved, tmp_path):
    path = saved("old")
    with pytest.raises(WebonError, match=r"cannot write .*No space"), atomic_text(path) as stream:
        stream.write("new" * 10_000)
        raise OSError(28, "No space left on device")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_write_keeps_links_and_permissions_and_clears_leftovers(saved, tmp_path):
    path, leftover = saved("old"), saved("half", ".list.txt.0123abcd.partial")
    path.chmod(0o640)
    (tmp_path / "link.txt").symlink_to(path)
    with atomic_text(tmp_path / "link.txt") as stream:
        stream.write("new")
    assert (path.read_text(), path.stat().st_mode & 0o777, leftover.exists()) == ("new", 0o640, False)


def test_overlapping_writers_do_not_disturb_each_other(saved):
    path = saved("old")
    with atomic_text(path) as first:
        first.write("first" * 10_000)
        with atomic_text(path) as second:
            second.write("second")
        assert path.read_text() == "second"
    assert path.read_text() == "first" * 10_000
