"""What `batch` computes, reports and writes."""

import csv
import io
import os
import re
import tracemalloc
from pathlib import Path

import pytest
from scipy import stats

import reference
from noncentral._tables.text.lines import LONGEST_LINE

GOOD = "x,a,b\n1,2,3\n"
GOOD_OUT = "x,a,b,cdf\n1,2,3,1.0\n"
BAD = "x,a,b\n1,-2,3\n1,2,3\n"
BAD_OUT = "x,a,b,cdf\n1,-2,3,\n1,2,3,1.0\n"


def table(outcome):
    return list(csv.DictReader(io.StringIO(outcome.text, newline="")))


@pytest.mark.parametrize(("family", "names"), [("f", "f,dfn,dfd"), ("beta", "x,a,b")])
def test_reference_values(run, family, names):
    rows = [row for row in reference.rows("everyday") if row["family"] == family][:10]
    lines = [",".join(row[name] for name in (*reference.ARGUMENTS, "cdf")) for row in rows]
    content = "\n".join([f"{names},nc1,nc2,p", *lines])
    found = table(run("batch --compute cdf,sf,pdf --compute logsf,ppf", content))
    assert len(found) == 10
    for row, result in zip(rows, found, strict=True):
        for name in ("cdf", "sf", "pdf", "logsf"):
            assert float(result[name]) == pytest.approx(float(row[name]), rel=1e-12, abs=0)
        assert float(result["ppf"]) == pytest.approx(float(row["x"]), rel=1e-9)


def test_a_series_adds_its_bounds(run):
    content = "f,dfn,dfd,nc1\n2,4,30,3\n2,4,inf,3\n2,4,30,1e9\n"
    outcome = run("batch --compute cdf,sf --method div1 --tol 1e-5", content)
    good, *refused = table(outcome)
    bounds = [float(good[f"sf_{name}"]) for name in ("lower", "upper")]
    assert bounds[0] < stats.ncf.sf(2, 4, 30, 3) < bounds[1]
    assert 0 < float(good["cdf_error_bound"]) < float(good["cdf_control_line"]) <= 1e-5
    assert [row["cdf"] + row["sf_upper"] for row in refused] == ["", ""]
    assert outcome.status == 1
    assert "line 3: dfd must be finite" in outcome.errors
    assert "line 4: " in outcome.errors


def test_the_source_of_each_parameter_is_said(run):
    outcome = run("batch --dfd 30", "f,df1,ncp,ncp_max,,\n2.5,4,3,5,7,\n")
    assert outcome.errors.splitlines() == [
        "noncentral: F distribution; columns used (first row): f = 2.5, dfn = 4 from 'df1', "
        "nc1 = 3 from 'ncp'; options: dfd = 30; defaulted: nc2 = 0; "
        "not used: 'ncp_max', column 5 (no heading); "
        "to leave out a non-centrality: --ignore ncp",
        "noncentral: warning: if 'ncp_max' means nc2, give --column nc2=ncp_max",
    ]


def test_the_row_that_is_shown_is_a_good_one_and_no_unused_column_is_left_out(run):
    extra = [f"c{count}" for count in range(30)]
    errors = run("batch", f"x,a,b,{','.join(extra)}\nNA,2,3\n0.5,2,3\n").errors
    assert "columns used (line 3): x = 0.5, a = 2, b = 3" in errors
    assert f"not used: {', '.join(map(repr, extra))}\n" in errors


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("1,2,3,NA", "column 'nc2': the value is missing ('NA')"),
        ("1,2,3,", "column 'nc2': the value is missing"),
        ("1,2", "columns 'b', 'nc2': the value is missing"),
        ("nan,2,3,0", "column 'x': the value is missing ('nan')"),
        ("#DIV/0!,2,3,0", "column 'x': '#DIV/0!' is not a number"),
        ("1,0,3,0", "column 'a': a must be positive and finite, got 0.0"),
        ("1,2,3,-1", "column 'nc2': nc2 must be finite and at least 0, got -1.0"),
        ("1,2,3,0,9", "column 5: the row has 5 cells, but the header has 4"),
        ('1,"2,3,0', "column 2: a quote is never closed"),
        ("x,a,b,nc2", "column 'x': 'x' is not a number"),
    ],
)
def test_a_bad_row_keeps_its_place(run, row, complaint):
    outcome = run("batch", f'title\nx,a,b,nc2\n"0\n",2,3,0\n{row}\n"1",2,3,0\n')
    outcome = outcome._replace(raw=outcome.raw.removeprefix(b"title\n"))
    assert [row["cdf"] for row in table(outcome)] == ["0.0", "", "1.0"]
    assert outcome.status == 1
    assert f"noncentral: line 5, {complaint}" in outcome.errors


