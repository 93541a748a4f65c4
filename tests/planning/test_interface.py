import dataclasses
import pickle

import numpy as np
import pytest

from noncentral import inference, planning
from noncentral.planning import Anova, ChiSquare, Regression, RepeatedMeasures, TTest


@pytest.mark.parametrize("module", [inference, planning])
def test_only_the_listed_names_are_public(module):
    assert [name for name in dir(module) if not name.startswith("_")] == module.__all__


def test_numbers_broadcast_and_results_are_plain():
    design = Anova(3)
    assert type(design.sample_size(f=0.25)) is int
    assert isinstance(design.power(n=30, f=0.25), float)
    assert isinstance(design.detectable("f", n=30), float)
    table = design.sample_size(f=[[0.4], [0.25]], power=[0.5, 0.9, 0.8], error_f=[1, 0.5, 0])
    assert (table.shape, table.dtype, table[1, 2]) == ((2, 3), np.int64, 159)
    assert table[0, 1] == design.sample_size(f=0.4, power=0.9, error_f=0.5)
    assert design.power(n=[[30], [60]], f=0.2, alpha=[0.01, 0.05, 0.1]).shape == (2, 3)
    assert design.sample_size(f=[]).shape == design.detectable("f", n=[]).shape == (0,)
    assert ChiSquare(2).power(n=30, w=0.2, error_f=[0, 0]).shape == (2,)


def test_designs_are_frozen_values():
    design = Anova(np.array([2, 3]), term=[0, 1])
    assert {design} == {Anova((2, 3), term=(0, 1))}
    assert repr(design) == "Anova(levels=(2, 3), term=(0, 1))"
    with pytest.raises(dataclasses.FrozenInstanceError):
        design.term = 0
    n = design.sample_size(f=0.3)
    assert dataclasses.replace(design, term=0).sample_size(f=0.3) < n
    saved = pickle.dumps(design)
    assert b"Study" not in saved
    assert pickle.loads(saved).sample_size(f=0.3) == n


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: TTest().sample_size(d=0), "d must be other than 0 .*no effect"),
        (lambda: Anova(3).sample_size(eta2=[0.1, 0]), "no effect.* at index 1"),
        (lambda: TTest(alternative="greater").sample_size(d=-0.5), "positive .*wrong side"),
        (lambda: TTest(alternative="less").sample_size(d=0.5), "negative .*wrong side"),
        (lambda: Anova(3).sample_size(f=0.2, power=0.04), "power must be greater than alpha"),
        (lambda: Anova(3).detectable("f", n=30, power=0.05), "power must be greater than alpha"),
        (lambda: TTest().sample_size(d=1e-9), r"d must be large enough.*1e\+15.*got 1e-09"),
        (lambda: TTest().sample_size(d=1e-200), "d must be large enough"),
        (lambda: TTest(1).detectable("d", n=2, alpha=1e-200), "n must be larger"),
        (lambda: RepeatedMeasures(3, correlation=0.5).power(n=9, eta2=0.1), "counted twice"),
        (lambda: RepeatedMeasures(3, correlation=0).detectable("eta2", n=9), "counted twice"),
    ],
)
def test_a_question_with_no_answer_says_why(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: TTest().sample_size(f=0.25), "TTest takes its effect as d, got 'f'"),
        (lambda: Anova(3).power(n=9, d=0.5), "exactly one of f, f2 or eta2, got 'd'"),
        (lambda: Anova(3).power(n=9), "exactly one of .* got none"),
        (lambda: Anova(3).power(n=9, f=0.1, eta2=0.1), "got f and eta2"),
        (lambda: ChiSquare(3).detectable("f", n=9), "effect as w"),
        (lambda: Anova(3).power(n=9, eta2=1), "eta2 must be at least 0 and below 1"),
        (lambda: Anova(3).power(n=9, f=-1), "f must be from 0 to"),
        (lambda: Anova(3).power(n=[9, 3], f=1), "n must be at least 4 .* at index 1"),
        (lambda: TTest(ratio=9).power(n=9, d=1), "n must be at least 10"),
        (lambda: Anova(3).power(n=np.inf, f=1), "n must be from 1 to"),
        (lambda: Anova(3).power(n=9, f=1, alpha=5), "alpha must be strictly between"),
        (lambda: Anova(3).sample_size(f=1, power=80), "power must be strictly between"),
        (lambda: Anova(3).power(n=[9, 12], f=[1, 2, 3]), "must broadcast together"),
        (lambda: ChiSquare(3).power(n=9, w=1, error_f=0.1), "no error term"),
        (lambda: TTest(3), "samples must be 1 .* or 2"),
        (lambda: TTest(alternative="larger"), "alternative must be one of"),
        (lambda: TTest(ratio=0), "ratio must be from"),
        (lambda: TTest(ratio=[1, 2]), "ratio must be a single number"),
        (lambda: TTest(1, ratio=2), "ratio is for two samples"),
        (lambda: Anova(1), "levels must be a whole number from 2"),
        (lambda: Anova((2, 2.5), term=0), "levels must be a whole number"),
        (lambda: Anova("3"), "levels must be a real number"),
        (lambda: Anova(()), "at least one factor"),
        (lambda: Anova((2, 3)), "term must say what is tested"),
        (lambda: Anova((2, 3), term=2), "term must name different factors from 0 to 1"),
        (lambda: Anova((2, 3), term=(1, 1)), "different factors"),
        (lambda: Anova((2, 3), term=()), "different factors"),
        (lambda: Regression(3, tested=4), "tested must be at most the 3 predictors"),
        (lambda: Regression(3, tested=0), "tested must be a whole number"),
        (lambda: RepeatedMeasures(1), "measurements must be a whole number from 2"),
        (lambda: RepeatedMeasures(3, term="interaction"), "groups must be at least 2"),
        (lambda: RepeatedMeasures(3, term="time"), "term must be one of"),
        (lambda: RepeatedMeasures(3, epsilon=0.4), "epsilon must be from 0.5 to 1"),
        (lambda: RepeatedMeasures(3, correlation=-0.5), "correlation must be above -0.5"),
        (lambda: RepeatedMeasures(3, correlation=1), "and below 1"),
        (
            lambda: Anova(3).detectable("eta2", n=[40, 4], power=0.99, alpha=1e-20),
            "n must be larger .*detectable eta2.* at least 0 and below 1.* at index 1",
        ),
        (lambda: TTest(1).detectable("d", n=2, alpha=1e-120), "must be from -1e100 to 1e100"),
        (lambda: ChiSquare(True), "df must be a whole number"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_fields_can_be_given_in_order():
    assert TTest(2, "less", 3) == TTest(alternative="less", ratio=3)
    named = RepeatedMeasures(4, groups=2, term="interaction", correlation=0.5, epsilon=0.7)
    assert RepeatedMeasures(4, 2, "interaction", 0.5, 0.7) == named


def test_no_number_is_taken_for_another():
    with pytest.raises(TypeError, match="positional"):
        Anova(3).power(60, 0.25)
    with pytest.raises(TypeError, match=r"unexpected keyword argument 'effect_size'.* f, f2"):
        Anova(3).sample_size(effect_size=0.25)
