"""The functions of `noncentral.special` as C functions of doubles, for compiled callers.

Each is a `ctypes` function, which Numba calls from ``@njit`` code with no Python in between. The
results have the same bits as the ufuncs'. They need no GIL.

Examples
--------
>>> from noncentral import scalar
>>> print(f"{scalar.dncf_cdf(2.68966, 4, 30, 2, 2):.6f}")
0.871013
"""

import ctypes as _ctypes
import typing as _typing
from collections.abc import Callable as _Callable

from noncentral import _kernel
from noncentral._native import ufuncs as _ufuncs


def _c_function(routine: _ufuncs.Routine) -> _Callable[..., float]:
    signature = _ctypes.CFUNCTYPE(_ctypes.c_double, *[_ctypes.c_double] * len(routine.meanings))
    function = signature(_kernel.scalar_address(routine.family, routine.function))
    function.__doc__ = f"{routine.name}({', '.join(routine.meanings)}, /)\n\n{routine.summary}"
    return function


_ALL = {routine.name: _c_function(routine) for routine in _ufuncs.routines()}
globals().update(_ALL)
__all__ = sorted(_ALL)

if _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> _Callable[..., float]: ...
