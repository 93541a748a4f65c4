"""Which column holds which parameter."""

import re
import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from noncentral import _tables
from noncentral._cli.batch import headings as vocabulary
from noncentral._cli.batch.headings import FOREIGN, LOOSE, USUAL, meanings, simplify, typeable
from noncentral._cli.batch.request import Request
from noncentral._cli.functions import check
from noncentral._cli.options import flag
from noncentral._families import CHI2, F, Family, T
from noncentral._numerals import excerpt

# How well a line serves as the header of a family. The best decides, so the usual names of F or
# beta hold whatever other columns a file has.
INCOMPLETE, BY_ONE_DF, BY_FOREIGN_NAMES, BY_USUAL_NAMES = range(4)

_MOST_LISTED = 12


class Columns(NamedTuple):
    """The family, and the place of each parameter that has a column."""

    family: Family
    places: dict[str, int]


class _Fit(NamedTuple):
    """For each of a family's parameters that has any, the places of the headings that name it."""

    family: Family
    places: dict[str, list[int]]
    grade: int


class _Ranked(NamedTuple):
    """A heading that may name some parameter."""

    rank: int
    place: int


class Parameters:
    """The `_tables.Schema` of a request."""

    mostly_whole = ("dfn", "dfd", "df")

    def __init__(self, request: Request) -> None:
        self._request = request

    def match(self, headings: Sequence[str]) -> _tables.Match:
        fits = _best_fits(headings, self._request)
        places = {name: found[0] for name, found in fits[0].places.items()}
        known = {name for fit in fits for name in fit.places}
        return _tables.Match(places, fits[0].grade, fits[0].grade == BY_USUAL_NAMES, len(known))

    def knows(self, heading: str) -> bool:
        return bool(meanings(heading))

    def would_miss(self, heading: str) -> bool:
        found = vocabulary.mention(heading, F)
        if found and found.name == "alpha":
            return found.is_plain and "power" in self._request.functions
        return found is not None

    def is_valid(self, row: Mapping[str, float]) -> bool:
        try:
            for name, value in row.items():
                check(name, value)
        except ValueError:
            return False
        return True


def _best_fits(headings: Sequence[str], request: Request) -> list[_Fit]:
    """The families that the headings serve best, the fullest first."""
    chosen = {name: _called(wanted, headings) for name, wanted in request.columns.items()}
    taken = {place for places in chosen.values() for place in places}
    taken.update(*(_called(wanted, headings) for wanted in request.ignored))
    # X is what R calls the row names of a file that it has read back.
    if "x" in headings and headings[0] == "X":
        taken.add(0)
    ranked: dict[str, list[_Ranked]] = {}
    for place, heading in enumerate(headings):
        if place not in taken:
            for name, rank in meanings(heading).items():
                ranked.setdefault(name, []).append(_Ranked(rank, place))
    for name, places in chosen.items():
        ranked[name] = [_Ranked(USUAL, place) for place in places]
    fits = [_fit(family, ranked, request) for family in request.families]
    grade = max(fit.grade for fit in fits)
    return sorted((fit for fit in fits if fit.grade == grade), key=_fullness, reverse=True)


def _called(wanted: str, headings: Sequence[str]) -> list[int]:
    """The places of a column that an option names: by its heading, or else by its count."""
    for form in (str, typeable, simplify):
        sought = form(wanted)
        found = [place for place, heading in enumerate(headings) if form(heading) == sought]
        if sought and found:
            return found
    return [place for place, own in enumerate(headings) if not own and wanted == str(place + 1)]


def _for_point(
    family: Family, ranked: Mapping[str, list[_Ranked]], request: Request
) -> list[_Ranked]:
    """The point of chi-square has names that beta's x has not, and that of t may be called x."""
    own = ranked.get(family.point, [])
    if family is CHI2 and "chi2" in ranked:
        return own if own and min(own).rank < min(ranked["chi2"]).rank else ranked["chi2"]
    if family is T and len(request.families) == 1:
        return own + [each._replace(rank=LOOSE) for each in ranked.get("x", [])]
    return own


def _fit(family: Family, ranked: Mapping[str, list[_Ranked]], request: Request) -> _Fit:
    places, ranks = {}, {}
    for name in request.arguments(family):
        is_open_point = name == family.point and name not in request.columns
        found = _for_point(family, ranked, request) if is_open_point else ranked.get(name, [])
        # An option goes before any heading but a usual one.
        if found and (min(found).rank == USUAL or name not in request.constants):
            ranks[name] = min(found).rank
            places[name] = sorted({each.place for each in found if each.rank == ranks[name]})
    needed = request.needs_columns(family)
    if not places or any(name not in places for name in needed):
        return _Fit(family, places, INCOMPLETE)
    if family in (T, CHI2):
        return _Fit(family, places, BY_ONE_DF)
    is_foreign = any(ranks[name] == FOREIGN for name in needed)
    return _Fit(family, places, BY_FOREIGN_NAMES if is_foreign else BY_USUAL_NAMES)


