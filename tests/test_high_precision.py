import csv
import math
import re

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import check_reference
import contour_integral
import reference
from closed_forms import t_with_two_degrees
from high_precision import evaluate, nearest_quantile
from noncentral import certified
from noncentral.certified._ratio import Event, Side

INF = math.inf


def write_tables(directory, *tables, names=("values.csv", "hard-cases.csv")):
    for name, rows in zip(names, tables, strict=True):
        with (directory / name).open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    return ["--data", str(directory)]


def test_a_sample_of_the_table_and_every_hard_case(tmp_path, capsys):
    options = write_tables(tmp_path, reference.rows()[::4], reference.read_table("hard-cases.csv"))
    assert check_reference.main(options) == 0
    assert "350 rows, 0 wrong" in capsys.readouterr().out


def test_a_sample_of_the_tables_of_t_and_chi_square(tmp_path, capsys):
    names = "t-values.csv", "chi2-values.csv", "t-chi2-hard-cases.csv"
    t, chi2, hard_cases = map(reference.read_table, names)
    options = write_tables(tmp_path, t[::4], chi2[::8], hard_cases, names=names)
    assert check_reference.main(options) == 0
    assert re.findall(r"(\d+) rows, 0 wrong", capsys.readouterr().out) == ["180", "90", "32"]


def test_a_directory_without_tables_is_an_error(tmp_path):
    with pytest.raises(SystemExit, match="2"):
        check_reference.main(["--data", str(tmp_path)])


def test_wrong_last_digits_are_reported_and_rewritten(tmp_path, capsys):
    value, hard_case = reference.rows()[0], reference.read_table("hard-cases.csv")[1]
    assert value["sf"].endswith("84")
    wrong = (
        [value | {"sf": value["sf"][:-1] + "6"}],
        [hard_case | {"expected": "0.800483430287062"}],
    )
    options = write_tables(tmp_path, *wrong)
    assert check_reference.main(options) == 1
    report = capsys.readouterr().out
    assert f"values.csv:2: sf is {value['sf']}" in report
    assert f"hard-cases.csv:2: expected is {hard_case['expected']}" in report

    assert check_reference.main([*options, "--write"]) == 0
    for name, row in (("values.csv", value), ("hard-cases.csv", hard_case)):
        assert (tmp_path / name).read_text().splitlines()[1] == ",".join(row.values())


def assert_close(values, truths):
    for value, truth in zip(values, truths, strict=False):
        assert value.overlaps(truth)
        assert value.rel_accuracy_bits() > 22 * math.log2(10)


