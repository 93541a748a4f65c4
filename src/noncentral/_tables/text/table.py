"""A text file as a `Table`."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import BinaryIO

import numpy as np

from noncentral._tables.areas import OPEN
from noncentral._tables.body import Body
from noncentral._tables.headers import COMMENT_MARKS
from noncentral._tables.interface import Addition, Block, Fault, Options, Schema
from noncentral._tables.notation import Notation, is_value
from noncentral._tables.quotes import unquote
from noncentral._tables.text.layout import read_layout
from noncentral._tables.text.lines import Lines
from noncentral._tables.text.records import Records, peek_records
from noncentral._tables.text.writers import TextWriter, WorkbookWriter

# A rule, or the types that R prints under the headings of a tibble.
_RULE = re.compile(r"[-=_+|: ]*(?:---|===|___)[-=_+|: ]*|(?: *<[a-z]+>)+ *")
_FRACTION = re.compile("[.,]0*[1-9]")


class TextTable:
    """Holds one block of rows at a time, however long the file."""

    def __init__(
        self, stream: BinaryIO, size: int | None, form: str, options: Options, schema: Schema
    ) -> None:
        self.size = size
        self._schema = schema
        self._lines = Lines(stream, options.encoding)
        self.header, self._layout, self.notes = read_layout(self._lines, form, options, schema)
        self._splitter = self._layout.splitter
        self._notation = Notation(self._splitter.delimiter, options.decimal)
        self._first_unclosed: int | None = None
        self._has_short_rows = False

    def copy_with(self, addition: Addition, target: BinaryIO, form: str) -> None:
        lines, layout = self._lines, self._layout
        writer: TextWriter | WorkbookWriter
        if form == "xlsx":
            writer = WorkbookWriter(target, layout, self._notation, addition)
        else:
            writer = TextWriter(target, layout, self._notation, addition, lines.encoding, form)
        body = self._body(addition.places)
        last_bad_row = 0
        while body.end is None:
            records = peek_records(lines, self._splitter, len(layout.headings), layout.area.bottom)
            if records is None:
                break
            block = self._read(records, addition.places, body)
            if records.unclosed and records.unclosed[0] < len(block.numbers):
                self._first_unclosed = self._first_unclosed or block.numbers[records.unclosed[0]]
            self._refuse_freed_formulas(block.numbers, records.texts)
            lines.take_before(body.end or records.end)
            writer.write_rows(records, addition.compute(block))
            last_bad_row = block.numbers[max(block.faults)] if block.faults else last_bad_row
        self.notes += body.closing_notes(last_bad_row)
        while rest := self._next_lines():
            self._refuse_freed_formulas(itertools.count(lines.next_number), rest)
            writer.copy_lines(lines.take(len(rest)))
        self.notes += writer.finish()

    def _next_lines(self) -> list[str]:
        """Some of those after the table, as far as the end of a record."""
        records = peek_records(self._lines, self._splitter, 1, OPEN)
        count = records.end - self._lines.next_number if records else 0
        return self._lines.peek()[:count]

    def _body(self, places: Mapping[str, int]) -> Body:
        layout = self._layout
        own = layout.headings if layout.header_text is None else self._cells(layout.header_text)
        # Between spaces, any title has several cells.
        fewest = max(len(places), 2) if self._splitter.delimiter == " " else 2
        return Body(self.header, own, places.values(), self._schema, layout.area, fewest)

    def _read(self, records: Records, places: Mapping[str, int], body: Body) -> Block:
        block = body.sift(self._numbers(records, places), partial(self._cells_of_row, records))
        length = len(block.numbers)
        is_empty = block.count_values() == 0
        for row in list(block.faults):
            if self._is_decoration(records.texts[row]) and row not in records.unclosed:
                del block.faults[row]
            elif is_empty[row] and self._continues_header(records.texts[row], block.numbers[row]):
                raise _wrapped(block.numbers[row])
        if body.second_header and self._is_rest_of_table(body.second_header.cells):
            raise _wrapped(body.second_header.number)
        for row, count in records.ragged.items():
            is_case = row < length and row not in block.faults and not is_empty[row]
            if is_case and any(self.header.headings[count:]) and not self._has_short_rows:
                self._has_short_rows = True
                self.notes.append(
                    f"warning: line {records.numbers[row]} has fewer cells than the header; "
                    "in such rows the last ones are taken to be the ones left out"
                )
        return block

    def _numbers(self, records: Records, places: Mapping[str, int]) -> Block:
        self.notes += self._notation.learn(map(records.column, places.values()))
        values = {}
        faults: dict[int, list[Fault]] = {}
        for name, place in places.items():
            values[name], causes = self._notation.read_column(records.column(place))
            for row, cause in causes.items():
                faults.setdefault(row, []).append(Fault(self.header.name_of(place), cause))
        for row, fault in self._broken_rows(records, places):
            faults[row] = [fault]
            for column in values.values():
                column[row] = np.nan
        unheaded = [
            place
            for place in self.header.places
            if not self.header.headings[place] and any(map(unquote, records.column(place)))
        ]
        return Block(records.numbers, values, faults, unheaded, self._lines.bytes_read)

    def _broken_rows(
        self, records: Records, places: Mapping[str, int]
    ) -> Iterator[tuple[int, Fault]]:
        """Rows in which no cell is sure to be in its column."""
        width = records.width
        for row, count in records.ragged.items():
            cause = f"the row has {count} cells, but the header has {width}"
            if count > width and self._splitter.name == "aligned":
                yield row, Fault(str(width + 1), "the row is not lined up with the header")
            elif count > width and self._layout.area.right == OPEN:
                yield row, Fault(str(width + 1), cause + self._advice())
            elif count < width and self._may_have_moved(records.row(row), places):
                yield row, Fault(str(count), f"{cause}, and the last need not be the one left out")
        for row in records.unclosed:
            yield row, Fault(str(records.ragged.get(row, width)), "a quote is never closed")

    def _advice(self) -> str:
        remedies = [self._layout.advice] if self._layout.advice else []
        if self._splitter.delimiter == ",":
            remedies.insert(0, "put quotes round any number or text with a comma")
        return f" ({'; or '.join(remedies)})" if remedies else ""

    def _may_have_moved(self, cells: list[str], places: Mapping[str, int]) -> bool:
        """Whether a short row could lack an earlier cell than its last, as only between spaces."""
        read = [cells[place] for place in places.values()]
        if self._splitter.delimiter != " " or not all(map(is_value, read)):
            return False
        if self._splitter.is_padded:
            return True
        # An empty cell would show, but a heading may have two words. The sign is a fraction that
        # has moved into a column of whole numbers.
        whole = [places[name] for name in self._schema.mostly_whole if name in places]
        first = min(places.values())
        could_move = first > 0 and is_value(cells[first - 1])
        has_fraction = any(_FRACTION.search(cells[place]) for place in whole)
        would_have = any(_FRACTION.search(cells[place - 1]) for place in whole)
        return could_move and has_fraction and not would_have

    def _cells(self, text: str) -> list[str]:
        """Another table need not be lined up with this one."""
        cells = text.split() if self._splitter.name == "aligned" else self._splitter.split(text)
        return [unquote(cell) for cell in cells]

    def _cells_of_row(self, records: Records, row: int) -> list[str]:
        """A comment is one cell, unless it is much like the header."""
        text = records.texts[row]
        cells = self._cells(text)
        if self._is_comment(text) and not self._schema.match(cells).grade:
            return (
                cells if len(cells) == len(self._cells(self._layout.header_text or "")) else [text]
            )
        return cells

    def _is_comment(self, text: str) -> bool:
        """There are comments only under a header that is one, or none."""
        mark = (self._layout.header_text or "#")[0]
        return mark in COMMENT_MARKS and text.startswith(f"{mark} ")

    def _is_decoration(self, text: str) -> bool:
        """A rule, a comment, or the line on which pandas prints the name of its index."""
        cells, headings = self._splitter.split(text), self._layout.headings
        if self._splitter.name == "aligned" and len(cells) == len(headings):
            under_headings = [cell for cell, own in zip(cells, headings, strict=True) if own]
            if not any(map(unquote, under_headings)):
                return True
        return _RULE.fullmatch(text) is not None or self._is_comment(text)

    def _continues_header(self, text: str, number: int) -> bool:
        """A printed table that is too wide for the page goes on below, with further columns."""
        words = text.split()
        is_repeat = words == (self._layout.header_text or "").split()
        if not self._splitter.is_padded or is_repeat or any(map(is_value, words)):
            return False
        is_indented = text.startswith(" ") and number > self.header.number + 1
        return is_indented or self._schema.would_miss(text)

    def _is_rest_of_table(self, headings: list[str]) -> bool:
        """Whether what seems a second table is the rest of a printed one, and matters."""
        is_whole = self._schema.match(headings).grade > 0
        matters = self._schema.would_miss(" ".join(headings))
        return self._splitter.is_padded and matters and not is_whole

    def _refuse_freed_formulas(self, numbers: Iterable[int], texts: Iterable[str]) -> None:
        """To a spreadsheet, the lines after a quote that we have had to close were text in it."""
        if self._first_unclosed is None:
            return
        for number, text in zip(numbers, texts, strict=False):
            if number > self._first_unclosed and self._splitter.holds_formula(text):
                raise ValueError(
                    f"line {self._first_unclosed}: a quote is never closed, "
                    f"and line {number} could be text within it or a formula"
                )


def _wrapped(number: int) -> ValueError:
    return ValueError(f"line {number} is a second header: print each row on one line")
