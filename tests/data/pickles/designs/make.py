"""How designs.pickle was written, by commit 1a21a95. Never write it again."""

import pickle
from pathlib import Path

from noncentral import inference, planning, plot
from noncentral.planning import Anova, ChiSquare, Regression, RepeatedMeasures, TTest

DESIGNS = [
    (TTest(), "d", 0.5),
    (TTest(1, "greater"), "d", 0.4),
    (TTest(alternative="less", ratio=1.5), "d", -0.5),
    (TTest(ratio=1 / 2.37), "d", 0.6),
    (Anova(3), "f", 0.25),
    (Anova([4]), "f2", 0.1),
    (Anova((2, 3), term=1), "f", 0.3),
    (Anova((2, 3, 2), term=(0, 1)), "eta2", 0.06),
    (Regression(5), "f2", 0.15),
    (Regression(5, 2), "eta2", 0.1),
    (RepeatedMeasures(3), "eta2", 0.05),
    (RepeatedMeasures(4, 2, "interaction", 0.5, 0.75), "f", 0.25),
    (RepeatedMeasures(4, groups=3, term="between", correlation=0.3), "f", 0.25),
    (ChiSquare(5), "w", 0.3),
]


def record(design, unit, effect):
    """Asking first fills whatever a design caches."""
    return {
        "design": design,
        "repr": repr(design),
        "effect": {unit: effect},
        "methods": (design.power, design.sample_size, design.detectable),
        "power": design.power(n=60, **{unit: effect}),
        "sample_size": design.sample_size(power=[0.8, 0.95], **{unit: effect}),
        "detectable": design.detectable(unit, n=60),
    }


STORED = {
    "designs": [record(*case) for case in DESIGNS],
    "named": {f"planning.{name}": getattr(planning, name) for name in planning.__all__}
    | {
        "planning.TTest.power": TTest.power,
        "planning.Anova.sample_size": Anova.sample_size,
        "planning.ChiSquare.detectable": ChiSquare.detectable,
        "inference.sample_size": inference.sample_size,
        "plot.power_against_n": plot.power_against_n,
        "plot.power_against_effect": plot.power_against_effect,
    },
}

with Path(__file__).with_name("designs.pickle").open("xb") as file:
    pickle.dump(STORED, file, protocol=4)
