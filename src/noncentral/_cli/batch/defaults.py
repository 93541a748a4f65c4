"""The rule for defaults: no parameter is defaulted while the file plainly names it.

It may do so in a heading, in a row beside the header, or in a setting. That is a refusal, unless
the value stated is the default. A mere resemblance gets a warning.
"""

import re
from collections.abc import Iterator

from noncentral._cli.batch.columns import Columns, Parameters, column_option, ignore_option, unread
from noncentral._cli.batch.headings import is_delta, meanings, mention, simplify
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.settings import names_in, number_in, resemblances_in, settings_in
from noncentral._cli.options import flag
from noncentral._families import T
from noncentral._tables import Header, Preamble

_SIDES = ("alternative", "tail", "tails", "tail(s)", "sides")
_ONE_SIDED = re.compile(
    r"(?:one|1)[ .-]?(?:sided|tailed)|alternative\W+(?:greater|less)"
    r"|(?:tail\(?s|sides)\W+(?:one|1)\b",
    re.IGNORECASE,
)


def defaulted(columns: Columns, request: Request) -> dict[str, float]:
    """The parameters that neither a column nor an option supplies."""
    supplied = (*columns.places, *request.constants)
    values = request.defaults(columns.family)
    return {name: value for name, value in values.items() if name not in supplied}


def check(header: Header, columns: Columns, request: Request, *, has_range: bool) -> list[str]:
    """The warnings that are due, or a ValueError. With --range, another table may stand above."""
    rule = _Rule(header, columns, request)
    rule.refuse_settings()
    if columns.family is T and "power" in request.functions and not request.alternative:
        rule.refuse_sides()
    rule.refuse_split_headings()
    rule.refuse_further_headings(has_range=has_range)
    return list(dict.fromkeys([*rule.check_headings(), *rule.warn_of_preamble()]))


class _Rule:
    def __init__(self, header: Header, columns: Columns, request: Request) -> None:
        self._header = header
        self._family = columns.family
        self._schema = Parameters(request)
        self._defaults = defaulted(columns, request)
        self._unread = unread(header, columns.places, request)
        # Those that the file itself sets to their defaults.
        self._agreed: set[str] = set()

    def _refusal(self, number: int, cause: str) -> ValueError:
        return ValueError(f"{self._header.unit} {number} {cause}")

    def refuse_settings(self) -> None:
        """A heading such as `Power (alpha = 0.01)` is one too."""
        header = self._header
        texts = [(line.number, line.text) for line in header.preamble]
        headings = [header.headings[place] for place in self._unread]
        texts += [(header.number, heading) for heading in headings if "=" in heading]
        for number, text in texts:
            for name, value in settings_in(text, self._defaults, self._family):
                if value != self._defaults[name]:
                    option = flag(name) + (" with its value" if value is None else f" {value!r}")
                    raise self._refusal(number, f"sets {name}, but is only copied: give {option}")
                self._agreed.add(name)

    def refuse_sides(self) -> None:
        """A t test is two-sided by default."""
        for place in self._unread:
            if simplify(self._header.headings[place]) in _SIDES:
                column = self._header.name_of(place)
                raise ValueError(f"column {column} is not read: give --alternative for all")
        for line in self._header.preamble:
            if _ONE_SIDED.search(line.text):
                cause = "speaks of a one-sided test, but is only copied: give --alternative"
                raise self._refusal(line.number, cause)

    def refuse_split_headings(self) -> None:
        """`Noncentrality` over `num` and `den` stands in the first of those columns only."""
        header = self._header
        above = next((own.cells for own in header.preamble if own.number == header.number - 1), [])
        upper = ""
        for place, heading in enumerate(header.headings):
            if place < len(above) and above[place]:
                upper = above[place]
            if not (upper and heading and place in self._unread):
                continue
            for name in meanings(f"{upper} {heading}"):
                if name in self._defaults:
                    cause = f"names {name} outside the header: give {column_option(name, heading)}"
                    raise self._refusal(header.number - 1, cause)

    def refuse_further_headings(self, *, has_range: bool) -> None:
        """A name that is a cell of its own heads the values below: a small table's, or ours."""
        header = self._header
        cells_of = {line.number: line.cells for line in header.preamble}
        for line in header.preamble:
            below = dict(enumerate(cells_of.get(line.number + 1, [])))
            # Settings have one row of values, and not the columns of a table of cases.
            is_of_cases = any(cells_of.get(line.number + 2, [])) or self._is_header(line)
            is_other_table = has_range and is_of_cases
            for place, name in self._named_cells(line):
                value = number_in(below.get(place, ""))
                if value is None and self._heads_column(line, place):
                    option = column_option(name, header.headings[place] or str(place + 1))
                    raise self._refusal(
                        line.number, f"names {name} outside the header: give {option}"
                    )
                if value not in (None, self._defaults[name]) and not is_other_table:
                    cause = f"names {name}, but is only copied: give {flag(name)} with its value"
                    raise self._refusal(line.number, cause)

    def _is_header(self, line: Preamble) -> bool:
        return self._schema.match(line.cells).grade > 0

    def _named_cells(self, line: Preamble) -> Iterator[tuple[int, str]]:
        for place, cell in enumerate(line.cells):
            names = list(meanings(cell.removesuffix(":")))
            # The first cell may be a title, which can speak of anything.
            found = mention(cell, self._family) if place and not names else None
            if found and found.is_plain:
                names = [found.name]
            for name in names:
                if name in self._defaults.keys() - self._agreed:
                    yield place, name

    def _heads_column(self, line: Preamble, place: int) -> bool:
        if place not in self._unread:
            return False
        # In a row such as `Topic, lambda` the name is a remark.
        is_remark = all(line.cells[:2]) and not any(line.cells[2:])
        adjoins = abs(line.number - self._header.number) == 1
        return not self._header.headings[place] or (adjoins and not is_remark)

    def check_headings(self) -> Iterator[str]:
        """Refuse a plain mention, and warn of a resemblance."""
        for place in self._unread:
            heading, column = self._header.headings[place], self._header.name_of(place)
            found = mention(heading, self._family)
            if found is None or any(settings_in(heading, self._agreed, self._family)):
                continue
            name = found.name
            if name in self._defaults and found.is_plain:
                cause = f"could mean {name}"
                if is_delta(heading) and self._family is not T:
                    cause = f"is ambiguous, as delta can mean {name} or half of it"
                raise ValueError(
                    f"column {column} {cause}: give {column_option(name, heading)} if it is "
                    f"{name} itself, or else {ignore_option(heading)}"
                )
            # Where the first non-centrality is supplied, a further one could be the second.
            if name not in self._defaults and name != "alpha":
                name = "nc2"
            if name in self._defaults:
                yield f"warning: if {column} means {name}, give {column_option(name, heading)}"

    def warn_of_preamble(self) -> Iterator[str]:
        names = self._defaults.keys() - self._agreed
        for line in self._header.preamble:
            for name in names_in(line.text, names) + resemblances_in(
                line.text, names, self._family
            ):
                yield (
                    f"warning: {self._header.unit} {line.number} may speak of {name}, "
                    f"which is taken to be {self._defaults[name]:g}"
                )
