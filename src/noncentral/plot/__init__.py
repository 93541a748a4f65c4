"""Pictures of the distributions, of power and of the terms of the series.

Each function draws on the `matplotlib.axes.Axes` it is given, or on a new figure, and returns
it. Curves differ in both colour and dash pattern. Needs the extra ``plot``.
"""

try:
    import matplotlib as _matplotlib  # noqa: F401
except ImportError as _error:
    raise ImportError(
        "noncentral.plot needs matplotlib: run `pip install matplotlib`, "
        'or install with the extra, `pip install ".[plot]"` in a checkout',
        name="matplotlib",
    ) from _error

from noncentral.plot._distribution import (
    dncbeta_cdf,
    dncbeta_pdf,
    dncbeta_sf,
    dncf_cdf,
    dncf_pdf,
    dncf_sf,
    dnct_cdf,
    dnct_pdf,
    dnct_sf,
    ncx2_cdf,
    ncx2_pdf,
    ncx2_sf,
)
from noncentral.plot._matrix import matrix
from noncentral.plot._planning import power_against_effect, power_against_n
from noncentral.plot._power import chi2_power, power, t_power
from noncentral.plot._quadratic import quadratic_cdf, quadratic_pdf, quadratic_sf

__all__ = [
    "chi2_power",
    "dncbeta_cdf",
    "dncbeta_pdf",
    "dncbeta_sf",
    "dncf_cdf",
    "dncf_pdf",
    "dncf_sf",
    "dnct_cdf",
    "dnct_pdf",
    "dnct_sf",
    "matrix",
    "ncx2_cdf",
    "ncx2_pdf",
    "ncx2_sf",
    "power",
    "power_against_effect",
    "power_against_n",
    "quadratic_cdf",
    "quadratic_pdf",
    "quadratic_sf",
    "t_power",
]
