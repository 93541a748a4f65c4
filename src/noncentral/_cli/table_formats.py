"""A table as aligned text, CSV, TSV, Markdown or LaTeX."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

_LATEX_NAMES = {
    "dfn": r"\nu_1",
    "dfd": r"\nu_2",
    "nc1": r"\lambda_1",
    "nc2": r"\lambda_2",
    "df": r"\nu",
    "delta": r"\delta",
    "nc": r"\lambda",
    "alpha": r"\alpha",
}


class Table(NamedTuple):
    """All text. A row holds the values of the parameters in `down`, and then the results."""

    family: str
    function: str
    fixed: dict[str, str]
    down: list[str]
    # A parameter and its value for each column of results; empty if there is just one.
    across: list[tuple[str, str]]
    rows: list[list[str]]

    @property
    def caption(self) -> str:
        settings = ", ".join(f"{name} = {value}" for name, value in self.fixed.items())
        return f"{self.family} {self.function} at {settings}".removesuffix(" at ")

    @property
    def header(self) -> list[str]:
        return self.down + ([f"{name}={value}" for name, value in self.across] or [self.function])


def _aligned(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [list(map(str.rjust, row, widths)) for row in rows]


def _text(table: Table) -> Iterator[str]:
    yield from (table.caption, "")
    yield from map("  ".join, _aligned([table.header, *table.rows]))


def _delimited(delimiter: str, table: Table) -> Iterator[str]:
    for row in (table.header, *table.rows):
        # A spreadsheet takes -inf for a formula. R and Python read -1e999 as minus infinity.
        yield delimiter.join("-1e999" if cell == "-inf" else cell for cell in row)


def _markdown(table: Table) -> Iterator[str]:
    yield from (table.caption, "")
    header, *rows = _aligned([table.header, *table.rows])
    rule = ["-" * max(len(cell) - 1, 1) + ":" for cell in header]
    for row in (header, rule, *rows):
        yield f"| {' | '.join(row)} |"


def _latex(table: Table) -> Iterator[str]:
    header = [_LATEX_NAMES.get(name, name) for name in table.down]
    header += [
        f"{_LATEX_NAMES.get(name, name)} = {_latex_number(value)}" for name, value in table.across
    ] or [rf"\mathrm{{{table.function}}}"]
    cells = [header, *(list(map(_latex_number, row)) for row in table.rows)]
    top, *body = (
        " & ".join(row) + r" \\" for row in _aligned([[f"${c}$" for c in row] for row in cells])
    )
    yield f"% {table.caption}"
    yield rf"\begin{{tabular}}{{{'r' * len(header)}}}"
    yield from (r"\hline", top, r"\hline", *body, r"\hline", r"\end{tabular}")


def _latex_number(text: str) -> str:
    digits, _, exponent = text.partition("e")
    if exponent:
        return rf"{digits} \times 10^{{{int(exponent)}}}"
    return text.replace("inf", r"\infty")


FORMATS: dict[str, Callable[[Table], Iterator[str]]] = {
    "text": _text,
    "csv": partial(_delimited, ","),
    "tsv": partial(_delimited, "\t"),
    "markdown": _markdown,
    "latex": _latex,
}
