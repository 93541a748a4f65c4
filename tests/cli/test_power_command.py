import pytest
from scipy import stats


def test_power(run):
    command = "power --dfn 3 --dfd 12 --nc1 15"
    expected = stats.ncf.sf(stats.f.isf(0.01, 3, 12), 3, 12, 15)
    assert run(f"{command} --alpha 0.01").numbers == pytest.approx([expected], rel=1e-9)
    under_the_null = run(f"{command} --nc2 4 --null-nc1 15 --null-nc2 4 --json")
    assert under_the_null.record["value"] == pytest.approx(0.05, rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--delta -2", stats.ncf.sf(stats.f.isf(0.05, 1, 9), 1, 9, 4)),
        ("--delta 2 --alternative greater", stats.nct.sf(stats.t.isf(0.05, 9), 9, 2)),
        ("--delta 2 --alternative less", stats.nct.cdf(stats.t.ppf(0.05, 9), 9, 2)),
        ("--delta -1 --null-delta -1 --alternative less --nc2 3 --null-nc2 3", 0.05),
        ("--nc 12 --alpha 0.01", stats.ncx2.sf(stats.chi2.isf(0.01, 9), 9, 12)),
        ("--nc 12 --null-nc 12", 0.05),
    ],
)
def test_power_of_t_and_chi_square(run, arguments, expected):
    assert run(f"power --df 9 {arguments}").numbers == pytest.approx([expected], rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "power_at"),
    [
        ("--dfn 3 --dfd 12", lambda nc1: stats.ncf.sf(stats.f.isf(0.05, 3, 12), 3, 12, nc1)),
        (
            "--df 2 --family chi2 --alpha 1e-6",
            lambda nc: stats.ncx2.sf(stats.chi2.isf(1e-6, 2), 2, nc),
        ),
        ("--df 2 --null-nc 5", lambda nc: stats.ncx2.sf(stats.ncx2.isf(0.05, 2, 5), 2, nc)),
        ("--df 9 --family t", lambda delta: stats.ncf.sf(stats.f.isf(0.05, 1, 9), 1, 9, delta**2)),
        (
            "--df 9 --null-delta 1 --alternative less",
            lambda delta: stats.nct.cdf(stats.nct.ppf(0.05, 9, 1), 9, delta),
        ),
    ],
)
def test_the_noncentrality_for_a_power(run, arguments, power_at):
    (found,) = run(f"power {arguments} --power 0.9").numbers
    assert power_at(found) == pytest.approx(0.9, rel=1e-10)


def test_solving_allows_for_an_effect_in_the_error_term(run):
    test = "power --dfn 3 --dfd 12 --nc2 10 --null-nc2 4"
    (power,) = run(f"{test} --nc1 15").numbers
    record = run(f"{test} --power {power} --json").record
    assert (record["function"], record["value"]) == ("nc1", pytest.approx(15, rel=1e-12))


def test_the_test_is_named(run):
    assert (
        "two-sided t test with df = 9, delta = 2, alpha = 0.05"
        in run("power --df 9 --delta 2").errors
    )
    assert "chi-square test" in run("power --df 9 --nc 2").errors


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("power --df 3 --family t", "--delta must be given"),
        ("power --df 3 --nc 2 --alternative less", "one tail"),
        ("power --df 3 --nc 2 --null-nc1 1", "--null-nc1 belongs to F"),
        ("power --dfn 3 --dfd 12", "--nc1 must be given"),
        ("power --dfn 3 --dfd 12 --nc1 1 --alpha 5", "alpha must be"),
        ("power --dfn 3 --dfd 12 --nc1 1 --power 0.9", "either --nc1 or --power"),
        ("power --dfn 3 --dfd 12 --power 0.01", "at least 0.05"),
        ("power --dfn 3 --dfd 12 --power 90", "power must be strictly between"),
        ("power --dfn inf --dfd 12 --power 0.9", "cannot be computed"),
        ("power --df 3 --power 0.9", "--family t or --family chi2"),
        ("power --df 0 --family chi2 --power 0.9", "df must be positive"),
    ],
)
def test_refusals(run, command, cause):
    assert run(command).is_refusal(cause)