def powers(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@given(
    st.floats(-30, 30),
    powers(-7, 4.5),
    powers(-7, 4.5) | st.just(INF),
    powers(4, 4.5),
    st.just(0) | powers(-7, 4.5),
)
def test_the_integral_agrees_with_the_proved_sums(widths, dfn, dfd, nc1, nc2):
    width = min(0.2, math.sqrt(2 / (dfn + nc1) + 2 / (dfd + nc2)))
    arguments = (1 + nc1 / dfn) / (1 + nc2 / dfd) * math.exp(widths * width), dfn, dfd, nc1, nc2
    proved = (certified.dncf_cdf, certified.dncf_sf, certified.dncf_pdf)
    assert_close(evaluate("f", *arguments), [f(*arguments, digits=35) for f in proved])


@pytest.mark.parametrize(
    ("x", "a", "nc1"), [(0.5, 1e-7, 1e12), (1 - 2**-45, 1e12, 1e13), (0.75, 1e300, 1e200)]
)
def test_closed_form_far_past_the_proved_limits(x, a, nc1):
    with ctx.workprec(2000):
        logcdf = a * arb(x).log() + nc1 * (arb(x) - 1) / 2
        cdf = logcdf.exp()
        pdf = cdf * (arb(a) / x + nc1 / 2)
        truths = cdf, 1 - cdf, pdf, logcdf, (-cdf).log1p(), pdf.log()
    assert_close(evaluate("beta", x, a, 1, nc1, 0), truths)


@settings(max_examples=20)
@given(st.floats(-8, 8), powers(-7, 4), st.floats(-12, 12), powers(4, 4.3))
def test_the_integrals_for_t_agree_with_the_two_series(numerator, df, delta, nc2):
    arguments = numerator / math.sqrt(1 + nc2 / df), df, delta, nc2
    proved = (certified.dnct_cdf, certified.dnct_sf, certified.dnct_pdf)
    assert_close(evaluate("t", *arguments), [f(*arguments, digits=30) for f in proved])


@pytest.mark.parametrize("t", [-1e308, -3e5, -5e-324, 0, 1e-200, 7e5, 1e308])
@pytest.mark.parametrize("delta", [-1e6, 1e6, 0.5, 0])
def test_t_with_two_degrees_of_freedom_far_past_the_proved_limits(t, delta):
    with ctx.workprec(8000):
        cdf, sf, pdf = t_with_two_degrees(arb(t), arb(delta))
    assert_close(evaluate("t", t, 2, delta, 0), (cdf, sf, pdf))


@pytest.mark.parametrize("x", [5e-324, 1e12 - 3e6, 1e12 + 7e7, 1e308])
def test_chi_square_with_one_degree_of_freedom_far_past_the_proved_limits(x):
    with ctx.workprec(3000):
        ends = [(arb(x).sqrt() + mean) / arb(2).sqrt() for mean in (-(10**6), 10**6)]
        sf = (ends[0].erfc() + ends[1].erfc()) / 2
        cdf = ((-ends[0]).erfc() - ends[1].erfc()) / 2
        pdf = sum((-end * end).exp() for end in ends) / (8 * arb.pi() * x).sqrt()
    assert_close(evaluate("chi2", x, 1, 1e12), (cdf, sf, pdf))


def test_t_with_infinite_degrees_of_freedom_is_normal():
    with ctx.workprec(300):
        cdf, pdf = arb(2).sqrt().erfc() / 2, arb(-2).exp() / (2 * arb.pi()).sqrt()
        assert_close(evaluate("t", 1e6 - 2, INF, 1e6, 1e12), (cdf, 1 - cdf, pdf))


def test_an_infinite_numerator():
    with ctx.workprec(300):
        assert_close(evaluate("f", 0.25, INF, 2, 9, 0), [arb(-4).exp(), -arb(-4).expm1()])


def test_ends_and_a_log_density_of_zero():
    assert [float(v) for v in evaluate("beta", 0, 0.5, 1e20, 1, 1)] == [0, 1, INF, -INF, 0, INF]
    assert [float(v) for v in evaluate("f", 2, INF, INF, 1, 1)] == [1, 0, 0, 0, -INF, -INF]
    assert abs(evaluate("beta", 0.3, 1, 1, 0, 0).logpdf) < 1e-44


def test_nearest_quantile():
    assert nearest_quantile("beta", "cdf", 0.5, 2, 1, 0, 0) == math.sqrt(0.5)
    assert nearest_quantile("t", "cdf", 0.25, 1, 0, 0) == -1
    assert nearest_quantile("t", "cdf", 1e-9, 1e-3, 0, 0) == -INF
    assert nearest_quantile("f", "sf", 1e-9, 2, 1e-3, 0, 0) == INF
    assert nearest_quantile("f", "cdf", 1e-9, 1e-3, 2, 0, 0) == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ("gamma", 1, 1, 1, 0, 0),
        ("beta", 0.5, INF, 1, 0, 0),
        ("f", 1, 0, 1, 0, 0),
        ("f", 1, 1, 1, -1, 0),
        ("t", 1, 1, INF, 0),
        ("chi2", 1, INF, 0),
    ],
)
def test_invalid_arguments(arguments):
    with pytest.raises(ValueError, match="must be"):
        evaluate(*arguments)


def test_an_unconverged_integral_raises(monkeypatch):
    small = Side(fmpq(1, 100), fmpq(0))
    with pytest.raises(contour_integral.NotConverged, match="does not die out"):
        contour_integral.tail_and_density(Event(small, small, fmpq(1), fmpq(2)), 80)
    monkeypatch.setattr(contour_integral, "MAX_HALVINGS", 1)
    with pytest.raises(contour_integral.NotConverged, match="still disagree"):
        evaluate("f", 1, 1e9, 1e9, 1e3, 0)
