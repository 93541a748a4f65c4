"""Workbooks, read and written."""

import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from scipy import stats

CALC = (Path(__file__).parent / "files" / "calc" / "workbook.xlsx").read_bytes()
GOOD = [["x", "a", "b"], [1, 2, 3]]


def save(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


def values(name, sheet=0, **options):
    return [list(row) for row in openpyxl.load_workbook(name, **options).worksheets[sheet].values]


def test_formulas_stay_formulas_with_their_values_and_text_stays_text(run, scratch):
    (scratch / "in.xlsx").write_bytes(CALC)
    assert run("batch in.xlsx --compute sf -o out.xlsx").status == 0
    for data_only in (False, True):
        before, after = (values(name, data_only=data_only) for name in ("in.xlsx", "out.xlsx"))
        assert [row[:-1] for row in after] == before
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [sheet[place].data_type for place in ("A3", "D3", "F3", "G3")] == ["s", "f", "s", "n"]
    assert sheet["G2"].value == "sf"
    assert sheet["G3"].value == pytest.approx(stats.f.sf(4.3, 2, 57), rel=1e-13)
    with zipfile.ZipFile("in.xlsx") as old, zipfile.ZipFile("out.xlsx") as new:
        changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert changed == ["xl/worksheets/sheet1.xml"]


def test_text_does_not_become_a_formula_in_csv(run):
    assert "\n007,4.3,2,57,0,'=1+1," in run("batch", CALC).text


def test_a_formula_without_a_saved_value_is_a_bad_row(run, scratch):
    save("in.xlsx", one=[["x", "a", "b", "nc1"], [1, 2, 3, "=1+1"], [1, 2, 3, 0]])
    outcome = run("batch in.xlsx")
    assert outcome[:2] == (1, b"x,a,b,nc1,cdf\n1,2,3,#UNSAVED,\n1,2,3,0,1.0\n")
    assert "no saved value, as in D2" in outcome.errors


@pytest.mark.parametrize("sheet", ["Data", "data", "2"])
def test_a_sheet_is_chosen_and_the_others_are_kept(run, scratch, sheet):
    save("in.xlsx", Notes=[["hello"]], Data=[["title"], [], *GOOD])
    assert run("batch in.xlsx").is_refusal("of the sheets 'Notes', 'Data' (--sheet)")
    assert run(f"batch in.xlsx --sheet {sheet}s").is_refusal("there is no sheet")
    assert run(f"batch in.xlsx --sheet {sheet} -o in.xlsx").status == 0
    assert values("in.xlsx") == [["hello"]]
    assert values("in.xlsx", 1)[2:] == [["x", "a", "b", "cdf"], [1, 2, 3, 1]]


def test_results_take_the_place_of_empty_cells_with_a_format(run, scratch):
    save("in.xlsx", one=GOOD)
    book = openpyxl.load_workbook("in.xlsx")
    for place in ("D2", "F2"):
        book.active[place].number_format = "0.00"
    book.save("in.xlsx")
    assert run("batch in.xlsx -o out.xlsx").status == 0
    assert [row[3] for row in values("out.xlsx")] == ["cdf", 1]


def test_a_new_workbook_has_numbers_and_texts(run, scratch):
    content = "id;x;a;b;n;note\n007;0,30000000000000004;1;1;12;=1+1\nb;NA;1;1;1,5;\n"
    assert run("batch -o out.xlsx", content).status == 1
    assert values("out.xlsx")[1:] == [
        ["007", 0.1 + 0.2, 1, 1, 12, "=1+1", pytest.approx(0.3, rel=1e-14)],
        ["b", "NA", 1, 1, 1.5, None, None],
    ]
    assert openpyxl.load_workbook("out.xlsx").active["F2"].data_type == "s"


@pytest.mark.parametrize(
    ("text", "cause"), [(b"caf\xe9", "give --encoding"), (b"a\x01", "control characters")]
)
def test_text_that_a_workbook_cannot_hold(run, scratch, text, cause):
    outcome = run("batch -o out.xlsx", b"x,a,b,n\n1,2,3," + text)
    assert (outcome.status, list(scratch.iterdir())) == (2, [])
    assert cause in outcome.errors


@pytest.mark.parametrize(
    ("limit", "size", "cause"),
    [
        ("workbooks.MOST_CELLS", 5, "5 cells"),
        ("workbooks.MOST_ROWS", 1, "1 rows"),
        ("batch.sheet.MOST_BYTES", 10_000, "more than the limit"),
    ],
)
def test_limits_on_reading(run, scratch, monkeypatch, limit, size, cause):
    save("in.xlsx", one=GOOD)
    monkeypatch.setattr(f"noncentral._cli.{limit}", size)
    assert run("batch in.xlsx").is_refusal(cause)


def test_limit_on_writing(run, scratch, monkeypatch):
    monkeypatch.setattr("noncentral._cli.workbooks.MOST_CELLS", 7)
    assert "limit of 7 cells" in run("batch -o out.xlsx", "x,a,b\n1,2,3\n").errors
    assert not list(scratch.iterdir())


def test_a_damaged_workbook(run):
    assert run("batch", CALC[:-100]).is_refusal("not a readable .xlsx workbook")


def test_without_openpyxl_the_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert run("batch", CALC).is_refusal("excel")
