"""Each example runs as a program, and what it computes agrees with its simulation of raw data."""

import runpy
import sys
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy import stats

EXAMPLES = Path(__file__).parent.parent / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run an example, check that it prints and draws, and return its globals."""
    pytest.importorskip("matplotlib")

    def run_example(name):
        picture = tmp_path / "picture.png"
        monkeypatch.setattr(sys, "argv", [name, str(picture)])
        names = runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        assert "simulated" in capsys.readouterr().out
        assert picture.read_bytes().startswith(b"\x89PNG")
        return names

    return run_example


def assert_rates_agree(seen, exact, trials):
    for rate, probability in zip(seen, exact, strict=True):
        assert stats.binomtest(round(rate * trials), trials, probability).pvalue > 1e-3


def test_anova_interaction(run):
    example = run("anova_interaction.py")
    effects = np.array(example["EFFECTS"])
    exact = {size: example["exact_power"](effects, size) for size in (0.0, 0.5, 1.0)}
    for size, power in exact.items():
        assert_rates_agree(example["simulated"][size], power, example["TRIALS"])
    assert exact[0.0][0] == pytest.approx(0.05, rel=1e-12)
    assert (exact[0.0] > exact[0.5]).all()
    assert (exact[0.5] > exact[1.0]).all()


def test_energy_detector(run):
    example = run("energy_detector.py")
    limits = example["threshold"](example["SIMULATED_RATES"])
    assert len(limits) == 3
    for target_db in (-np.inf, *example["TARGETS_DB"]):
        exact = example["alarm_rate"](limits, target_db)
        assert_rates_agree(example["simulated"][target_db], exact, example["TRIALS"])

    # No simulation reaches 1e-12, so that threshold is checked by the defining double sum.
    y = 32 / (8 * mpmath.mpf(example["thresholds"][-1]) + 32)
    rate = mpmath.fsum(
        stats.poisson.pmf(j, 2)
        * stats.poisson.pmf(k, 10)
        * mpmath.betainc(16 + k, 4 + j, 0, y, regularized=True)
        for j in range(35)
        for k in range(25)
    )
    assert float(rate) == pytest.approx(1e-12, rel=1e-10, abs=0)


def test_mcv_chart(run):
    example = run("mcv_chart.py")
    exact = example["average_run_length"](np.array(example["SHIFTS"]))
    assert exact[example["SHIFTS"].index(1)] == pytest.approx(370, rel=1e-10)
    assert_rates_agree(1 / np.array(example["simulated"]), 1 / exact, example["SUBGROUPS"])


def test_cfar_detector(run):
    example = run("cfar_detector.py")
    exact = [
        example["detection_rate"](example["TARGETS_DB"], db) for db in example["DETECTORS"].values()
    ]
    for seen, rates in zip(example["simulated"].values(), exact, strict=True):
        assert_rates_agree(seen, rates, example["TRIALS"])
    assert [rates[0] for rates in exact[:2]] == pytest.approx([1e-3, 1e-3], rel=1e-12)
    # Estimating the noise costs detections, and each stronger interferer costs more.
    assert (np.diff(exact, axis=0)[:, 1:-1] < 0).all()
