"""The compiled kernel. A family goes by its prefix, such as dncf."""

from collections.abc import Callable
from contextvars import ContextVar

import numpy as np

build: str
spreader: ContextVar[Callable[..., object] | None]

def make_ufunc(name: str, family: str, function: str, unknown: int, /) -> np.ufunc: ...
def make_statistics_ufunc(family: str, /) -> np.ufunc: ...
def scalar_address(family: str, function: str, /) -> int: ...
def probe(family: str, method: str, /, *arguments: float) -> tuple[str, float, float, float]: ...
