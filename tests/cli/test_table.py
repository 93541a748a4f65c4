import csv
import gzip

import numpy as np
import openpyxl
import pytest
from scipy import stats

from noncentral._cli.lists import number_list

# The 5% points of the central F distribution, as in any book of tables.
CRITICAL = "table isf 0.05 --dfn 1,2 --dfd 10,inf --precision 3"


def test_text(run):
    assert run(CRITICAL).text.splitlines() == [
        "F isf at p = 0.05, nc1 = 0, nc2 = 0",
        "",
        "dfd  dfn=1  dfn=2",
        " 10   4.96   4.10",
        "inf   3.84   3.00",
    ]


def test_markdown(run):
    assert run(f"{CRITICAL} --format markdown --across dfd").text.splitlines()[2:] == [
        "| dfn | dfd=10 | dfd=inf |",
        "| --: | -----: | ------: |",
        "|   1 |   4.96 |    3.84 |",
        "|   2 |   4.10 |    3.00 |",
    ]


def test_latex(run):
    assert run(f"{CRITICAL} --format latex").text.splitlines()[1:] == [
        r"\begin{tabular}{rrr}",
        r"\hline",
        r" $\nu_2$ & $\nu_1 = 1$ & $\nu_1 = 2$ \\",
        r"\hline",
        r"    $10$ &      $4.96$ &      $4.10$ \\",
        r"$\infty$ &      $3.84$ &      $3.00$ \\",
        r"\hline",
        r"\end{tabular}",
    ]
    assert r"$1.0000 \times 10^{-8}$" in run("table cdf 1e-4 --a 2 --b 1 --format latex").text


@pytest.mark.parametrize("across", ["f", "dfn", "dfd", "nc1", "nc2"])
def test_every_cell_of_a_grid_belongs_to_its_labels(run, across):
    command = f"table cdf 0.5 2 --dfn 1:3 --dfd 5,9 --nc1 1,2,...,4 --format csv --across {across}"
    count = 0
    for row in csv.DictReader(run(command).text.splitlines()):
        for heading in (heading for heading in row if "=" in heading):
            given = row | dict([heading.split("=")])
            expected = stats.ncf.cdf(*(float(given[name]) for name in ("f", "dfn", "dfd", "nc1")))
            assert float(row[heading]) == pytest.approx(expected, rel=1e-10)
            count += 1
    assert count == 2 * 3 * 2 * 4


def test_a_single_list_runs_down_the_page(run):
    lines = run("table power 0.05 --dfn 3 --dfd 12 --nc1 5,15").text.splitlines()
    expected = stats.ncf.sf(stats.f.isf(0.05, 3, 12), 3, 12, [5, 15])
    assert lines[2].split() == ["nc1", "power"]
    np.testing.assert_allclose(np.loadtxt(lines[3:])[:, 1], expected, rtol=1e-4)


def test_the_ending_of_the_file_chooses_the_format(run, scratch):
    assert run("table cdf -inf --a 2 --b 1 -o t.CSV") == (0, b"", "")
    assert (scratch / "t.CSV").read_text() == "x,a,b,nc1,nc2,cdf\n-1e999,2,1,0,0,0.0\n"


def test_workbooks_and_compressed_files(run, scratch):
    for name in ("t.xlsx", "t.tsv.gz"):
        assert run(f"table cdf 0,1 --a 2 --b 1 -o {name}") == (0, b"", "")
    rows = [("x", "a", "b", "nc1", "nc2", "cdf"), (0, 2, 1, 0, 0, 0), (1, 2, 1, 0, 0, 1)]
    assert list(openpyxl.load_workbook("t.xlsx").active.values) == rows
    assert gzip.decompress((scratch / "t.tsv.gz").read_bytes()).endswith(b"1\t2\t1\t0\t0\t1.0\n")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("isf 0.025 --df 1:3 --family t", stats.t.isf(0.025, [1, 2, 3])),
        ("isf 0.025 --df 1:3 --family chi2", stats.chi2.isf(0.025, [1, 2, 3])),
        ("cdf -1 --df 4 --delta -1:1", stats.nct.cdf(-1, 4, [-1, 0, 1])),
        ("pdf 1:3 --df 4 --nc 2", stats.ncx2.pdf([1, 2, 3], 4, 2)),
        ("power 0.05 --df 4 --nc 1,9", stats.ncx2.sf(stats.chi2.isf(0.05, 4), 4, [1, 9])),
        (
            "power 0.05 --df 4 --delta -1,2 --alternative less",
            stats.nct.cdf(stats.t.ppf(0.05, 4), 4, [-1, 2]),
        ),
    ],
)
def test_t_and_chi_square(run, arguments, expected):
    lines = run(f"table {arguments} --format csv").text.splitlines()
    np.testing.assert_allclose(np.loadtxt(lines[1:], delimiter=",")[:, -1], expected, rtol=1e-9)


def test_an_oversized_table_is_refused_before_any_value_is_checked(run):
    assert run("table cdf 1:2000 --dfn -1:2000 --dfd 3").is_refusal("at most 1,000,000 cells")


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1:3,10,inf", [1, 2, 3, 10, np.inf]),
        ("0.1,0.2,...,0.5", [0.1, 0.2, 0.3, 0.4, 0.5]),
        ("9, 6, ..., 0, 1", [9, 6, 3, 0, 1]),
        ("1,2,...,2", [1, 2]),
        ("1,2,...,4,6,...,10", [1, 2, 3, 4, 6, 8, 10]),
    ],
)
def test_lists(text, numbers):
    assert number_list(text) == numbers


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("cdf 1 --dfn 1:2:9 --dfd 3", "ambiguous"),
        ("cdf 1 --dfn 1,3,...,8 --dfd 3", "never arrive at 8"),
        ("cdf 1 --dfn 1,1,...,8 --dfd 3", "never arrive"),
        ("cdf 1 --dfn 5:1 --dfd 3", "never arrive"),
        ("cdf 1 --dfn 1,...,8 --dfd 3", "two numbers before"),
        ("cdf 1 --dfn 1:inf --dfd 3", "cannot reach infinity"),
        ("cdf 1 --dfn 1:1e300 --dfd 3", "at most 100,000"),
        ("cdf 1:200 --dfn 1:200 --dfd 1:200", "at most 1,000,000 cells"),
        ("cdf 1 --dfn 0:3 --dfd 3", "dfn must be positive, got 0.0\n"),
        ("cdf 1 --dfn 1 --dfd 3 --across a", "--across must be one of"),
        ("power 0.05 --a 1 --b 3", "power needs --dfn"),
        ("cdf 1 --df 3", "--family t or --family chi2"),
        ("cdf 1 --df 3 --delta 1 --alternative less", "is for power"),
        ("cdf 1 --a 1 --b 1 -o t.pdf", "cannot write a .pdf"),
        ("cdf 1 --a 1 --b 1 -o t.xlsx --format latex", "to a workbook"),
        ("cdf 1 --a 1:20000 --b 1,2 -o t.xlsx", "16,384 columns"),
        ("", "FUNCTION"),
    ],
)
def test_refusals(run, arguments, cause):
    assert run(f"table {arguments}").is_refusal(cause)
