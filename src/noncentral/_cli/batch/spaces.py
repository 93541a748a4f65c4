"""Tables in which spaces are padding: cells are found by counting words, or by their position."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import dropwhile, takewhile
from typing import TypeAlias

from noncentral._cli.batch.headings import meanings, suggests_noncentrality
from noncentral._cli.batch.notation import is_value
from noncentral._cli.batch.records import Splitter

_WORD = re.compile(r'"(?:[^"\\]|\\.)*+"(?:"(?:[^"\\]|\\.)*+")*+\S*+|\S++')
_MOST_WORDS = 4

Span: TypeAlias = tuple[int, int]


class Blanks(Splitter):
    """Cuts at each run of spaces and tabs, so no cell is empty. A record is one line."""

    is_padded = True

    def __init__(self) -> None:
        super().__init__(" ")
        self.name = "blanks"

    def split(self, text: str) -> list[str]:
        return (_WORD.findall(text) if '"' in text else text.split()) or [""]

    def _opens_quotes(self, line: str) -> bool:
        return False


class Aligned(Blanks):
    """Cuts where the header and the rows under it all have a space."""

    def __init__(self, header: str, below: Iterable[str]) -> None:
        super().__init__()
        self.name = "aligned"
        self._header = header = header.rstrip("\r\n").expandtabs()
        # Rules and blank lines set off the rows from what is around them.
        rows = list(takewhile(has_values, dropwhile(lambda line: not has_values(line), below)))
        self._fields = _join_words(header, _fields([header, *rows]), _fields(rows))
        self._ends = [end for _, end in self._fields]
        self.line_length = max(len(line.rstrip("\r\n").expandtabs()) for line in (header, *rows))

    def split(self, text: str) -> list[str]:
        """A word that is not in exactly one column becomes a cell too many."""
        text = text.expandtabs()
        spans, strays = self._place(text)
        return [text[slice(*span)] if span else "" for span in spans] + strays

    def is_flush(self, text: str, places: Iterable[int]) -> bool:
        """Whether these cells, most of them filled, all end or all start with their headings."""
        own, headings = self._place(text.expandtabs())[0], self._place(self._header)[0]
        pairs = [(own[place], headings[place]) for place in places]
        filled = [(cell, heading) for cell, heading in pairs if cell and heading]
        return 2 * len(filled) >= len(pairs) and any(
            all(cell[side] == heading[side] for cell, heading in filled) for side in (0, 1)
        )

    def _place(self, text: str) -> tuple[list[Span | None], list[str]]:
        fields = self._fields
        spans: list[Span | None] = [None] * len(fields)
        strays = []
        for word in _WORD.finditer(text):
            start, end = word.span()
            place = bisect_right(self._ends, start)
            if sum(left < end for left, _ in fields[place : place + 2]) == 1:
                spans[place] = (spans[place] or (start, end))[0], end
            else:
                strays.append(word[0])
        return spans, strays


def has_values(line: str) -> bool:
    return any(map(is_value, _WORD.findall(line)))


def _fields(lines: Sequence[str]) -> list[Span]:
    """The stretches in which some line has a word."""
    fields: list[Span] = []
    spans = {word.span() for line in lines for word in _WORD.finditer(line.expandtabs())}
    for start, end in sorted(spans):
        if fields and start <= fields[-1][1]:
            fields[-1] = fields[-1][0], max(end, fields[-1][1])
        else:
            fields.append((start, end))
    return fields


def _join_words(header: str, fields: Sequence[Span], filled: Sequence[Span]) -> list[Span]:
    """A heading such as `num Df` over narrow cells has a gap of its own, which parts no columns."""
    ends = [end for _, end in filled]

    def has_cells(start: int, end: int) -> bool:
        place = bisect_right(ends, start)
        return place < len(filled) and filled[place][0] < end

    def joined(parts: Sequence[Span], is_heading: Callable[[str], object]) -> Iterator[Span]:
        def belong_together(group: Sequence[Span]) -> bool:
            heading = header[group[0][0] : group[-1][1]].strip()
            return (
                "  " not in heading
                and all(header[start:end].strip() for start, end in group)
                and sum(has_cells(*field) for field in group) <= 1
                and bool(is_heading(heading))
            )

        first = 0
        while first < len(parts):
            groups = (parts[first : first + size] for size in range(_MOST_WORDS, 1, -1))
            group = next(filter(belong_together, groups), parts[first : first + 1])
            yield group[0][0], group[-1][1]
            first += len(group)

    return list(joined(list(joined(fields, meanings)), suggests_noncentrality))
