"""Which way of cutting the lines the rows bear out."""

from collections.abc import Sequence

from noncentral._tables.notation import is_text
from noncentral._tables.quotes import is_quoted
from noncentral._tables.text.candidates import HEADER_MARK, Candidate, Top, by_position
from noncentral._tables.text.readings import Reading, two_ways
from noncentral._tables.text.records import Splitter
from noncentral._tables.text.row_names import are_counted, line_up
from noncentral._tables.text.spaces import Aligned


def choose(headers: Sequence[Candidate], top: Top) -> Reading:
    """The one reading that the rows bear out, or a ValueError that names two."""
    readings = [_best_quoting(header, top) for header in headers]
    first = readings[0]
    if top.options.delimiter == " " and first.score and not first.header.splitter.is_padded:
        readings = [first]
    elif len(readings) > 1 and any(_may_have_empty_cells(each, top) for each in readings):
        # Counting words would close them up.
        readings = [each for each in readings if not _counts_words(each)] or readings
    readings = [readings[0], *(each for each in readings[1:] if _is_rival(each, top))]
    best = max(readings, key=lambda each: (each.score, bool(each.values), each.fits))
    for other in readings:
        _refuse_disagreement(best, other)
    if _counts_words(best) and not top.options.delimiter:
        best = _unless_lined_up(best, top)
    if best.refusal:
        raise ValueError(best.refusal)
    return best


def _counts_words(reading: Reading) -> bool:
    return reading.header.splitter.name == "blanks"


def _best_quoting(header: Candidate, top: Top) -> Reading:
    """R's write.table puts a backslash before a quote within a text, and CSV a second quote."""
    headers = [header]
    if not header.splitter.is_padded and any('\\"' in line for line in top.lines):
        headers.append(header._replace(splitter=Splitter(header.splitter.delimiter, escapes=True)))
    return max((line_up(each, top) for each in headers), key=lambda each: each.score)


def _is_rival(reading: Reading, top: Top) -> bool:
    """Under one heading, a delimiter is none if it cuts no row, or is the decimal mark."""
    if reading.rows and all(len(cells) == 1 for cells in reading.rows.values()):
        return False
    header = reading.header
    return len(header.cells) > 1 or header.splitter.delimiter != top.options.decimal


def _refuse_disagreement(best: Reading, other: Reading) -> None:
    # A way that serves for some rows may show an empty cell that counting words closes up.
    is_binding = _counts_words(best) and other.values and other.fits
    for line, values in best.values.items():
        if (line in other.values or is_binding) and other.values.get(line) != values:
            ways = {f"--delimiter {each.header.splitter.name}": each for each in (best, other)}
            raise ValueError(two_ways(line, ways))


def _unless_lined_up(reading: Reading, top: Top) -> Reading:
    """Words that do not match the header's in count are not counted if their positions do match.

    A heading may have two words, and a last column none, as in R's tables with stars.
    """
    header = reading.header
    counts_match = all(len(row) == len(header.cells) for row in reading.rows.values())
    if counts_match or header.start == header.end:
        return reading
    aligned = line_up(by_position(top, header.start, header.end), top)
    headed = [place for place, heading in enumerate(aligned.headings) if heading]
    has_phrases = len(headed) < len(header.cells) and aligned.places.keys() < reading.places.keys()
    is_lined_up = _count_flush(aligned, headed, top) == len(aligned.rows)
    return aligned if has_phrases and is_lined_up and not _is_marked(aligned, top) else reading


def _may_have_empty_cells(reading: Reading, top: Top) -> bool:
    """Whether this reading shows that the words of a row need not be its cells."""
    way = reading.header.splitter.name
    if way == "aligned":
        return _is_printed_table(reading, top)
    if way == "blanks":
        return _has_texts_of_several_words(reading)
    return way == "space" and _each_space_parts_cells(reading)


def _is_printed_table(reading: Reading, top: Top) -> bool:
    """It has a column of row names, or most of its rows are flush with the headings."""
    has_names = bool(reading.values) and not reading.headings[0]
    flush = _count_flush(reading, list(reading.places.values()), top)
    is_mostly_flush = 2 * flush > len(reading.values or reading.rows)
    return (has_names or is_mostly_flush) and not _is_marked(reading, top)


def _has_texts_of_several_words(reading: Reading) -> bool:
    """The second word of `Group 1` could fill the place of an empty cell."""
    long_rows = (row for row in reading.rows.values() if len(row) > len(reading.headings))
    return any(is_text(cell) for row in long_rows for cell in row)


def _each_space_parts_cells(reading: Reading) -> bool:
    """Whether two spaces together would enclose an empty cell, and not be padding."""
    rows = reading.rows.values()
    widths = set(map(len, rows))
    if len(widths) != 1 or min(widths) < len(reading.headings):
        return False
    # Padding would leave empty cells in every row, and equally many.
    empty_cells = [cells[:-1].count("") for cells in rows]
    could_be_padding = min(empty_cells) == max(empty_cells) > 0
    if not could_be_padding:
        return True
    # The header tells, unless it fits only because padding has passed for a row name.
    has_sure_names = is_quoted(reading.header.cells[0]) or are_counted(reading.rows)
    return reading.fits and (has_sure_names or not reading.row_names)


def _count_flush(reading: Reading, places: Sequence[int], top: Top) -> int:
    splitter = reading.header.splitter
    assert isinstance(splitter, Aligned)
    lines = [top.lines[number - top.area.top] for number in reading.values or reading.rows]
    return sum(splitter.is_flush(line, places) for line in lines)


def _is_marked(reading: Reading, top: Top) -> bool:
    """A comment mark pushes the headings along, so that they may line up by chance."""
    first_word, _, _ = top.lines[reading.header.start].partition(" ")
    return HEADER_MARK.fullmatch(first_word) is not None
