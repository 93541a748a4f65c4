"""The kernel's generalized ufuncs for weighted sums, shared among the `workers`."""

import math

import numpy as np

from noncentral import _kernel
from noncentral._checks import Floats
from noncentral._families import FUNCTIONS
from noncentral._native.threads import take_turns
from noncentral._native.workers import current_count

_UFUNCS = {function: _kernel.make_weighted_sum_ufunc(function) for function in FUNCTIONS}
# Work is counted in terms. An element costs this many beside its own.
_WORK_PER_ELEMENT = 60
# A turn takes about a millisecond: long against its overhead, and soon enough for Ctrl-C.
_WORK_PER_TURN = 20_000


def evaluate(
    function: str,
    shape: tuple[int, ...],
    first: Floats,
    weights: Floats,
    df: Floats,
    nc: Floats,
    sigma: Floats,
) -> Floats:
    """The results, in the `shape` that the arguments broadcast to."""
    ufunc, out = _UFUNCS[function], np.empty(shape)
    terms = max(weights.shape[-1], df.shape[-1], nc.shape[-1])
    turn_count = out.size * (terms + _WORK_PER_ELEMENT) // _WORK_PER_TURN
    if turn_count <= 1 or not shape:
        ufunc(first, weights, df, nc, sigma, out=out)
        return out

    operands = [
        np.broadcast_to(first, shape),
        *(np.broadcast_to(array, (*shape, array.shape[-1])) for array in (weights, df, nc)),
        np.broadcast_to(sigma, shape),
    ]
    axis = int(np.argmax(shape))
    whole_axes = (slice(None),) * axis
    length = math.ceil(shape[axis] / turn_count)

    def take_turn(start: int) -> None:
        piece = (*whole_axes, slice(start, start + length))
        ufunc(*(operand[piece] for operand in operands), out=out[piece])

    take_turns(take_turn, range(0, shape[axis], length), current_count())
    return out
