"""Whether the first heading is over the first cell (`plain`), or follows a row name (`named`)."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice, product

from noncentral._cli.batch.columns import places_in
from noncentral._cli.batch.header import COMMENT_MARK, COMMENT_MARKS, Header
from noncentral._cli.batch.headings import meanings
from noncentral._cli.batch.notation import is_missing, is_text, is_value, looks_like_number
from noncentral._cli.batch.readings import Reading, Rows, two_ways, valid_values
from noncentral._cli.batch.records import is_quoted, unquote
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.spaces import Aligned

_SAMPLE_ROWS = 100
_MOST_ROW_NAMES = 8
_THOUSANDS = re.compile(r"[0-9],[0-9]{3}(?![0-9])")


def line_up(header: Header, top: Sequence[str], request: Request) -> Reading:
    """Put the cells of the first rows under the headings."""
    rows = _sample(header, top)
    counts = Counter(map(len, rows.values())).most_common(1)
    width = counts[0][0] if counts and 2 * counts[0][1] > len(rows) else len(header.cells)
    headings = _headings(header, width)
    extra = width - len(headings)
    usual = {line: cells for line, cells in rows.items() if len(cells) == width and extra >= 0}
    places = places_in(headings, request)

    def reading(row_names: int = 0, spare: int = 0) -> Reading:
        own = {name: place + row_names for name, place in places.items()}
        values = valid_values(usual, own, header.splitter.delimiter, request.decimal)
        padded = [""] * row_names + headings + [""] * spare
        return Reading(header, rows, padded, own, values, row_names, spare)

    if isinstance(header.splitter, Aligned):
        return reading()
    plain, named = reading(spare=max(extra, 0)), reading(row_names=max(extra, 1))
    if request.row_names is not None:
        return named if request.row_names else plain
    if extra <= 0:
        is_rival = 0 < len(plain.values) <= len(named.values) and _look_like_names(usual, 1)
        return _in_doubt(plain, named) if is_rival and _may_lack_last_cell(plain, named) else plain
    chosen = _under_short_header(plain, named, usual)
    if chosen and not _may_be_cut(chosen, usual):
        return chosen
    # The rows stay too long for the header, so each is a bad row whose message names the options.
    too_long = reading()._replace(values=named.values or plain.values)
    if len(headings) == 1 and _may_be_cut(named, usual):
        return too_long._replace(
            doubt=f"line {min(usual) + 1} has a comma, but the header has one heading: give "
            "--decimal comma if it marks decimals, or --row-names if a name stands before it"
        )
    return too_long


def _sample(header: Header, top: Sequence[str]) -> Rows:
    marked = header.start < len(top) and top[header.start].startswith(COMMENT_MARKS)
    records = (
        (start, header.splitter.split(text))
        for start, _, text, closed in header.splitter.records(top, header.end)
        if closed and not (marked and text.startswith(COMMENT_MARKS))
    )
    # A footer, or the name of pandas' index, has no value, and says nothing of the rows.
    rows = ((start, cells) for start, cells in records if any(map(is_value, cells)))
    return dict(islice(rows, _SAMPLE_ROWS))


def _headings(header: Header, width: int) -> list[str]:
    """The cells of the header, less any comment mark that stands before them as a cell."""
    cells = list(header.cells)
    if header.start == header.end or isinstance(header.splitter, Aligned):
        return list(map(unquote, cells))
    if header.splitter.delimiter != " ":
        is_marked = width == len(cells) - 1 and COMMENT_MARK.fullmatch(cells[0]) is not None
        return list(map(unquote, cells[is_marked:]))
    while len(cells) > 1 and COMMENT_MARK.fullmatch(cells[0]):
        del cells[0]
    for place in reversed(range(1, len(cells))):
        both = " ".join(cells[place - 1 : place + 1])
        if cells[place].lower() in ("value", "statistic", "parameter") and meanings(both):
            cells[place - 1 : place + 1] = [both]
    return list(map(unquote, cells))


def _under_short_header(plain: Reading, named: Reading, rows: Rows) -> Reading | None:
    """The rows start with names, as R and pandas write them, or end in a spare delimiter."""
    cells = plain.header.cells
    ends_empty = not any(cell.strip() for row in rows.values() for cell in row[-plain.spare :])
    if not named.values or plain.header.start == plain.header.end:
        return plain if ends_empty else None
    are_names = _look_like_names(rows, named.row_names)
    is_over_parameter = 0 in plain.places.values() or cells[0] == "#"
    # Quotes that the next cell lacks mark the first as text, unless they shield a decimal comma.
    are_texts = all(
        is_quoted(row[0]) and not is_quoted(row[1]) and not (ends_empty and "," in row[0])
        for row in rows.values()
    )
    if (are_names and not plain.values) or (are_texts and (is_over_parameter or not ends_empty)):
        return named
    if ends_empty:
        # No program puts a comment mark before a header that leaves out the row names.
        is_marked = cells[0].startswith(COMMENT_MARKS)
        return plain if is_marked and not are_names else _in_doubt(plain, named)
    # No program leaves its last column without a heading, but a person may: a sign is needed.
    signs = is_over_parameter + _has_fractions(plain) - _has_fractions(named)
    is_r = all(map(is_quoted, cells)) or (is_over_parameter and are_counted(rows))
    return named if are_names and (signs > 0 or is_r) else None


def _may_be_cut(reading: Reading, rows: Rows) -> bool:
    """Whether the rows could instead be too long because an unquoted cell holds the delimiter."""
    delimiter, extra = reading.header.splitter.delimiter, reading.row_names or reading.spare
    places = {name: place - reading.row_names for name, place in reading.places.items()}
    width, cells = len(reading.headings) - extra, list(chain(*rows.values()))
    if delimiter not in " ," or all(is_quoted(row[0]) for row in rows.values()):
        return False
    if reading.spare and width - 1 in places.values():
        return False
    is_counted = reading.row_names == 1 and are_counted(rows)
    if delimiter == "," and valid_values(rows, places, delimiter):
        has_point = any("." in cell and looks_like_number(cell) for cell in cells)
        is_grouped = all(_THOUSANDS.search(",".join(row)) for row in rows.values())
        if not has_point or (is_grouped and reading.row_names and not is_counted):
            return True
    if is_counted or any(map(is_quoted, cells)):
        return False
    # Try fewer row names, with the other extra cells in a column of texts.
    texts = {place for row in rows.values() for place, cell in enumerate(row) if is_text(cell)}
    rivals = {
        tuple(place + (names if place < text - names else extra) for place in places.values())
        for names, text in product(range(min(extra, _MOST_ROW_NAMES)), texts)
        if 0 <= text - names < width and text - names not in places.values()
    } - {tuple(reading.places.values())}
    moved = (dict(zip(places, rival, strict=True)) for rival in rivals)
    return any(valid_values(rows, own, delimiter) for own in moved)


def _may_lack_last_cell(plain: Reading, named: Reading) -> bool:
    """Whether rows that fit the header could have a name in front, and a cell too few behind."""
    delimiter, cells = plain.header.splitter.delimiter, plain.header.cells
    if delimiter != " " and len(plain.headings) < len(cells):
        # What was taken for a comment mark may head a column of numbers.
        return True
    # Spaces and tabs at the end of a line get lost, and with them an empty last cell.
    if delimiter not in " \t" or is_quoted(cells[0]) or not plain.headings[0]:
        return False
    return any(len(row) == len(named.headings) for row in plain.rows.values()) or (
        0 in plain.places.values() and _has_fractions(plain) > _has_fractions(named)
    )


def _has_fractions(reading: Reading) -> bool:
    """Degrees of freedom are mostly whole, and a statistic that is taken for them is not."""
    rows = reading.values.values()
    return any(row.get(name, 0) % 1 > 0 for row in rows for name in ("dfn", "dfd", "df"))


def _look_like_names(rows: Rows, count: int) -> bool:
    """Texts, or whole numbers that all differ; R calls a repeat of row 7 row 7.1."""
    names = [tuple(map(unquote, cells[:count])) for cells in rows.values()]
    parts = {part for name in names for part in name}
    numbers = set(filter(looks_like_number, parts))
    if all(map(is_missing, parts)) or (numbers == parts and len(set(names)) < len(names)):
        return False
    return all(
        number.removeprefix("-").isdigit() or ("." in number and number.partition(".")[0] in parts)
        for number in numbers
    )


def are_counted(rows: Rows) -> bool:
    names = [unquote(cells[0]) for cells in rows.values()]
    return len(names) > 2 and names == [str(count + 1) for count in range(len(names))]


def _in_doubt(plain: Reading, named: Reading) -> Reading:
    line = min(plain.values.keys() & named.values.keys() or named.values)
    return plain._replace(doubt=two_ways(line, {"--row-names": named, "--no-row-names": plain}))
