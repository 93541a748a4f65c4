"""How the pickles beside this file were written, by release 0.1.0. Never write them again."""

import pickle
from pathlib import Path

import numpy as np

import noncentral
from noncentral import certified, dncbeta, dncf, series, special


def public(*modules):
    return {
        f"{module}.{name}": getattr(getattr(noncentral, module), name)
        for module in modules
        for name in getattr(noncentral, module).__all__
    }


frozen_f, frozen_beta = dncf(3, 9, nc1=4, nc2=5, loc=1, scale=2), dncbeta([2, 3], 3, 7, 7)
frozen_f.random_state = frozen_beta.random_state = np.random.default_rng(7)
STORED = {
    "dncf": dncf,
    "dncbeta": dncbeta,
    "frozen_dncf": frozen_f,
    "frozen_dncbeta": frozen_beta,
    "methods": {
        name: getattr(dncf, name) for name in ("cdf", "moment", "interval", "expect", "fit")
    },
    "ufuncs": {name: getattr(special, name) for name in special.__all__},
    "series_scalar": series.dncbeta_cdf(0.7, 1, 2, 0.5, 0.5, tol=1e-4),
    "series_array": series.dncf_sf([1, 2], 4, 30, 2, 2, method="div2"),
    "balls": [certified.dncf_cdf(1, 2, 6, 0, 0, digits=30), certified.dncf_isf(0, 2, 6, 0, 0)],
    "functions": public("series", "classical", "inference", "certified", "plot")
    | {"workers": noncentral.workers},
}

for name, value in STORED.items():
    with Path(__file__).with_name(f"{name}.pickle").open("xb") as file:
        pickle.dump(value, file, protocol=4)
