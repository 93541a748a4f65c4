import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

STUDIES = [
    ("t", "d", 0.5, 0.8, 128),
    ("t --alternative greater", "d", 0.5, 0.95, 176),
    ("t --paired --alternative less", "d", -0.5, 0.8, 27),
    ("anova --levels 3", "f", 0.25, 0.8, 159),
    ("regression --predictors 5", "f2", 0.15, 0.8, 92),
    ("repeated --measurements 4 --groups 2 --correlation 0.5", "f", 0.25, 0.95, 36),
    ("repeated --measurements 3", "eta2", 0.05, 0.8, 94),
    ("chi2 --df 5", "w", 0.3, 0.95, 220),
]


@pytest.mark.parametrize(("design", "unit", "effect", "power", "n"), STUDIES)
def test_each_of_the_three_questions(run, design, unit, effect, power, n):
    size = run(f"plan {design} --{unit} {effect} --power {power} --json").record
    assert (size["solved_for"], size["value"], size["n"]) == ("n", n, n)
    assert power <= size["power"] < power + 0.02
    reached = run(f"plan {design} --{unit} {effect} --n {n} --json").record
    assert (reached["solved_for"], reached["value"]) == ("power", size["power"])
    least = run(f"plan {design} --n {n} --power {size['power']} --unit {unit} --json").record
    assert (least["solved_for"], least["value"]) == (unit, pytest.approx(effect, rel=1e-9))


def test_extreme_critical_values(run):
    # With one degree of freedom t is Cauchy's variable, and F about its square.
    critical = run("plan t --paired --n 2 --d 1 --alpha 1e-300 --json").record["critical"]
    assert critical == pytest.approx(2 / (math.pi * 1e-300), rel=1e-14)
    record = run("plan anova --levels 3 --n 4 --f 1 --alpha 1e-300 --json").record
    assert record["critical"] == "Infinity"


def test_the_report(run):
    critical, delta = stats.t.isf(0.005, 142), 0.5 * (48 * 96 / 144) ** 0.5
    power = stats.ncf.sf(critical**2, 1, 142, delta**2)
    assert run("plan t --ratio 2 --d 0.5 --n 144 --alpha 0.01").text.splitlines() == [
        "design              two-sample t test, two-sided, groups in the ratio 1 : 2",
        "sample size         n = 144 in all, 48 and 96 in the two groups",
        "effect              d = 0.5",
        f"power               {power:g}",
        "level               alpha = 0.01",
        "degrees of freedom  142",
        f"non-centrality      delta = {delta:g}",
        f"critical value      t = {-critical:g} and {critical:g}",
    ]


def test_json_describes_the_whole_study(run):
    found = run("plan anova --levels 2x3 --term 0,1 --f 0.25 --n 120 --error-f 0.5 --json").record
    expected = {"n_per_group": 20, "dfn": 2, "dfd": 114, "nc1": 7.5, "nc2": 30, "levels": [2, 3]}
    assert {name: found[name] for name in expected} == expected
    assert found["critical"] == pytest.approx(stats.f.isf(0.05, 2, 114))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("anova --groups 3 --f 0.25 --n 100", "33.33 in each of 3 groups on average"),
        ("t --paired --d 0.5 --power 0.8", "n = 34 pairs"),
        ("t --paired --d 0.5 --n 34", "design              paired t test"),
        ("anova --levels 3 --f 10 --power 0.8", "above 0.999999"),
        (
            "anova --levels 2,3,4 --term 1 --f 1 --n 48",
            "A(2) x B(3) x C(4) ANOVA, main effect of B",
        ),
        ("anova --levels 3 --f 1 --n 30 --error-f 0.5", "nc1 = 30, nc2 = 7.5"),
        ("anova --levels 3 --n 4 --power 0.8 --alpha 1e-6 --unit eta2", "eta2 = 0.99999999"),
        ("t --d 0.123456789 --n 20", "d = 0.123456789"),
        ("t --ratio 2.37 --d 0.5 --power 0.8", "the groups are rounded"),
        ("regression --predictors 5 --tested 2 --f2 0.1 --n 1e9", "2 and 999999994"),
        ("regression --predictors 5 --n 92 --power 0.8", "f2 = 0.148"),
        ("repeated --measurements 3 --f 0.25 --n 20", "partial"),
        ("repeated --measurements 3 --f 0.25 --n 20 --correlation 0", "one measurement"),
    ],
)
def test_the_report_says_what_could_be_mistaken(run, arguments, words):
    assert words in run(f"plan {arguments}").text


