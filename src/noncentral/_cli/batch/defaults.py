"""The rule for defaults: no parameter is defaulted while the file plainly names it.

It may do so in a heading, in a row above the header, or in a setting such as `# alpha = 0.01`. That
is a refusal, unless the value stated is the default. A mere resemblance gets a warning.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from noncentral._cli.batch import headings as vocabulary
from noncentral._cli.batch.columns import Columns, column_option, ignore_option, unread
from noncentral._cli.batch.request import Request
from noncentral._cli.messages import excerpt
from noncentral._cli.options import flag
from noncentral._families import T
from noncentral._tables import Header, Preamble

_NUMBER = re.compile(r"(?<![\w.,])(-?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][+-]?\d+)?)(?!\w)( ?%)?")
# Between a name and its value. The cells of a line are parted by tabs.
_LINK = re.compile(r"""(?:[\s=:,;|"']|<-|\b(?:of|is|was|at|set to)\b)+$""")
_WORDS = re.compile(r"[^\s,;:=|()\[\]{}\"']+")
# A wavelength is no non-centrality.
_UNIT = re.compile(r" ?(?:[nuµμmc]?m|Å)\b")
# The number goes on, as a sum, a list or a power does.
_GOES_ON = re.compile(r"\s*[/*^×]|[\t,;-] ?\d|\s+to\s")  # noqa: RUF001
_MOST_WORDS = 5
_LONGEST_SETTING = 1000

_SIDES = ("alternative", "tail", "tails", "tail(s)", "sides")
_ONE_SIDED = re.compile(
    r"(?:one|1)[ .-]?(?:sided|tailed)|alternative\W+(?:greater|less)"
    r"|(?:tail\(?s|sides)\W+(?:one|1)\b",
    re.IGNORECASE,
)


class _Setting(NamedTuple):
    """`value` is None where it is more than one plain number."""

    name: str
    value: float | None


def defaulted(columns: Columns, request: Request) -> dict[str, float]:
    """The parameters that neither a column nor an option supplies."""
    supplied = (*columns.places, *request.constants)
    values = request.defaults(columns.family)
    return {name: value for name, value in values.items() if name not in supplied}


def check(header: Header, columns: Columns, request: Request, *, has_range: bool) -> list[str]:
    """The warnings that are due, or a ValueError. With --range, another table may stand above."""
    defaults = defaulted(columns, request)
    places = [
        own for own in unread(header.headings, columns.places, request) if own in header.places
    ]
    own_line = Preamble(header.number, "\t".join(header.headings[place] for place in places), [])
    stated = set()
    for line in (*header.above, own_line):
        stated |= _refuse_settings(line, header.unit, defaults)
    if columns.family is T and "power" in request.functions and not request.alternative:
        _refuse_sides(header, places)

    unstated = {name: value for name, value in defaults.items() if name not in stated}
    warnings = []
    for place in places:
        warnings += _check_heading(header, place, columns, defaults)
    for index, line in enumerate(header.above):
        _refuse_upper_headings(header, index, places, unstated, has_range)
        for name in _names_among(_WORDS.findall(line.text[:_LONGEST_SETTING]), unstated):
            warnings.append(
                f"warning: {header.unit} {line.number} may speak of {name}, "
                f"which is taken to be {defaults[name]:g}"
            )
    return list(dict.fromkeys(warnings))


def _refuse_settings(line: Preamble, unit: str, defaults: dict[str, float]) -> set[str]:
    """Returns the parameters that the line sets to their defaults."""
    agreed = set()
    for name, value in _settings(line.text[:_LONGEST_SETTING], defaults):
        if value != defaults[name]:
            option = f"its value with {flag(name)}" if value is None else f"{flag(name)} {value!r}"
            raise ValueError(f"{unit} {line.number} sets {name}, but is only copied: give {option}")
        agreed.add(name)
    return agreed


def _settings(text: str, names: Collection[str]) -> Iterator[_Setting]:
    """Numbers that follow a name, as in `alpha = 0.01`, or precede it: `1% significance level`."""
    for number in _NUMBER.finditer(text):
        before, after = text[: number.start()], text[number.end() :]
        if _UNIT.match(after):
            continue
        link = _LINK.search(before)
        words = _WORDS.findall(before[: link.start()])[-_MOST_WORDS:] if link else []
        phrases = [words[start:] for start in range(len(words))]
        # NC 27601 is an address.
        is_address = link and words[-1:] == ["NC"] and link[0] == " "
        if is_address or vocabulary.is_someone_elses(" ".join(words[-3:])):
            continue
        name = _first_name(phrases, names)
        if name is None and "alpha" in names and after.startswith(" "):
            words = _WORDS.findall(after)[:_MOST_WORDS]
            is_level = _first_name([words[:end] for end in range(1, len(words) + 1)], ["alpha"])
            name = is_level if number[2] or not number[1].isdigit() else None
        if name is not None:
            yield _Setting(name, None if _GOES_ON.match(after) else _value(number))


def _value(number: re.Match[str]) -> float:
    digits, percent = number.groups()
    return float(digits.replace(",", ".")) / (100 if percent else 1)


def _first_name(phrases: list[list[str]], names: Collection[str]) -> str | None:
    """The parameter of the first phrase that names any, if it is among these."""
    for phrase in phrases:
        text = " ".join(phrase)
        meant = (
            ["alpha"] if vocabulary.simplify(text) == "significance" else vocabulary.meanings(text)
        )
        if meant:
            return next((name for name in meant if name in names), None)
    return None


def _names_among(words: list[str], names: Collection[str]) -> list[str]:
    if vocabulary.is_someone_elses(" ".join(words)):
        return []
    phrases = (" ".join(words[i : i + size]) for i in range(len(words)) for size in (1, 2, 3))
    return [name for phrase in phrases for name in vocabulary.meanings(phrase) if name in names]


def _refuse_upper_headings(
    header: Header, index: int, places: Collection[int], defaults: dict[str, float], has_range: bool
) -> None:
    """A name alone in a cell heads the values below it: the table's own, or a small table's."""
    line = header.above[index]
    is_last = index == len(header.above) - 1
    below = [] if is_last else header.above[index + 1].cells
    # In a row such as `Topic, lambda` the name is a remark, and no heading.
    is_remark = all(line.cells[:2]) and not any(line.cells[2:])
    for place, cell in enumerate(line.cells):
        name = _first_name([[cell]], defaults)
        if name is None:
            continue
        cause = f"{header.unit} {line.number} names {name}"
        stated = _NUMBER.fullmatch(below[place]) if place < len(below) else None
        if stated:
            if not has_range and _value(stated) != defaults[name]:
                raise ValueError(f"{cause}, but is only copied: give its value with {flag(name)}")
        elif place in places and (not header.headings[place] or (is_last and not is_remark)):
            option = column_option(name, header.headings[place] or str(place + 1))
            raise ValueError(f"{cause} above the header: to read that column, give {option}")


def _check_heading(
    header: Header, place: int, columns: Columns, defaults: Collection[str]
) -> list[str]:
    heading = header.headings[place]
    found = vocabulary.mention(heading, columns.family)
    if found is None or any(_settings(heading, defaults)):
        return []
    name = found.name
    if name in defaults and found.is_plain:
        cause = f"could mean {name}"
        if vocabulary.is_delta(heading) and columns.family is not T:
            cause = f"is ambiguous, as delta can mean {name} or half of it"
        raise ValueError(
            f"{header.unit} {header.number}: column {excerpt(heading)} {cause}: give "
            f"{column_option(name, heading)} if it is {name} itself, "
            f"or else {ignore_option(heading)}"
        )
    # Where the first non-centrality is supplied, a further one could be the second.
    if name not in defaults and name != "alpha":
        name = "nc2"
    if name not in defaults:
        return []
    return [f"warning: if {excerpt(heading)} means {name}, give {column_option(name, heading)}"]


def _refuse_sides(header: Header, places: Collection[int]) -> None:
    """A t test is two-sided by default."""
    for place in places:
        if vocabulary.simplify(header.headings[place]) in _SIDES:
            raise ValueError(
                f"column {header.name_of(place)} is not read: give --alternative for all"
            )
    for line in header.above:
        if _ONE_SIDED.search(line.text):
            raise ValueError(
                f"{header.unit} {line.number} speaks of a one-sided test, but is only copied: "
                "give its side with --alternative"
            )
