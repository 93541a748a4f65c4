"""Threads that take turns at one call's work. They last for that call, so a fork is safe."""

import _thread
import contextlib
import contextvars
import queue
from collections.abc import Callable, Iterable
from typing import TypeVar

Turn = TypeVar("Turn")


def take_turns(take_turn: Callable[[Turn], None], turns: Iterable[Turn], threads: int) -> None:
    """Take every turn, on this thread and on up to `threads - 1` others, and raise any error."""
    # Unlike a generator, a list's iterator may be shared by threads.
    all_turns = list(turns)
    waiting = iter(all_turns)
    helpers = min(threads, len(all_turns)) - 1
    errors: queue.SimpleQueue[BaseException | None] = queue.SimpleQueue()

    def work() -> None:
        try:
            for turn in waiting:
                take_turn(turn)
        finally:
            all_turns.clear()  # After an error, the others stop too.

    def help_out(context: contextvars.Context) -> None:
        try:
            context.run(work)
        except BaseException as error:
            errors.put(error)
        else:
            errors.put(None)

    started = 0
    try:
        # If the system has no more threads to give, those that started share the work.
        with contextlib.suppress(RuntimeError):
            while started < helpers:
                # `threading` would wait for each to start, as long as thousands of elements take.
                _thread.start_new_thread(help_out, (contextvars.copy_context(),))
                started += 1
        work()
    finally:
        raised = [errors.get() for _ in range(started)]
    for error in raised:
        if error is not None:
            raise error