def _fullness(fit: _Fit) -> int:
    """One of two shapes says more about the family than a point does."""
    shapes = sum(name in fit.places for name in fit.family.shapes)
    return len(fit.family.shapes) * shapes + (fit.family.point in fit.places)


def assign(headings: Sequence[str], request: Request) -> Columns:
    """The columns to use, or a ValueError that says what is missing or in doubt."""
    named = {f"--column {name}": heading for name, heading in request.columns.items()}
    for option, heading in [*named.items(), *(("--ignore", each) for each in request.ignored)]:
        if not _called(heading, headings):
            raise ValueError(
                f"{option}: there is no column {excerpt(heading)} among {_list(headings)}"
            )
    fit = _only_family(headings, request)
    repeated = [found for found in fit.places.values() if len(found) > 1]
    for name, found in fit.places.items():
        first = headings[found[0]]
        if len(found) > 1:
            second = headings[found[1]]
            choice = "" if first == second else f", or choose as with {column_option(name, first)}"
            if len(repeated) > 1:
                choice += "; of tables side by side, pick one by giving its cells to --range"
            raise ValueError(
                f"columns {excerpt(first)} and {excerpt(second)} both mean {name}: "
                f"rename one{choice}"
            )
        if name in request.constants:
            raise ValueError(
                f"{name} is given twice, by column {excerpt(first)} and by {flag(name)}: "
                f"to use the option, add {ignore_option(first)}"
            )
    places = {name: found[0] for name, found in fit.places.items()}
    # In pingouin's table, lambda is the exponent of the test statistic.
    is_inferred = "nc" in places and "nc" not in request.columns
    if is_inferred and headings[places["nc"]] == "lambda" and "cramer" in headings:
        raise ValueError(
            "column 'lambda' beside 'cramer' is no non-centrality: give --ignore lambda"
        )
    return Columns(fit.family, places)


def _only_family(headings: Sequence[str], request: Request) -> _Fit:
    fits = _best_fits(headings, request)
    if fits[0].grade == INCOMPLETE:
        raise ValueError(_what_is_missing(headings, fits[0], request))
    if fits[0].grade == BY_ONE_DF and {T, CHI2} <= set(request.families):
        fits = [fit for fit in fits if _is_told(fit, headings)]
        if len(fits) != 1:
            raise ValueError(
                "the headings do not tell t from chi-square: give --family t or --family chi2"
            )
    if len(fits) > 1:
        raise ValueError("there are columns for both F and beta: give --family f or --family beta")
    return fits[0]


def _is_told(fit: _Fit, headings: Sequence[str]) -> bool:
    return any(vocabulary.tells(fit.family, headings[found[0]]) for found in fit.places.values())


def _what_is_missing(headings: Sequence[str], fit: _Fit, request: Request) -> str:
    missing = [name for name in request.needs_columns(fit.family) if name not in fit.places]
    if not missing:
        return "no column holds a parameter"
    if fit.family is F and missing == ["f"] and (found := _called("x", headings)):
        heading = headings[found[0]]
        return (
            f"column {excerpt(heading)} is ambiguous beside degrees of freedom: give "
            f"{column_option('f', heading)} if it is an F value; "
            "beta needs a = dfn / 2 and b = dfd / 2"
        )
    return (
        f"no column for {' or '.join(missing)} among {_list(headings)}: "
        f"give --column {missing[0]}=HEADING, or one value with {flag(missing[0])}"
    )


def unread(header: _tables.Header, places: Mapping[str, int], request: Request) -> list[int]:
    """The places of the columns that are neither used nor named by --ignore."""
    ignored = [place for each in request.ignored for place in _called(each, header.headings)]
    known = {*places.values(), *ignored}
    return [place for place in header.places if place not in known]


def column_option(name: str, heading: str) -> str:
    return f"--column {name}={_for_shell(heading)}"


def ignore_option(heading: str) -> str:
    return f"--ignore{'=' if heading.startswith('-') else ' '}{_for_shell(heading)}"


def _for_shell(heading: str) -> str:
    """Double quotes, which Windows takes too, unless a POSIX shell would act within them."""
    text = typeable(heading)
    if re.fullmatch(r"[\w.+-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def _list(headings: Sequence[str]) -> str:
    filled = list(filter(None, headings))
    shown = ", ".join(map(excerpt, filled[:_MOST_LISTED]))
    more = len(filled) - _MOST_LISTED
    return f"{shown} and {more} more" if more > 0 else shown
