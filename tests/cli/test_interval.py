import pytest
from scipy import stats


@pytest.mark.parametrize(
    ("arguments", "cdf"),
    [
        ("eta2 4.3 --dfn 2 --dfd 57", lambda e: stats.ncf.cdf(4.3, 2, 57, 60 * e / (1 - e))),
        ("nc1 4.3 --dfn 2 --dfd 57", lambda nc1: stats.ncf.cdf(4.3, 2, 57, nc1)),
        ("d -2.5 --n1 20 --n2 30", lambda d: stats.nct.cdf(-2.5, 48, d * 12**0.5)),
        ("d 2.5 --n1 16", lambda d: stats.nct.cdf(2.5, 15, 4 * d)),
        ("delta -2.5 --df 42", lambda delta: stats.nct.cdf(-2.5, 42, delta)),
        ("nc 18.3 --df 5", lambda nc: stats.ncx2.cdf(18.3, 5, nc)),
    ],
)
def test_each_end_leaves_its_share_in_one_tail(run, arguments, cdf):
    both = run(f"interval {arguments} --confidence 0.9 --json").record
    assert [cdf(both["low"]), cdf(both["high"])] == pytest.approx([0.95, 0.05], rel=1e-9)
    for alternative, end in (("greater", "low"), ("less", "high")):
        one = run(f"interval {arguments} --alternative {alternative} --json").record
        assert one[end] == pytest.approx(both[end], rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        # The sample's eta squared is 8.6 / 65.6, and the ends are 0.0130441660 and 0.2514279102.
        (
            "eta2 4.3 --dfn 2 --dfd 57 --confidence 0.9",
            "eta2 = 0.131098, 90% CI [0.0130442, 0.251428]",
        ),
        # With infinite degrees of freedom, delta is t give or take a normal quantile.
        ("delta -2 --df inf", "delta: 95% CI [-3.95996, -0.040036]"),
        ("delta 2 --df inf --alternative greater", "delta: one-sided 95% CI [0.355146, inf]"),
        ("delta 1e6 --df inf", "delta: 95% CI [999998.04, 1000001.96]"),
        ("d 0 --n1 8 --n2 8", "d = 0, 95% CI [-0.979982, 0.979982]"),
        ("eta2 0 --dfn 1e9 --dfd 1e-320", "eta2 = 0, 95% CI [0, 0]"),
        ("nc1 0 --dfn 2 --dfd 57", "nc1: 95% CI [0, 0]"),
    ],
)
def test_the_sentence(run, arguments, sentence):
    assert run(f"interval {arguments}").text == f"{sentence}\n"


@pytest.mark.parametrize(
    "command", ["eta2 9 --dfn 2 --dfd 9", "nc1 9 --dfn 2 --dfd 9", "delta 3 --df 9"]
)
def test_an_effect_in_the_error_term_raises_the_interval(run, command):
    plain, biased = (run(f"interval {command} --nc2 {nc2} --json").record for nc2 in (0, 5))
    assert biased["low"] > plain["low"]
    assert "estimate" not in biased


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give a quantity"),
        ("4.3 --dfn 2 --dfd 57", "give a quantity"),
        ("eta2 --dfn 2 --dfd 57", "Missing argument"),
        ("eta2 4.3 --dfn 2", "--dfd must be given"),
        ("eta2 -1 --dfn 2 --dfd 57", "f must be"),
        ("eta2 4.3 --dfn 2 --dfd 57 --confidence 90", "between 0 and 1"),
        ("d 2.5 --n2 20", "--n1 must be given"),
        ("d 2.5 --n1 1", "n1 must be"),
        ("nc 2.5 --df 3 --nc2 1", "--nc2"),
    ],
)
def test_refusals(run, arguments, cause):
    assert run(f"interval {arguments}").is_refusal(cause)
