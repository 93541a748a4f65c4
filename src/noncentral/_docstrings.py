"""Passages that several docstrings share, written once."""

import inspect
import re
from collections.abc import Callable
from typing import TypeVar

_Documented = TypeVar("_Documented")

PLACEHOLDER = re.compile(r"^\$(\w+)$", re.MULTILINE)


def documented(**passages: str) -> Callable[[_Documented], _Documented]:
    """A decorator that puts a passage in place of each line ``$name`` of a docstring.

    It returns the function or class itself, so signatures, types and pickles are untouched. The
    passages may be indented at will, and a name that has none is a KeyError on import.

    >>> @documented(x='''
    ...     x : float
    ...         The point.
    ... ''')
    ... def square(x):
    ...     '''Parameters
    ...     ----------
    ...     $x
    ...     '''
    >>> print(square.__doc__)
    Parameters
    ----------
    x : float
        The point.
    """

    def passage(placeholder: re.Match[str]) -> str:
        return inspect.cleandoc(passages[placeholder[1]]).rstrip()

    def fill(target: _Documented) -> _Documented:
        if target.__doc__:  # `python -OO` drops docstrings.
            target.__doc__ = PLACEHOLDER.sub(passage, inspect.cleandoc(target.__doc__))
        return target

    return fill
