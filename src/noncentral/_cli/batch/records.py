"""From lines to records and their cells.

The `csv` module drops the quotes and cannot tell where they were. Here a record keeps its text, to
be written back untouched, and a quote that is never closed spoils one row only.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple, TypeAlias

from noncentral._cli.batch.text import LONGEST_LINE, Lines

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}

_ROWS_PER_BLOCK = 1 << 14
_CELLS_PER_BLOCK = 1 << 19
_INSIDE_QUOTES = r'(?:[^"]++|"")*+'
_QUOTED = re.compile(f'"({_INSIDE_QUOTES})"')
_NEEDS_QUOTES = re.compile('["\r\n\v]')

# The first line, one past the last, the text without its line end, and whether its quotes close.
Record: TypeAlias = tuple[int, int, str, bool]


def unquote(cell: str) -> str:
    """What a cell holds, without its quotes and the spaces around."""
    text = cell.strip()
    quoted = _QUOTED.fullmatch(text)
    return quoted[1].replace('""', '"').strip() if quoted else text


def is_quoted(cell: str) -> bool:
    return cell.lstrip().startswith('"')


def quote(text: str, delimiter: str, *, always: bool = False) -> str:
    """The cell that holds this text."""
    if always or delimiter in text or _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


class Splitter:
    """Cuts records at a delimiter that is not within quotes. Cells keep their quotes.

    With `escapes`, a quote within quotes follows a backslash, and not another quote.
    """

    # Whether a run of delimiters is padding, and not a row of empty cells.
    is_padded = False

    def __init__(self, delimiter: str, *, escapes: bool = False) -> None:
        self.delimiter = delimiter
        self.name = next((name for name, own in DELIMITERS.items() if own == delimiter), delimiter)
        self._inner_quote = '\\"' if escapes else '""'
        inside = r'(?:\\"|[^"])*+' if escapes else _INSIDE_QUOTES
        stop = re.escape(delimiter)
        spaces = "" if delimiter == " " else " *+"
        self._quoted = re.compile(f' *"({inside})" *')
        self._cell = re.compile(f'((?:{spaces}"{inside}"?)?[^{stop}]*+){stop}')
        closed = f'(?:{spaces}"{inside}"|(?!{spaces}"))[^{stop}]*+{stop}'
        self._ends_in_quotes = re.compile(f'(?:{closed})*+{spaces}"{inside}')
        self._closes_quotes = re.compile(f'{inside}"{spaces}(?:{stop}|[\r\n]|$)')
        self._formula = re.compile(f'(?:^|{stop})[" ]*+(?:[=@]|[+-](?![0-9.,eE]++"?(?:{stop}|$)))')

    def content(self, cell: str) -> str:
        """What a cell holds, with any spaces."""
        quoted = self._quoted.fullmatch(cell)
        return quoted[1].replace(self._inner_quote, '"') if quoted else cell

    def split(self, text: str) -> list[str]:
        """The cells of a record whose quotes are closed."""
        if '"' not in text:
            return text.split(self.delimiter)
        return self._cell.findall(text + self.delimiter)

    def is_plain(self, text: str) -> bool:
        """Whether in these lines each delimiter parts two cells, and each line end two rows."""
        if self.is_padded or self._inner_quote != '""':
            return False
        pieces = text.split('"')
        hidden = "".join(pieces[1::2])
        return len(pieces) % 2 == 1 and not any(char in hidden for char in self.delimiter + "\r\n")

    def holds_formula(self, text: str) -> bool:
        return self._formula.search(text) is not None

    def records(self, lines: Sequence[str], start: int = 0) -> Iterator[Record]:
        """The records from a line on. One whose quote never closes is given its first line only."""
        # A search that fails has failed for the quotes on its way too. Repeating it is quadratic.
        searched = 0
        while start < len(lines):
            end, closed = start + 1, not self._opens_quotes(lines[start])
            if not closed and start >= searched:
                searched, closed = self._search_for_close(lines, start)
                end = searched if closed else end
            yield start, end, "".join(lines[start:end]).rstrip("\r\n"), closed
            start = end

    def _opens_quotes(self, line: str) -> bool:
        return '"' in line and self._ends_in_quotes.fullmatch(line) is not None

    def _search_for_close(self, lines: Sequence[str], start: int) -> tuple[int, bool]:
        """The first line that is surely not part of the record, and whether its quotes closed."""
        length = len(lines[start])
        for place in range(start + 1, len(lines)):
            line = lines[place]
            length += len(line)
            if length > LONGEST_LINE:
                return place, False
            if '"' not in line.replace(self._inner_quote, ""):
                continue
            # Text right after the quote shows that it opens a cell of some later row.
            if not self._closes_quotes.match(line):
                return place, False
            if not self._opens_quotes('"' + line):
                return place + 1, True
        return len(lines), False


class Block(NamedTuple):
    """Consecutive records. Rows are counted from the start of the block."""

    texts: list[str]
    line_numbers: Sequence[int]
    width: int
    # Row after row, each cut or padded to `width`.
    cells: list[str]
    # The true number of cells, for the rows where it is not `width`.
    ragged: dict[int, int]
    unclosed: list[int]

    def column(self, place: int) -> list[str]:
        return self.cells[place :: self.width]

    def row(self, row: int) -> list[str]:
        return self.cells[row * self.width : (row + 1) * self.width]


def read_blocks(lines: Lines, splitter: Splitter, width: int) -> Iterator[Block]:
    """The remaining records, in blocks of bounded size."""
    first_unclosed = None
    while waiting := lines.peek()[: min(_ROWS_PER_BLOCK, _CELLS_PER_BLOCK // width)]:
        if splitter.is_plain("".join(waiting)):
            block = _plain_block(lines, len(waiting), splitter, width)
        else:
            block = _quoted_block(lines, len(waiting), splitter, width)
        if block.unclosed and first_unclosed is None:
            first_unclosed = block.line_numbers[block.unclosed[0]]
        if first_unclosed is not None:
            # To a spreadsheet these lines were text inside the open quote, which we have closed.
            for number, text in zip(block.line_numbers, block.texts, strict=True):
                if number > first_unclosed and splitter.holds_formula(text):
                    raise ValueError(
                        f"line {first_unclosed}: a quote is never closed, "
                        f"and line {number} could be text within it or a formula"
                    )
        yield block


def _plain_block(lines: Lines, count: int, splitter: Splitter, width: int) -> Block:
    """The common case, with no Python code run for each row."""
    numbers = range(lines.next_number, lines.next_number + count)
    texts = list(map(str.rstrip, lines.take(count), repeat("\r\n")))
    delimiter = splitter.delimiter
    if set(map(str.count, texts, repeat(delimiter))) == {width - 1}:
        return Block(texts, numbers, width, delimiter.join(texts).split(delimiter), {}, [])
    return Block(texts, numbers, width, *_fit(texts, splitter, width), [])


def _quoted_block(lines: Lines, count: int, splitter: Splitter, width: int) -> Block:
    texts: list[str] = []
    numbers, unclosed = [], []
    # Read far enough to see the end of any record that starts in the block.
    waiting = lines.peek(sum(map(len, lines.peek()[:count])) + LONGEST_LINE)
    for start, end, text, closed in splitter.records(waiting):
        if not closed:
            unclosed.append(len(texts))
        texts.append(text if closed else text + '"')
        numbers.append(lines.next_number + start)
        if end >= count:
            break
    lines.take(end)
    return Block(texts, numbers, width, *_fit(texts, splitter, width), unclosed)


def _fit(texts: list[str], splitter: Splitter, width: int) -> tuple[list[str], dict[int, int]]:
    cells, ragged = [], {}
    for row, own in enumerate(map(splitter.split, texts)):
        if len(own) != width:
            ragged[row] = len(own)
            own = own[:width] + [""] * (width - len(own))
        cells += own
    return cells, ragged
