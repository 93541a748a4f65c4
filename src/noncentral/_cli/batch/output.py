"""Writing the input's rows back with the results after them, as text or as a workbook."""

import codecs
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, BinaryIO, Protocol, TypeVar

import numpy as np

from noncentral._checks import Floats
from noncentral._cli import workbooks
from noncentral._cli.batch.layout import Layout
from noncentral._cli.batch.notation import Notation
from noncentral._cli.batch.records import Block, is_quoted, quote
from noncentral._cli.batch.spaces import Aligned
from noncentral._cli.batch.text import Encoding
from noncentral._cli.numbers import for_spreadsheet
from noncentral._cli.workbooks import LINE_BREAK, Cell

if TYPE_CHECKING:
    from noncentral._cli.batch.sheet import Sheet

_LONGEST_NUMBER = len("-1.2345678901234567e-100")
# A number that is not a label such as 007, or a code too long for a double.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:[.,][0-9]+(?:[eE][+-]?[0-9]+)?|e-[0-9]+)?")

Value = TypeVar("Value")


class Writer(Protocol):
    def write_header(self, names: Sequence[str]) -> None: ...

    def write_rows(self, block: Block, results: Sequence[Floats], notation: Notation) -> None: ...

    def finish(self) -> None: ...


def unused_names(names: Sequence[str], headings: Sequence[str]) -> list[str]:
    """The names, numbered where the input already has such a column."""
    taken = {heading.casefold() for heading in headings}
    chosen = []
    for name in names:
        numbered = (f"{name}_{count}" for count in itertools.count(2))
        chosen.append(next(new for new in itertools.chain([name], numbered) if new not in taken))
    return chosen


class TextWriter:
    """Writes in the encoding and the dialect of the input, or with another `delimiter`."""

    def __init__(
        self,
        stream: BinaryIO,
        encoding: Encoding,
        layout: Layout,
        delimiter: str | None = None,
        *,
        from_sheet: bool = False,
    ) -> None:
        self._stream = stream
        self._layout = layout
        self._delimiter = delimiter or layout.splitter.delimiter
        self._converts = self._delimiter != layout.splitter.delimiter
        self._from_sheet = from_sheet
        self._encoder = codecs.getincrementalencoder(encoding.name)(encoding.errors)
        self._byte_order_mark = encoding.byte_order_mark
        # Between spaces an empty cell would vanish.
        self._empty = "NA" if self._delimiter == " " else ""

    def write_header(self, names: Sequence[str]) -> None:
        layout = self._layout
        above = layout.above_header
        if self._converts:
            above = "".join(
                self._delimiter.join(quote(cell, self._delimiter) for cell in cells)
                + layout.newline
                for cells in _above_header(layout)
            )
            cells = [quote(heading, self._delimiter) for heading in (*layout.headings, *names)]
            header = self._delimiter.join(cells)
        else:
            added = [f'"{name}"' if layout.quotes_headings else name for name in names]
            header = self._join(layout.header or "", added)
        header = "" if layout.header is None else header + layout.newline
        self._write(above + header, self._byte_order_mark)

    def write_rows(self, block: Block, results: Sequence[Floats], notation: Notation) -> None:
        columns = [self._format(values, notation.mark) for values in results]
        splitter, texts = self._layout.splitter, block.texts
        if isinstance(splitter, Aligned) and not self._converts:
            rows = list(map(self._join, texts, zip(*columns, strict=True)))
            one_by_one: Sequence[int] = ()
        else:
            rows = list(map(self._delimiter.join, zip(texts, *columns, strict=True)))
            one_by_one = range(len(texts)) if self._converts else list(block.ragged)
        for row in one_by_one:
            cells = splitter.split(texts[row])
            if self._converts:
                cells = [self._requote(cell) for cell in cells]
            added = [column[row] for column in columns]
            rows[row] = self._delimiter.join(_with_results(cells, added, block.width, self._empty))
        for row in block.ragged if not splitter.is_padded else range(len(texts)):
            if not texts[row].strip():
                rows[row] = texts[row]
        self._write(self._layout.newline.join(rows) + self._layout.newline)

    def finish(self) -> None:
        """Each block has been written as it came."""

    def _join(self, text: str, added: Sequence[str]) -> str:
        if isinstance(splitter := self._layout.splitter, Aligned):
            text += " " * (splitter.line_length - len(splitter.laid_out(text)))
            added = [cell.rjust(_LONGEST_NUMBER) for cell in added]
        return self._delimiter.join([text, *added])

    def _requote(self, cell: str) -> str:
        content = self._layout.splitter.content(cell)
        return quote(content, self._delimiter, always=is_quoted(cell))

    def _format(self, values: Floats, mark: str) -> list[str]:
        cells = list(map(repr, values.tolist()))
        for row in np.flatnonzero(np.isinf(values)).tolist():
            cells[row] = for_spreadsheet(cells[row])
        if mark != ".":
            cells = [cell.replace(".", mark) for cell in cells]
        if mark == self._delimiter or self._layout.quotes_all:
            cells = [f'"{cell}"' for cell in cells]
        for row in np.flatnonzero(np.isnan(values)).tolist():
            cells[row] = self._empty
        return cells

    def _write(self, text: str, prefix: bytes = b"") -> None:
        if self._from_sheet:
            text = text.replace(LINE_BREAK, "\n")
        data = memoryview(prefix + self._encoder.encode(text))
        # Under `python -u` the stream is raw, and may take only a part.
        while data:
            data = data[self._stream.write(data) :]