def test_every_bad_row_among_many_is_found(run):
    shapes = [-1 if row % 97 == 5 else 1 for row in range(2000)]
    outcome = run("batch --x 1 --b 1", "\n".join(["a", *map(str, shapes)]))
    assert [row["cdf"] for row in table(outcome)] == ["1.0" if a > 0 else "" for a in shapes]
    assert list(map(int, re.findall(r"line (\d+)", outcome.errors))) == list(range(7, 2002, 97))


def test_a_bad_cell_spoils_only_the_results_that_need_it(run):
    outcome = run("batch --compute cdf,ppf", "x,p,a,b\n1,2,1,1\n")
    assert outcome[:2] == (1, b"x,p,a,b,cdf,ppf\n1,2,1,1,1.0,\n")


@pytest.mark.usefixtures("kernel_gives_up")
def test_a_nan_from_the_kernel_is_a_bad_row(run):
    outcome = run("batch", "f,dfn,dfd\n0,13,5\n0,4,5\n")
    assert outcome[:2] == (1, b"f,dfn,dfd,cdf\n0,13,5,\n0,4,5,0.0\n")
    assert "line 2: cdf cannot be computed" in outcome.errors


def test_an_existing_result_column_is_kept(run):
    assert run("batch", GOOD_OUT).text == "x,a,b,cdf,cdf_2\n1,2,3,1.0,1.0\n"


@pytest.mark.parametrize("text", ["007", "1e3", " =1+1", "'=1+1", '"=1+1"', "=1+1", '"a,=1+1"'])
def test_text_is_neither_altered_nor_exposed(run, text):
    assert run("batch", f"x,a,b,n\n1,2,3,{text}\n").text == f"x,a,b,n,cdf\n1,2,3,{text},1.0\n"


def test_minus_infinity_is_not_written_as_a_formula(run):
    assert table(run("batch --compute logcdf", "x,a,b\n0,2,3\n"))[0]["logcdf"] == "-1e999"


def test_closing_a_quote_frees_no_formula(run):
    outcome = run("batch", 'n,x,a,b\n"open,1,2,3\n=1+1,1,2,3\n')
    assert (outcome.status, outcome.text) == (2, "n,x,a,b,cdf\n")
    assert "line 2: a quote is never closed" in outcome.errors


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--compute mean", "--compute must be one of"),
        ("--compute pdf --method div1", "only cdf and sf"),
        ("--compute ppf", "no column for p"),
        ("--method div1 --tol 1e-30", "tol"),
        ("--tol 1e-3", "needs --method"),
        ("--a 2", "a is given twice"),
        ("--nc1 2 --column nc1=b", "nc1 is given twice"),
        ("--p 0.5", "no use for p"),
        ("--nc1 -1", "nc1 must be"),
        ("--a 1 --dfd 2", "one family"),
        ("--column nc1", "NAME=HEADING"),
        ("--column nc3=a", "NAME of --column"),
        ("--column nc1=effect", "no column 'effect'"),
        ("--encoding rot13", "not a known text encoding"),
        ("--decimal dot", "--decimal"),
        ("missing.csv", "missing.csv"),
        (".", "."),
        ("-o missing/out.csv", "missing/out.csv"),
        ("-o new/", "name of a file"),
    ],
)
def test_refusals(run, scratch, options, cause):
    assert run(f"batch {options}", GOOD).is_refusal(cause)
    assert not list(scratch.iterdir())


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_the_target_may_be_the_input(run, scratch):
    (scratch / "in.csv").write_text(GOOD)
    assert run("batch in.csv -o in.csv")[:2] == (0, b"")
    assert contents(scratch) == {"in.csv": GOOD_OUT}


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")
def test_the_target_keeps_its_mode_and_its_link(run, scratch):
    (scratch / "real.csv").touch(0o600)
    (scratch / "link.csv").symlink_to("real.csv")
    run("batch -o link.csv", GOOD)
    assert contents(scratch) == {"real.csv": GOOD_OUT, "link.csv": GOOD_OUT}
    assert (scratch / "real.csv").stat().st_mode & 0o777 == 0o600


