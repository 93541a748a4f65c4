"""A scan of 20,000 variance-component tests, one for each gene, in one call.

A gene's variants have scores z, normal with the correlation matrix R if the gene has no effect.
The statistic is the sum of their squares, so its weights are the eigenvalues of R. Genes differ in
their number of variants, and zeros pad the rows. The first few genes have a real effect.

With fastlmmclib installed, the smallest p-values are also computed by Davies' method.

Usage: python variance_components.py [picture.png]
"""

import sys
from importlib.util import find_spec

import numpy as np
from numpy.typing import NDArray

from noncentral import quadratic

GENES, MOST_VARIANTS = 20_000, 12
# The mean score of each variant, in the genes that have an effect.
EFFECTS = np.array([5.5, 5.0, 6.0, 5.0, 4.0, 3.0])
LEVELS = np.array([0.5, 0.05, 0.01, 0.001])


def simulate_genes() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each gene's statistic, and its row of weights."""
    random = np.random.default_rng(5)
    places = np.arange(MOST_VARIANTS)
    is_variant = places < random.integers(3, MOST_VARIANTS, size=(GENES, 1), endpoint=True)
    # The correlation falls with the distance between two variants.
    correlation = random.uniform(0.1, 0.9, (GENES, 1, 1)) ** np.abs(places - places[:, None])
    scores = (np.linalg.cholesky(correlation) @ random.normal(size=(GENES, len(places), 1)))[..., 0]
    scores[: len(EFFECTS)] += EFFECTS[:, None]
    statistics = np.sum(scores**2, axis=1, where=is_variant)
    weights = np.linalg.eigvalsh(correlation * is_variant[:, None, :] * is_variant[:, :, None])
    return statistics, weights


def davies(statistic: float, weights: NDArray[np.float64]) -> str:
    """The p-value by Davies' method, at fastlmmclib's default accuracy."""
    if not find_spec("fastlmmclib"):
        return "not installed"
    from fastlmmclib.quadform import qf

    p_value, fault, _ = qf(statistic, weights[weights != 0])
    return f"{p_value:.4g} (fault code {fault})"


def draw(p_values: NDArray[np.float64], path: str) -> None:
    """The p-values against those expected with no effect."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    expected = (np.arange(GENES) + 0.5) / GENES
    axes.loglog(expected, np.sort(p_values), "o", color="#0072B2", markersize=4, label="genes")
    axes.loglog(expected, expected, "k", linewidth=1, label="no effect")
    axes.axhline(0.05 / GENES, color="#D55E00", linestyle="--", label="Bonferroni's level")
    axes.set(xlabel="expected p-value", ylabel="p-value", title=f"{GENES:,} tests")
    axes.set(xlim=(1, expected[0] / 2), ylim=(1, p_values.min() / 1e3))
    axes.legend()
    figure.savefig(path, dpi=120)


if __name__ == "__main__":
    statistics, weights = simulate_genes()
    p_values = quadratic.sf(statistics, weights)
    simulated = np.mean(p_values[len(EFFECTS) :, None] < LEVELS, axis=0)
    print("level  share of the simulated genes without an effect that fall below it")
    for level, share in zip(LEVELS, simulated, strict=True):
        print(f"{level:5g}  {share:.4f}")
    print("\n gene  statistic    p-value  by Davies' method")
    for gene in np.argsort(p_values)[: len(EFFECTS)]:
        peer = davies(statistics[gene], weights[gene])
        print(f"{gene:5} {statistics[gene]:10.1f} {p_values[gene]:10.4g}  {peer}")
    if sys.argv[1:]:
        draw(p_values, sys.argv[1])
