"""One ufunc call, spread over threads.

NumPy hands a ufunc's loop short pieces when it casts, broadcasts or masks, so the call is divided
here, above NumPy. The threads last for one call, which makes it safe under fork.
"""

import _thread
import collections
import contextlib
import contextvars
import queue
from collections.abc import Callable, Iterator
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from noncentral import _kernel

# About as much work as it takes to start a thread.
_ELEMENTS_PER_THREAD = 2048
# Threads take turns, so that no slow stretch holds up the rest.
_SHORTEST_TURN, _LONGEST_TURN = 512, 8192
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
    if not out.size:
        return
    operands = [np.broadcast_to(_clear_of(out, array), out.shape) for array in inputs_and_mask]
    everywhere = inputs_and_mask[-1].all()
    turns = iter(list(_turns(out, threads)))

    def work() -> None:
        try:
            for turn in turns:
                *inputs, chosen = (array[turn] for array in operands)
                if everywhere or chosen.all():
                    ufunc(*inputs, out=out[turn], casting="unsafe")
                elif chosen.any():
                    places = chosen.nonzero()
                    out[turn][places] = ufunc(*(each[places] for each in inputs), casting="unsafe")
        finally:
            collections.deque(turns, maxlen=0)  # After an error, the others stop too.

    _run_together(work, threads, context)


def _turns(out: NDArray[Any], threads: int) -> Iterator[tuple[slice, ...]]:
    """Slices of one axis. They shrink toward the end, so that the threads finish together."""
    # The outermost axis in memory that can be cut finely enough, or else the longest.
    fine = [
        k
        for k in range(out.ndim)
        if out.size // out.shape[k] <= min(_LONGEST_TURN, out.size // (4 * threads))
    ]
    axis = max(fine, key=lambda k: abs(out.strides[k]), default=out.shape.index(max(out.shape)))
    count, start = out.shape[axis], 0
    each = out.size // count
    while start < count:
        size = min(max((count - start) * each // (threads + 1), _SHORTEST_TURN), _LONGEST_TURN)
        yield *[slice(None)] * axis, slice(start, start := start + max(size // each, 1))


def _run_together(work: Callable[[], None], threads: int, context: contextvars.Context) -> None:
    errors: queue.SimpleQueue[BaseException | None] = queue.SimpleQueue()

    def help_out(own: contextvars.Context) -> None:
        try:
            errors.put(own.run(work))
        except BaseException as error:
            errors.put(error)

    started = 0
    try:
        # If the system has no more threads to give, those that started share the work.
        with contextlib.suppress(RuntimeError):
            while started < threads - 1:
                # `threading` would wait for each to start, as long as thousands of elements take.
                _thread.start_new_thread(help_out, (context.copy(),))
                started += 1
        context.run(work)
    finally:
        raised = [errors.get() for _ in range(started)]
    for error in filter(None, raised):
        raise error
