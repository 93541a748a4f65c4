"""Which column holds which parameter."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from noncentral._cli.batch import headings as vocabulary
from noncentral._cli.batch.headings import FOREIGN, LOOSE, USUAL, meanings, simplify, typeable
from noncentral._cli.batch.request import Request
from noncentral._cli.messages import excerpt
from noncentral._cli.options import flag
from noncentral._families import BETA, CHI2, F, Family, T

# How well a line serves as the header of a family. The best decides, so the usual names of F or
# beta hold whatever other columns a file has.
INCOMPLETE, BY_ONE_DF, BY_FOREIGN_NAMES, BY_USUAL_NAMES = range(4)

_MOST_LISTED = 12
_SIDES = ("alternative", "tail", "tails", "tail(s)", "sides")


class Match(NamedTuple):
    """For each of a family's parameters that has any, the places of the headings that name it."""

    family: Family
    places: dict[str, list[int]]
    grade: int


def best_matches(headings: Sequence[str], request: Request) -> list[Match]:
    """The families that the headings serve best, the fullest first."""
    chosen = {name: _called(wanted, headings) for name, wanted in request.columns.items()}
    taken = {place for places in chosen.values() for place in places}
    taken.update(*(_called(wanted, headings) for wanted in request.ignored))
    # X is what R calls the row names of a file that it has read back.
    if headings[0] == "X" and "x" in headings:
        taken.add(0)
    ranked: dict[str, list[tuple[int, int]]] = {}
    for place, heading in enumerate(headings):
        for name, rank in meanings(heading).items() if place not in taken else ():
            ranked.setdefault(name, []).append((rank, place))
    ranked |= {name: [(USUAL, place) for place in places] for name, places in chosen.items()}
    matches = [_match(family, ranked, request) for family in request.families]
    grade = max(match.grade for match in matches)
    matches = [match for match in matches if match.grade == grade]
    return sorted(matches, key=lambda match: -_fullness(match))


def places_in(headings: Sequence[str], request: Request) -> dict[str, int]:
    """Where the parameters would be, before any doubt about the headings is raised."""
    return {name: found[0] for name, found in best_matches(headings, request)[0].places.items()}


def _called(wanted: str, headings: Sequence[str]) -> list[int]:
    """The places of a heading that an option names."""
    for form in (str, typeable, simplify):
        sought = form(wanted)
        if sought and (found := [i for i, text in enumerate(headings) if form(text) == sought]):
            return found
    return []


def _match(family: Family, ranked: Mapping[str, list[tuple[int, int]]], request: Request) -> Match:
    places, ranks = {}, {}
    for name in request.arguments(family):
        found = ranked.get(name, [])
        if name == family.point and name not in request.columns:
            if family is CHI2 and "chi2" in ranked:
                found = min(ranked["chi2"], found or ranked["chi2"], key=lambda own: min(own)[0])
            elif family is T and len(request.families) == 1:
                found = found + [(LOOSE, place) for _, place in ranked.get("x", [])]
        rank = min(found)[0] if found else None
        if rank is not None and (rank == USUAL or name not in request.constants):
            ranks[name] = rank
            places[name] = list(dict.fromkeys(place for own, place in found if own == rank))
    needed = request.needs_columns(family)
    if not places or any(name not in places for name in needed):
        return Match(family, places, INCOMPLETE)
    if family in (T, CHI2):
        return Match(family, places, BY_ONE_DF)
    is_foreign = any(ranks[name] == FOREIGN for name in needed)
    return Match(family, places, BY_FOREIGN_NAMES if is_foreign else BY_USUAL_NAMES)


def _fullness(match: Match) -> int:
    """One of two shapes says more about the family than a point does."""
    shapes = sum(name in match.places for name in match.family.shapes)
    return len(match.family.shapes) * shapes + (match.family.point in match.places)


def assign(headings: Sequence[str], request: Request) -> tuple[Family, dict[str, int]]:
    """The family, and the place of each parameter that has a column; or the reason why not."""
    named = {f"--column {name}": heading for name, heading in request.columns.items()}
    for option, heading in [*named.items(), *(("--ignore", each) for each in request.ignored)]:
        if not _called(heading, headings):
            raise ValueError(
                f"{option}: there is no column {excerpt(heading)} among {_list(headings)}"
            )
    match = _only_family(headings, request)
    for name, found in match.places.items():
        first = headings[found[0]]
        if len(found) > 1:
            second = headings[found[1]]
            choice = "" if first == second else f", or choose as with {_use(name, first)}"
            raise ValueError(
                f"columns {excerpt(first)} and {excerpt(second)} both mean {name}: "
                f"rename one{choice}"
            )
        if name in request.constants:
            raise ValueError(
                f"{name} is given twice, by column {excerpt(first)} and by {flag(name)}: "
                f"to use the option, add {_ignore(first)}"
            )
    places = {name: found[0] for name, found in match.places.items()}
    _refuse_doubtful_headings(headings, match.family, places, request)
    return match.family, places


