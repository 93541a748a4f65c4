"""How the pickles beside this file were written, at commit 1a21a95. Never write them again."""

import pickle
from pathlib import Path

import numpy as np

import noncentral
from noncentral import certified, dncbeta, dncf, dnct, ncx2, series, special

METHODS = ("cdf", "stats", "mean", "moment", "interval", "expect", "entropy", "fit", "freeze")
MODULES = ("series", "classical", "inference", "planning", "certified", "plot")

frozen = {
    "dncf": dncf(3, 9, 4, nc2=5),
    "dncbeta": dncbeta(2, 3, 7, 7),
    "dnct": dnct(12, delta=1, nc2=3, loc=1, scale=2),
    "ncx2": ncx2([2, 3], 5),
}
for each in frozen.values():
    each.random_state = np.random.default_rng(7)
STORED = {
    "distributions": {each.name: each for each in (dncf, dncbeta, dnct, ncx2)},
    "frozen": frozen,
    "methods": {name: getattr(dnct, name) for name in METHODS},
    "frozen_methods": [frozen["dnct"].cdf, frozen["ncx2"].var],
    "ufuncs": {name: getattr(special, name) for name in special.__all__},
    "series": [
        series.dncbeta_cdf(0.7, 1, 2, 0.5, 0.5, tol=1e-4),
        series.dncf_sf([1, 2], 4, 30, 2, 2, method="div2"),
    ],
    "balls": [certified.dnct_cdf(1, 1, 0, 0, digits=30), certified.dnct_ppf(0, 2, 1, 0)],
    "functions": {
        f"{module}.{name}": getattr(getattr(noncentral, module), name)
        for module in MODULES
        for name in getattr(noncentral, module).__all__
    }
    | {"workers": noncentral.workers},
}

for name, value in STORED.items():
    with Path(__file__).with_name(f"{name}.pickle").open("xb") as file:
        pickle.dump(value, file, protocol=4)
