"""One ufunc call, spread over threads.

NumPy hands a ufunc's loop short pieces when it casts, broadcasts or masks, so the call is divided
here, above NumPy. The threads last for one call, which makes it safe under fork.
"""

import collections
import contextlib
import contextvars
from concurrent.futures import ThreadPoolExecutor
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from noncentral import _kernel

# Several times as much work as it takes to start a thread.
_ELEMENTS_PER_THREAD = 2048
# Threads take turns of at most this many elements, so that no slow stretch holds up the rest.
_LONGEST_TURN = 8192
_PLAIN = (np.ndarray, np.generic, int, float, list, tuple, NoneType)
_NO_OVERRIDE = np.ndarray.__array_ufunc__


def spread(threads: int, ufunc: np.ufunc, /, *arguments: Any, **options: Any) -> Any:
    """The ufunc's result, or NotImplemented to leave the call to NumPy."""
    out = options.get("out")
    operands = (*arguments, *(out if isinstance(out, tuple) else [out]), options.get("where"))
    # A pandas or xarray object calls the ufunc again, on plain arrays.
    if len(arguments) < ufunc.nin or not all(map(_is_plain, operands)):
        return NotImplemented
    try:
        inputs = [np.asanyarray(float(x) if type(x) is int else x) for x in arguments[: ufunc.nin]]
        mask = np.asarray(options.get("where", True))
        threads = min(threads, np.broadcast(*inputs, mask).size // _ELEMENTS_PER_THREAD)
    except ValueError:
        return NotImplemented
    if threads <= 1 or mask.dtype != bool:
        return NotImplemented

    alone = contextvars.copy_context()
    alone.run(_kernel.spreader.set, None)
    if "where" not in options and len(arguments) == ufunc.nin:
        options.setdefault("out", None)
    # With nothing to compute, NumPy still checks the call, and makes the right kind of output.
    options["where"] = np.broadcast_to(False, mask.shape)
    result = alone.run(ufunc, *inputs, *arguments[ufunc.nin :], **options)
    _fill(np.asarray(result), ufunc, [*map(np.asarray, inputs), mask], threads, alone)
    return result


def _is_plain(operand: object) -> bool:
    override = getattr(type(operand), "__array_ufunc__", _NO_OVERRIDE)
    return isinstance(operand, _PLAIN) and override is _NO_OVERRIDE


def _clear_of(out: NDArray[Any], array: NDArray[Any]) -> NDArray[Any]:
    """A copy, if one element's result could overwrite the input of another."""
    in_place = array.__array_interface__ == out.__array_interface__
    return array.copy() if np.may_share_memory(array, out) and not in_place else array


def _fill(
    out: NDArray[Any],
    ufunc: np.ufunc,
    inputs_and_mask: list[NDArray[Any]],
    threads: int,
    context: contextvars.Context,
) -> None:
    operands = [*(_clear_of(out, array) for array in inputs_and_mask), out]
    everywhere = operands[-2].all()
    turn = min(_LONGEST_TURN, -(-out.size // (2 * threads)))
    starts = iter(range(0, out.size, turn))
    flags: Any = ["external_loop", "buffered", "delay_bufalloc", "ranged", "refs_ok"]
    uses: Any = [["readonly"]] * ufunc.nin + [["readonly"], ["writeonly"]]
    if not everywhere:
        uses[-2:] = ["readonly", "arraymask"], ["readwrite", "writemasked"]
    types = [np.float64] * ufunc.nin + [np.bool_, np.float64]

    def work() -> None:
        try:
            with np.nditer(operands, flags, uses, types, casting="unsafe") as pieces:
                for start in starts:
                    pieces.iterrange = start, min(start + turn, out.size)  # type: ignore[misc]
                    for *columns, chosen, values in pieces:
                        if everywhere:
                            ufunc(*columns, out=values)
                        else:
                            places = np.flatnonzero(chosen)
                            values[places] = ufunc(*(column[places] for column in columns))
        finally:
            collections.deque(starts, maxlen=0)  # After an error, the others stop too.

    with ThreadPoolExecutor(threads - 1) as pool:
        helpers = []
        # If the system has no more threads to give, those that started share the work.
        with contextlib.suppress(RuntimeError):
            for _ in range(threads - 1):
                helpers.append(pool.submit(context.copy().run, work))
        context.run(work)
    for helper in helpers:
        helper.result()