@pytest.mark.parametrize(
    ("question", "mark"),
    [
        ("--d 0.5 --power 0.8", "n = 128"),
        ("--d 0.5 --n 128", "power = 0.8015 at n = 128"),
        ("--d 0 --n 3 --alpha 0.01", "power = 0.01 at n = 3"),
        ("--n 128 --power 0.8", "d = 0.4991"),
    ],
)
def test_the_plot_marks_the_answer(run, saved, question, mark):
    assert run(f"plan t {question} --plot a.png") == run(f"plan t {question}")
    assert [text.get_text() for text in saved[0].texts] == [mark]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give a design"),
        ("--d 0.5", "give a design"),
        ("t --d 0.5", "exactly two of"),
        ("t --d 0.5 --n 20 --tails 1", "--alternative"),
        ("regression --predictors 2 --r2 0.1 --n 20", "--eta2"),
        ("t --d 0.5 --n 20 --power 0.8", "exactly two of"),
        ("t --f 0.25 --power 0.8", "(--d), got --f"),
        ("anova --levels 3 --d 0.5 --power 0.8", "(--f, --f2, --eta2), got --d"),
        ("anova --levels 3 --f 0.25 --eta2 0.1 --n 30", "one effect"),
        ("anova --levels 3 --f 0.25 --n 30 --unit eta2", "--unit"),
        ("anova --f 0.25 --power 0.8", "--levels"),
        ("anova --levels 3 --groups 3 --f 0.25 --power 0.8", "given twice"),
        ("anova --levels 2,3 --f 0.25 --power 0.8", "--term 0"),
        ("anova --levels 2,3 --term 2 --f 0.25 --power 0.8", "term must"),
        ("t --d 0 --power 0.8", "no effect"),
        ("t --d -0.5 --power 0.8 --alternative greater", "wrong side"),
        ("t --d 0.5 --power 0.01", "greater than alpha"),
        ("t --d 0.5 --power 80", "between 0 and 1"),
        ("t --d 0.5 --n 20.5", "not a whole number"),
        ("t --d 0.5 --n inf", "not a whole number"),
        ("t --d 0.5 --n 1e300", "n must be"),
        (
            "anova --levels 3 --n 4 --power 0.8 --alpha 1e-20 --unit eta2",
            "detectable eta2, once rounded",
        ),
        ("t --d 0.5 --n 2", "n must be at least 3"),
        ("t --d 0.5 --n 20 --paired --samples 2", "--paired"),
        ("repeated --measurements 3 --correlation 0.5 --eta2 0.1 --n 20", "counted twice"),
        ("chi2 --df 2 --w 0.3 --n 20 --error-f 1", "no error term"),
        ("t --d 0.5 --n 20 --plot a.txt", "must end in"),
        ("t --d 0.5 --n 20 --plot missing/a.png", "missing/a.png"),
    ],
)
def test_refusals(run, scratch, arguments, cause):
    assert run(f"plan {arguments}").is_refusal(cause)
    assert not list(scratch.iterdir())


NUMBERS = st.sampled_from(
    [-0.5, 0, 1e-300, 1e-20, 1e-4, 0.05, 0.5, 0.8, 1 - 1e-9, 1, 2, 3, 7, 40, 1e9, 1e300, "inf"]
)


@settings(max_examples=150)
@given(
    study=st.sampled_from(STUDIES),
    known=st.sampled_from([("n", "power"), ("n", "{unit}"), ("{unit}", "power")]),
    values=st.tuples(NUMBERS, NUMBERS),
    alpha=st.sampled_from([0.05, 1e-20, 0.4]),
)
def test_any_question_gets_a_sound_answer_or_one_line(run, study, known, values, alpha):
    design, unit, *_ = study
    question = f"--{known[0]} {values[0]} --{known[1]} {values[1]}".format(unit=unit)
    outcome = run(f"plan {design} {question} --alpha {alpha} --json")
    if outcome.status:
        assert outcome.is_refusal("not a whole number" if "--n" in outcome.errors else " must be ")
    else:
        found = outcome.record
        assert (found["target_power"] or 0) * (1 - 1e-12) <= found["power"] <= 1


@pytest.mark.parametrize("ratio", [1, 2, 1 / 3, 1.5, 0.7, 1.37, 1.001, 1 / math.pi, 250.25])
def test_the_whole_groups_of_a_sample_size_have_the_power(run, ratio):
    found = run(f"plan t --ratio {ratio} --d 0.45 --power 0.8 --json").record
    n = found["n"]
    n1, n2 = found["n_per_group"] if ratio != 1 else [found["n_per_group"]] * 2
    assert (n1 + n2, n1 % 1) == (n, 0)
    assert abs(n1 - n / (1 + ratio)) < 1
    assert stats.ncf.sf(stats.f.isf(0.05, 1, n - 2), 1, n - 2, 0.45**2 * n1 * n2 / n) >= 0.8


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        (
            "t --ratio 0.5 --n 60 --d -0.6 --error-f 0.5",
            {"family": "t", "n_per_group": [40, 20], "df": 58, "nc2": 15}
            | {"delta": -0.6 * (40 * 20 / 60) ** 0.5, "critical_low": stats.t.ppf(0.025, 58)},
        ),
        ("t --paired --alternative less --n 9 --d -1", {"critical": stats.t.ppf(0.05, 8)}),
        (
            "repeated --measurements 4 --groups 2 --correlation 0.5 --n 36 --f 0.25 --alpha 0.01",
            {"family": "F", "n_per_group": 18, "dfn": 3, "dfd": 102, "nc1": 18, "nc2": 0}
            | {"critical": stats.f.isf(0.01, 3, 102)},
        ),
        (
            "chi2 --df 5 --n 200 --w 0.5",
            {"family": "chi2", "df": 5, "nc": 50, "critical": stats.chi2.isf(0.05, 5)},
        ),
    ],
)
def test_the_statistic(run, question, expected):
    found = run(f"plan {question} --json").record
    for name, value in expected.items():
        assert found[name] == pytest.approx(value), name
