"""DIV1 and DIV2: the double series, cut where its error is known to be small enough.

An F or beta probability is the sum of an infinite matrix, the M-matrix. DIV1 keeps a number of its
rows and cuts each row short; DIV2 does the same by columns. Each result carries the bounds of the
paper by Li, Ma, Wang, Tian, Dai and Dong that proposed the methods, and a sharper enclosure that
also allows for rounding.
"""

from noncentral.series._functions import dncbeta_cdf, dncbeta_sf, dncf_cdf, dncf_sf, matrix
from noncentral.series._result import Line, SeriesResult

__all__ = ["Line", "SeriesResult", "dncbeta_cdf", "dncbeta_sf", "dncf_cdf", "dncf_sf", "matrix"]
