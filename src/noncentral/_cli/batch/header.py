"""The lines that could be the header, each with the way of cutting it that makes it so."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from noncentral._cli.batch import columns
from noncentral._cli.batch.notation import looks_like_number
from noncentral._cli.batch.records import Splitter, unquote
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.spaces import Aligned, Blanks

LAST_HEADER_LINE = 100
MOST_COLUMNS = 20_000
COMMENT_MARKS = ("#", "%")
# Before a header there may be others, such as // or ## or #fields:.
COMMENT_MARK = re.compile(r'[^\w\s"]+|[#%]?\w+:')

_ROWS_THAT_SHOW_ALIGNMENT = 1000
_EXCEL_HINT = re.compile(r'"?sep=([^"\r\n])"?\s*', re.IGNORECASE)


class Header(NamedTuple):
    """It takes the lines from `start` to before `end`: none, if it comes from --names."""

    start: int
    end: int
    splitter: Splitter
    cells: list[str]
    # Its grade, how many parameters it names, and what breaks a tie.
    merit: tuple[int, int, int] = (0, 0, 0)


def candidates(top: Sequence[str], request: Request, usual_delimiter: str) -> list[Header]:
    """One header if it shows the delimiter, else those that the rows must decide among."""
    if not any(line.strip() for line in top):
        raise ValueError("the input is empty")
    hint = _EXCEL_HINT.fullmatch(top[0])
    declared = request.delimiter or (hint[1] if hint else None)
    marks = [declared] if declared else list(dict.fromkeys([usual_delimiter, *",;\t|"]))
    spaced = _spaced(top) if declared in (None, " ") else ()
    if request.names is not None:
        return _named(top, request.names, [*marks, *spaced], skipped=int(bool(hint)))

    def search(names: Iterable[str]) -> list[Header]:
        return list(filter(None, (_best_line(_lines(top, name), request) for name in names)))

    found = search(marks)
    best = max(found, key=lambda each: each.merit, default=None)
    delimited = [best] if best and len(best.cells) > 1 and declared != " " else []
    if delimited and delimited[0].merit[0]:
        return delimited
    # Any title has spaces, so they are the last resort; and one heading shows no delimiter.
    for each in search(name for name in spaced if name != declared):
        # Empty headings between single spaces are padding, but pandas has some over its index.
        if each.splitter.is_padded or "  " not in " ".join(each.cells[:-1]).lstrip() + " ":
            found.append(each)
    if not found:
        raise ValueError(
            f"no header in the first {LAST_HEADER_LINE} lines: one must name the columns, such as "
            "f,dfn,dfd,nc1,nc2; for a file without one, give them as in --names f,dfn,dfd"
        )
    complete = [each for each in found if each.merit[0]]
    return complete or delimited or [max(found, key=lambda each: each.merit[1])]


def _spaced(top: Sequence[str]) -> Sequence[str]:
    """The ways to cut at spaces, which differ only if some are padding."""
    text = "".join(["\n", *top[: LAST_HEADER_LINE + _ROWS_THAT_SHOW_ALIGNMENT], "\n"])
    is_padded = any(sign in text for sign in ("  ", "\t", "\n ", "\r ", " \n", " \r"))
    return (" ", "aligned", "blanks") if is_padded else (" ",)


def _splitter(name: str) -> Splitter:
    return Blanks() if name in ("aligned", "blanks") else Splitter(name)


def _named(
    top: Sequence[str], names: Sequence[str], delimiters: Sequence[str], skipped: int
) -> list[Header]:
    while skipped < len(top) and top[skipped].lstrip()[:1] in ("", *COMMENT_MARKS):
        skipped += 1
    splitters = map(_splitter, dict.fromkeys(delimiters))
    return [Header(skipped, skipped, splitter, list(names)) for splitter in splitters]


def _lines(top: Sequence[str], delimiter: str) -> Iterator[Header]:
    """Each of the first records, as if it were the header."""
    splitter = _splitter(delimiter)
    for start, end, text, closed in splitter.records(top):
        if start >= LAST_HEADER_LINE:
            break
        cells = splitter.split(text)
        if delimiter == "aligned" and not any(map(looks_like_number, cells)):
            aligned = Aligned(text, top[end : end + _ROWS_THAT_SHOW_ALIGNMENT])
            yield Header(start, end, aligned, aligned.split(text))
        elif closed:
            yield Header(start, end, splitter, cells)


def _best_line(lines: Iterable[Header], request: Request) -> Header | None:
    best, rows_began = None, False
    for line in lines:
        headings = [unquote(cell) for cell in line.cells[: MOST_COLUMNS + 1]]
        if best and best.merit[0] and any(map(looks_like_number, headings)):
            if best.merit[0] == columns.BY_USUAL_NAMES:
                break
            rows_began = True
        matches = columns.best_matches(headings, request) if headings else []
        named = len({name for match in matches for name in match.places})
        if not named:
            continue
        # Of two lines that would serve equally, the upper one is a title: it may have more words,
        # but hardly more delimiters.
        grade = matches[0].grade
        merit = (grade, named, 0 if line.splitter.delimiter == " " else len(line.cells))
        if best is None or grade > best.merit[0]:
            best, rows_began = line._replace(merit=merit), False
        elif not rows_began and (merit > best.merit or (merit == best.merit and grade)):
            best = line._replace(merit=merit)
    return best