def test_the_input_is_closed_before_it_is_replaced(run, scratch, monkeypatch):
    """Windows cannot replace a file that is open."""
    opened, replace = [], os.replace

    def keep(*arguments):
        opened.append(io.FileIO(arguments[0]))
        return opened[-1]

    def replace_if_closed(source, target):
        assert opened[0].closed
        replace(source, target)

    monkeypatch.setattr("noncentral._cli.batch.command.open", keep, raising=False)
    monkeypatch.setattr(Path, "replace", replace_if_closed)
    (scratch / "in.csv").write_text(GOOD)
    assert run("batch in.csv -o in.csv").status == 0
    assert contents(scratch) == {"in.csv": GOOD_OUT}


@pytest.mark.skipif(os.name != "posix" or os.getuid(), reason="only root can give a file away")
@pytest.mark.parametrize("may_change_owner", [True, False])
def test_the_target_keeps_its_owner(run, scratch, monkeypatch, may_change_owner):
    def forbid(*_):
        raise PermissionError

    target = scratch / "out.csv"
    target.write_text("earlier, and longer than the results")
    os.chown(target, 1234, 5678)
    if not may_change_owner:
        monkeypatch.setattr(os, "chown", forbid)
    assert run("batch -o out.csv", GOOD).status == 0
    assert contents(scratch) == {"out.csv": GOOD_OUT}
    assert (target.stat().st_uid, target.stat().st_gid) == (1234, 5678)


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_a_named_pipe_is_written_and_not_replaced(run, scratch):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        assert run("batch -o pipe", GOOD).status == 0
        assert pipe.read() == GOOD_OUT


def test_with_bad_rows_nothing_is_replaced_and_nothing_is_lost(run, scratch):
    (scratch / "in.csv").write_text(BAD)
    assert run("batch in.csv -o new.csv").status == 1
    assert "in.csv is unchanged" in run("batch in.csv -o in.csv").errors
    assert "in.partial-2.csv" in run("batch in.csv -o in.csv").errors
    written = dict.fromkeys(["new.csv", "in.partial.csv", "in.partial-2.csv"], BAD_OUT)
    assert contents(scratch) == {"in.csv": BAD, **written}


def test_a_late_failure_keeps_the_target(run, scratch):
    (scratch / "out.csv").write_text("earlier")
    content = "x,a,b,n\n" + f"1,2,3,{'n' * 1000}\n" * 3000 + "9" * (LONGEST_LINE + 1)
    outcome = run("batch -o out.csv", content)
    assert outcome.status == 2
    assert "line 3002 is longer than the limit of 1,000,000" in outcome.errors
    assert contents(scratch) == {"out.csv": "earlier"}


def test_a_line_at_the_limit_is_read(run):
    line = "1,2,3,".ljust(LONGEST_LINE, "n")
    assert run("batch", f"x,a,b,n\r\n{line}\r\n").text == f"x,a,b,n,cdf\r\n{line},1.0\r\n"


def test_too_many_columns_are_refused(run):
    assert run("batch", "x,a,b" + "," * 20_000).is_refusal("20,000 columns")


@pytest.mark.parametrize("first_row", ["", '1,2,3,"never closed\n'])
def test_memory_does_not_grow_with_the_file(run, scratch, first_row):
    peaks = []
    for rows in (3_000, 12_000):
        (scratch / "in.csv").write_text(f"x,a,b,n\n{first_row}" + f"1,2,3,{'n' * 2000}\n" * rows)
        tracemalloc.start()
        run(f"batch in.csv -o {rows}.csv")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert (scratch / f"{rows}.csv").read_text().count(",1.0\n") == rows
    assert peaks[1] < 1.2 * peaks[0]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_progress_bar_appears_only_on_a_terminal(run, scratch, monkeypatch):
    monkeypatch.setattr("noncentral._tables.text.records._ROWS_PER_BLOCK", 1)
    (scratch / "in.csv").write_text(GOOD + "1,2,3\n")
    assert re.search("100%.*2 rows", run("batch in.csv", errors=Terminal()).errors)
    assert "2 rows" in run("batch", GOOD + "1,2,3\n", errors=Terminal()).errors
    assert run("batch in.csv").errors.count("\n") == 1
