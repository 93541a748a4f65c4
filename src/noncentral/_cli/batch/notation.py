"""From cells to numbers, under one decimal mark for the whole file."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import filterfalse, islice, product, repeat

import numpy as np

from noncentral._checks import Floats
from noncentral._cli.batch.records import unquote
from noncentral._cli.messages import excerpt
from noncentral._cli.numbers import is_number, to_double

_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAME = {".": "point", ",": "comma"}
_MISSING = ("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", ".")
_CELLS_THAT_VOTE = 1000

# Not Unicode's compatibility forms, which would turn 10² into 102.
_PLAIN_CHARACTERS = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "\xa0\u2009\u202f\udca0"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b"), ""),
    ord("\N{MINUS SIGN}"): "-",
    ord("\N{RIGHT SINGLE QUOTATION MARK}"): "'",
    ord("\N{INFINITY}"): "inf",
}
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_NUMBER_LIKE = re.compile(r"[+-]?[.,]?[0-9][0-9.,]*(?:[eE][+-]?[0-9]+)?")


def looks_like_number(cell: str) -> bool:
    """Whether it could be a finite number, under either decimal mark."""
    return _NUMBER_LIKE.fullmatch(unquote(cell)) is not None


def is_missing(cell: str) -> bool:
    return _plain(cell)[0].lower() in _MISSING


def is_value(cell: str) -> bool:
    """Whether it could be a number, or is a word for a missing one."""
    text = _plain(cell)[0].replace("'", "").replace(" ", "")
    return bool(text) and (looks_like_number(text) or is_number(text) or is_missing(text))


def is_text(cell: str) -> bool:
    return bool(cell.strip()) and not is_value(cell)


class Notation:
    """The decimal mark: the user's, or else the one that the first numbers with a mark show."""

    def __init__(self, delimiter: str, declared: str | None, *, settled: bool = False) -> None:
        """With `settled`, the mark that is usual with the delimiter holds, whatever is seen."""
        self.mark = declared or ("," if delimiter == ";" else ".")
        self._delimiter = delimiter
        self._groups_thousands = declared is not None
        self._settled = settled or declared is not None
        self._mixed = False

    def learn(self, columns: Iterable[list[str]]) -> str | None:
        """Settle the mark if these cells have any. Returns a warning if they leave doubt."""
        if self._settled:
            return None
        votes: Counter[str] = Counter()
        grouped = set()
        doubtful: list[str] = []
        for cells in columns:
            texts = [_plain(cell)[0] for cell in cells if "." in cell or "," in cell]
            doubtful += filter(_EITHER_WAY.fullmatch, texts)
            voters = islice(filterfalse(_EITHER_WAY.fullmatch, texts), _CELLS_THAT_VOTE)
            for text, mark in product(voters, _MARK_NAME):
                if _with_point(text, mark):
                    votes[mark] += 1
                    if _OTHER_MARK[mark] in text:
                        grouped.add(mark)
        self._settled = bool(votes or doubtful)
        self.mark = max((self.mark, _OTHER_MARK[self.mark]), key=lambda mark: votes[mark])
        self._mixed = len(votes) > 1
        if self._mixed:
            return "warning: some numbers have a decimal point and others a decimal comma"
        self._groups_thousands = self.mark in grouped
        assumed = next((text for text in doubtful if self.mark in text), None)
        if assumed and not votes and self._delimiter != ",":
            return (
                f"warning: {excerpt(assumed)} is read with a decimal {_MARK_NAME[self.mark]}; "
                f"if that marks thousands, give --decimal {_MARK_NAME[_OTHER_MARK[self.mark]]}"
            )
        return None

    def read_column(self, cells: list[str]) -> tuple[Floats, dict[int, str]]:
        """The numbers, and for each row that has NaN in place of one the reason."""
        values = self._read_simple_cells(cells)
        faults = {}
        # Zero and infinity may be what is left of a number beyond the range of doubles.
        outcomes: dict[str, tuple[float, str]] = {}
        rows = np.flatnonzero(~np.isfinite(values) | (values == 0)).tolist()
        for row in rows:
            if (cell := cells[row]) not in outcomes:
                try:
                    outcomes[cell] = self.read(cell), ""
                except ValueError as error:
                    outcomes[cell] = np.nan, str(error)
            if fault := outcomes[cell][1]:
                faults[row] = fault
        values[rows] = [outcomes[cells[row]][0] for row in rows]
        return values, faults

    def read(self, cell: str) -> float:
        """The number in one cell."""
        text, percent = _plain(cell)
        shown, other = excerpt(unquote(cell)), _OTHER_MARK[self.mark]
        if text.lower() in _MISSING and not percent:
            raise ValueError(f"the value is missing ({shown})" if text else "the value is missing")
        in_doubt = self._mixed or (other in text and not self._groups_thousands)
        if in_doubt and _EITHER_WAY.fullmatch(text):
            raise ValueError(
                f"{shown} is ambiguous, as its {_MARK_NAME[text[-4]]} could mark decimals or "
                "thousands: give --decimal point or --decimal comma"
            )
        number = _with_point(text, self.mark)
        if number is None and (number := _with_point(text, other)) and not self._mixed:
            raise ValueError(
                f"{shown} has a decimal {_MARK_NAME[other]}, but the file is read "
                f"with a decimal {_MARK_NAME[self.mark]} (see --decimal)"
            )
        if number is None or not is_number(number := number + "e-2" * percent):
            raise ValueError(f"{shown} is not a number")
        return to_double(number)

    def _read_simple_cells(self, cells: list[str]) -> Floats:
        """Let `float` read all that it can be trusted with; the rest become NaN."""
        together = "".join(cells)
        texts: Iterable[str] = map(unquote, cells) if '"' in together else cells
        if not together.isascii():
            texts = [text if text.isascii() else "?" for text in texts]
        changes = [("_", "?")]
        if self._mixed or self.mark == ",":
            changes.append((".", "?"))
        if not self._mixed and self.mark == ",":
            changes.append((",", "."))
        for old, new in changes:
            if old in together:
                texts = map(str.replace, texts, repeat(old), repeat(new))
        # `extend` keeps what it had when `float` fails, and the iterator goes on from there.
        values: list[float] = []
        numbers = map(float, texts)
        while len(values) < len(cells):
            try:
                values.extend(numbers)
            except ValueError:
                values.append(np.nan)
        return np.fromiter(values, np.float64, len(values))


def _plain(cell: str) -> tuple[str, bool]:
    """The text of a cell in ASCII without a percent sign, and whether it had one."""
    text = unquote(cell).translate(_PLAIN_CHARACTERS).strip()
    return text.removesuffix("%").rstrip(), text.endswith("%")


def _with_point(text: str, mark: str) -> str | None:
    """The number as Python spells it, if it is one under this decimal mark."""
    whole, found, fraction = text.partition(mark)
    if grouped := _GROUPED.fullmatch(whole):
        text = whole.replace(grouped[1], "") + found + fraction
    number = text.replace(mark, ".")
    return number if _OTHER_MARK[mark] not in text and is_number(number) else None
