"""Pickles made by the first release look for its functions here."""

from noncentral.certified._beta import (
    dncbeta_cdf,
    dncbeta_isf,
    dncbeta_pdf,
    dncbeta_ppf,
    dncbeta_sf,
)
from noncentral.certified._f import dncf_cdf, dncf_isf, dncf_pdf, dncf_ppf, dncf_sf

__all__ = [
    "dncbeta_cdf",
    "dncbeta_isf",
    "dncbeta_pdf",
    "dncbeta_ppf",
    "dncbeta_sf",
    "dncf_cdf",
    "dncf_isf",
    "dncf_pdf",
    "dncf_ppf",
    "dncf_sf",
]
