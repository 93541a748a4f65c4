"""Fast NumPy ufuncs, right to nearly full double precision in both tails.

| beta, ``(x, a, b, nc1, nc2)`` | F, ``(f, dfn, dfd, nc1, nc2)`` | gives |
|---|---|---|
| `dncbeta_cdf`, `dncbeta_sf` | `dncf_cdf`, `dncf_sf` | the lower and the upper tail |
| `dncbeta_logcdf`, `dncbeta_logsf` | `dncf_logcdf`, `dncf_logsf` | their natural logs |
| `dncbeta_pdf`, `dncbeta_logpdf` | `dncf_pdf`, `dncf_logpdf` | the density and its log |
| `dncbeta_ppf`, `dncbeta_isf` | `dncf_ppf`, `dncf_isf` | the point with tail ``p``, given first |

Shapes and degrees of freedom are positive, and the latter may be infinite. Non-centralities are
finite and at least 0. An invalid parameter gives NaN for that element. A valid input that the
kernel cannot answer gives NaN with a RuntimeWarning.

Examples
--------
>>> from noncentral import special
>>> print(f"{special.dncf_cdf(2.68966, 4, 30, 2, 2):.6f}")
0.871013
"""

import typing as _typing

import numpy as _np

from noncentral import _ufuncs

_ALL = {routine.name: _ufuncs.make_ufunc(routine) for routine in _ufuncs.routines()}
globals().update(_ALL)
__all__ = sorted(_ALL)

if _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> _np.ufunc: ...