def _only_family(headings: Sequence[str], request: Request) -> Match:
    matches = best_matches(headings, request)
    if matches[0].grade == INCOMPLETE:
        raise ValueError(_what_is_missing(headings, matches[0], request))
    if matches[0].grade == BY_ONE_DF and {T, CHI2} <= set(request.families):
        matches = [
            match
            for match in matches
            if any(
                vocabulary.tells(match.family, headings[places[0]])
                for places in match.places.values()
            )
        ]
        if len(matches) != 1:
            raise ValueError(
                "the headings do not tell t from chi-square: give --family t or --family chi2"
            )
    if len(matches) > 1:
        raise ValueError("there are columns for both F and beta: give --family f or --family beta")
    return matches[0]


def _what_is_missing(headings: Sequence[str], match: Match, request: Request) -> str:
    missing = [name for name in request.needs_columns(match.family) if name not in match.places]
    if not missing:
        return "no column holds a parameter"
    if match.family is F and missing == ["f"] and (found := _called("x", headings)):
        heading = headings[found[0]]
        return (
            f"column {excerpt(heading)} is ambiguous beside degrees of freedom: give "
            f"{_use('f', heading)} if it is an F value; beta needs a = dfn / 2 and b = dfd / 2"
        )
    return (
        f"no column for {' or '.join(missing)} among {_list(headings)}: "
        f"give --column {missing[0]}=HEADING, or one value with {flag(missing[0])}"
    )


def _refuse_doubtful_headings(
    headings: Sequence[str], family: Family, places: Mapping[str, int], request: Request
) -> None:
    """A default must not stand in for a column that the file may well have."""
    defaults = defaulted(family, places, request)
    for heading in _unused(headings, places, request):
        name = vocabulary.suggested(heading, family)
        if name in defaults:
            cause = f"could mean {name}"
            if vocabulary.is_delta(heading) and family in (F, BETA, CHI2):
                cause = f"is ambiguous, as delta can mean {name} or half of it"
            raise ValueError(
                f"column {excerpt(heading)} {cause}: give {_use(name, heading)} if it is {name} "
                f"itself, or else {_ignore(heading)}"
            )
        is_t_test = family is T and "power" in request.functions
        if is_t_test and not request.alternative and simplify(heading) in _SIDES:
            raise ValueError(f"column {excerpt(heading)} is not read: give --alternative for all")
    # In pingouin's table, lambda is the exponent of the test statistic.
    if "nc" in places and "nc" not in request.columns and "cramer" in headings:
        heading = headings[places["nc"]]
        if heading == "lambda":
            raise ValueError(
                f"column 'lambda' beside 'cramer' is likely no non-centrality: give "
                f"{_use('nc', heading)} if it is one, or else {_ignore(heading)}"
            )


def defaulted(family: Family, places: Mapping[str, int], request: Request) -> dict[str, float]:
    """The parameters that neither a column nor an option supplies."""
    supplied = (*places, *request.constants)
    return {name: value for name, value in request.defaults(family).items() if name not in supplied}


def _unused(headings: Sequence[str], places: Mapping[str, int], request: Request) -> list[str]:
    """The headings that are neither used nor ignored."""
    known = set(places.values()).union(*(_called(each, headings) for each in request.ignored))
    return [heading for place, heading in enumerate(headings) if heading and place not in known]


def describe(
    headings: Sequence[str], family: Family, places: Mapping[str, int], request: Request
) -> Iterator[str]:
    """Say where each parameter comes from, so that a misspelt heading is noticed."""
    defaults = defaulted(family, places, request)
    inferred = [
        headings[places[name]]
        for name in family.noncentralities
        if name in places and name not in request.columns and headings[places[name]] != name
    ]
    parts = {
        "columns used": ", ".join(
            name if headings[place] == name else f"{name} from {excerpt(headings[place])}"
            for name, place in places.items()
        ),
        "options": ", ".join(f"{name} = {value!r}" for name, value in request.constants.items()),
        "defaulted": ", ".join(
            f"{name} = {value:g}" for name, value in defaults.items() if "null" not in name
        ),
        "not used": _list([h for i, h in enumerate(headings) if h and i not in places.values()]),
        "to leave out a non-centrality": " ".join(map(_ignore, inferred)),
    }
    listed = [f"{title}: {part}" for title, part in parts.items() if part]
    yield "; ".join([f"{family.name} distribution", *listed])
    for heading in _unused(headings, places, request) if "nc2" in defaults else ():
        if vocabulary.suggested(heading, family) in family.noncentralities:
            yield f"warning: if {excerpt(heading)} means nc2, give {_use('nc2', heading)}"


def _use(name: str, heading: str) -> str:
    return f"--column {name}={_for_shell(heading)}"


def _ignore(heading: str) -> str:
    return f"--ignore{'=' if heading.startswith('-') else ' '}{_for_shell(heading)}"


def _for_shell(heading: str) -> str:
    """Double quotes, which Windows takes too, unless a POSIX shell would act within them."""
    text = typeable(heading)
    if re.fullmatch(r"[\w.+-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def _list(headings: Sequence[str]) -> str:
    shown = ", ".join(map(excerpt, headings[:_MOST_LISTED]))
    more = len(headings) - _MOST_LISTED
    return f"{shown} and {more} more" if more > 0 else shown
