"""The SciPy distributions, one for each family."""

from noncentral._distributions._beta import dncbeta
from noncentral._distributions._chi2 import ncx2
from noncentral._distributions._f import dncf
from noncentral._distributions._t import dnct

__all__ = ["dncbeta", "dncf", "dnct", "ncx2"]