class NewWorkbookWriter:
    """Keeps the rows until the end, so that too many are refused before the slow part."""

    def __init__(self, stream: BinaryIO, layout: Layout) -> None:
        workbooks.require_openpyxl()
        self._stream = stream
        self._layout = layout
        self._top: list[Sequence[Cell]] = []
        self._blocks: list[tuple[list[str], Sequence[Floats], Notation]] = []
        self._height = 0

    def write_header(self, names: Sequence[str]) -> None:
        self._top = [*_above_header(self._layout), [*self._layout.headings, *names]]
        self._height = len(self._top)

    def write_rows(self, block: Block, results: Sequence[Floats], notation: Notation) -> None:
        self._height += len(block.texts)
        workbooks.check_size(
            self._height, max([block.width, *block.ragged.values()]) + len(results)
        )
        self._blocks.append((block.texts, results, notation))

    def finish(self) -> None:
        workbooks.write_workbook(self._stream, itertools.chain(self._top, self._rows()))

    def _rows(self) -> Iterator[list[Cell]]:
        layout = self._layout
        for texts, results, notation in self._blocks:
            for text, *added in zip(texts, *(values.tolist() for values in results), strict=True):
                cells = enumerate(layout.splitter.split(text))
                typed = [self._typed(cell, place, notation) for place, cell in cells]
                yield _with_results(typed, added, len(layout.headings), "")

    def _typed(self, cell: str, place: int, notation: Notation) -> Cell:
        """A parameter is the number that was used. Other cells are numbers only if plainly so."""
        if place in self._layout.places.values() or _PLAIN_NUMBER.fullmatch(cell):
            try:
                return notation.read(cell)
            except ValueError:
                pass
        return self._layout.splitter.content(cell)


class SheetWriter:
    """Adds the results to the workbook that was read."""

    def __init__(self, stream: BinaryIO, layout: Layout, sheet: "Sheet") -> None:
        self._stream = stream
        self._layout = layout
        self._sheet = sheet
        self._added: dict[int, Sequence[Cell]] = {}

    def write_header(self, names: Sequence[str]) -> None:
        self._sheet.check_room(len(names))
        if self._layout.header is not None:
            self._added[self._layout.above_header.count("\n") + 1] = names

    def write_rows(self, block: Block, results: Sequence[Floats], notation: Notation) -> None:
        rows = zip(*(values.tolist() for values in results), strict=True)
        self._added.update(zip(block.line_numbers, rows, strict=True))

    def finish(self) -> None:
        self._sheet.write_with(self._stream, self._added)


def _above_header(layout: Layout) -> Iterator[list[str]]:
    """A title between spaces is one cell."""
    splitter = layout.splitter
    for line in layout.above_header.splitlines():
        if not line.lower().strip('"').startswith("sep="):
            cells = [line] if splitter.delimiter == " " else splitter.split(line)
            yield list(map(splitter.content, cells))


def _with_results(
    cells: list[Value], added: Sequence[Value], width: int, empty: Value
) -> list[Value]:
    """Cells that are too many go after the results, or they would pass for them."""
    return [*cells[:width], *[empty] * (width - len(cells)), *added, *cells[width:]]
