"""The options of `batch`, and the loop over a file."""

import contextlib
import os
import sys
from collections.abc import Sequence
from typing import Any, BinaryIO

import click

from noncentral import _checks
from noncentral._cli import options
from noncentral._cli.batch import results
from noncentral._cli.batch.layout import Layout, read_layout
from noncentral._cli.batch.notation import Notation
from noncentral._cli.batch.output import (
    NewWorkbookWriter,
    SheetWriter,
    TextWriter,
    Writer,
    unused_names,
)
from noncentral._cli.batch.progress import progress_bar
from noncentral._cli.batch.records import DELIMITERS, read_blocks
from noncentral._cli.batch.request import Request
from noncentral._cli.batch.source import Source, regular_file, unpacked
from noncentral._cli.batch.text import Encoding, Lines
from noncentral._cli.endings import compressing, ending_of, writable_ending
from noncentral._cli.files import draft_of
from noncentral._cli.functions import (
    SERIES_FAMILIES,
    TEST_FAMILIES,
    check,
    evaluate,
    power_arguments,
)
from noncentral._cli.messages import say
from noncentral._families import BETA, FAMILIES, FUNCTIONS, T

BAD_ROWS = 1

_FUNCTIONS = (*FUNCTIONS, "power")
_DELIMITERS = {**DELIMITERS, "blanks": "blanks", "aligned": "aligned"}
_DECIMAL_MARKS = {"point": ".", "comma": ","}
# Those that an ending allows, the first being the one to convert to.
_DELIMITERS_OF = {"csv": ",;", "tsv": "\t"}
_POINTS = (*dict.fromkeys(family.point for family in FAMILIES), "p")
_NULLS = tuple(
    dict.fromkeys(f"null_{name}" for family in TEST_FAMILIES for name in family.noncentralities)
)
_PARAMETERS = (*_POINTS, *options.parameters_of(FAMILIES), "alpha", *_NULLS)


def _character_option(name: str, characters: dict[str, str], text: str) -> options.Decorator:
    """An option that takes a character, or its name."""

    def read(word: str) -> str:
        word = "\t" if word == r"\t" else word
        if word not in characters.values():
            _checks.one_of("it", word, characters)
        return characters.get(word, word)

    return click.option(
        name, type=options.ReadBy(read), metavar=f"[{'|'.join(characters)}]", help=text
    )


@click.command(cls=options.Command)
@click.argument("file", default="-")
@click.option(
    "--compute",
    multiple=True,
    metavar="NAMES",
    help=f"Columns to add, separated by commas: {', '.join(_FUNCTIONS)}.  [default: cdf]",
)
@click.option(
    "-o",
    "--output",
    default="-",
    metavar="FILE",
    help="Written as its ending says (.csv, .tsv, .xlsx; then .gz, .bz2 or .xz), and replaced "
    "only on success.",
)
@options.family_options()
@options.numeric_options(*_POINTS, "alpha", *_NULLS)
@options.alternative_option
@options.method_options()
@click.option(
    "--column",
    multiple=True,
    metavar="NAME=HEADING",
    help="Take a parameter from the column with this heading. May be repeated.",
)
@click.option(
    "--ignore",
    multiple=True,
    metavar="HEADING",
    help="Take no parameter from this column. May be repeated.",
)
@click.option("--names", metavar="HEADINGS", help="For a file with no header, as in f,dfn,dfd.")
@click.option("--row-names", is_flag=True, help="Each row starts with a name that has no heading.")
@click.option("--no-row-names", is_flag=True, help="The first heading is over the first cell.")
@click.option("--sheet", metavar="NAME", help="Of a workbook: a name or a number.  [default: 1]")
@_character_option(
    "--delimiter",
    _DELIMITERS,
    "Between cells; found from the file if not given. space is exactly one, blanks is any run of "
    "spaces, and aligned takes a cell to belong to the heading above it.",
)
@_character_option(
    "--decimal", _DECIMAL_MARKS, "Decimal mark; found from the numbers if not given."
)
@click.option(
    "--encoding", metavar="NAME", help="As in cp1252. Rarely needed: text is only copied."
)
def batch(file: str, output: str, sheet: str | None, encoding: str | None, **given: Any) -> int:
    """Add results to the rows of a table: CSV, TSV, columns between spaces, or .xlsx.

    FILE (standard input if absent) may be compressed. Its header, the line of headings, names the
    parameters; the options below say what each is:

    \b
      F           f, dfn, dfd   and perhaps nc1, nc2
      beta        x, a, b       and perhaps nc1, nc2
      t           t, df         and perhaps delta, nc2
      chi-square  x, df         and perhaps nc

    cdf is the probability up to the point, sf that above it, and pdf the density. ppf and isf
    invert cdf and sf, and take p in place of the point. power is the chance that a test at level
    alpha rejects; it takes no point, but needs nc1, delta or nc.

    An option supplies a parameter that has no column. A bad row, one with a missing or invalid
    value, is reported and left without a result, and the exit status is then 1. A file that can
    be read in two ways is refused, with the option that picks each.

    \b
    Examples:
      noncentral batch cases.csv --compute cdf,sf -o out.csv
      noncentral batch cases.csv --compute isf --p 0.05
      noncentral batch cases.csv --compute power --alpha 0.01 -o out.xlsx
    """
    request = _request(given)
    ending = writable_ending(output, (*_DELIMITERS_OF, "xlsx"))
    with contextlib.ExitStack() as stack:
        raw = _standard_input() if file == "-" else stack.enter_context(open(file, "rb"))
        source = stack.enter_context(unpacked(raw, sheet, request.decimal))
        if source.sheet:
            request, encoding = request._replace(delimiter=source.sheet.delimiter), "utf-8"
        lines = Lines(source.start, source.stream, encoding)
        layout = _layout(lines, request, file, source.sheet.notes if source.sheet else [])
        draft = None if output == "-" else stack.enter_context(draft_of(output))
        target = draft.stream if draft else sys.stdout.buffer
        status = regular_file(raw)
        if status and (other := regular_file(target)) and os.path.samestat(status, other):
            raise ValueError("standard output is the input file: use -o to replace it")
        with compressing(target, ending) as stream:
            # A file that keeps its ending keeps its delimiter, whatever that is.
            form = "" if ending.form == ending_of(file).form != "xlsx" else ending.form
            writer = _writer(stream, form, lines.encoding, layout, source, target.isatty())
            show_progress = sys.stderr.isatty() and not target.isatty()
            bad_rows = _process(lines, layout, request, writer, source, show_progress)
        summary = f"{bad_rows:,} bad row{'s' * (bad_rows != 1)}"
        if draft and bad_rows and draft.would_replace:
            summary += f"; {output} is unchanged, and the results are in "
            summary += str(draft.commit_beside("partial"))
        elif draft:
            draft.commit()
    if bad_rows:
        say(summary)
    return BAD_ROWS if bad_rows else 0


def _layout(lines: Lines, request: Request, file: str, notes: list[str]) -> Layout:
    usual = "\t" if ending_of(file).form == "tsv" else ";" if request.decimal == "," else ","
    try:
        layout = read_layout(lines, request, usual)
    except ValueError as error:
        raise ValueError("; ".join([str(error), *notes])) from None
    return layout._replace(notes=notes + layout.notes)


def _writer(
    stream: BinaryIO,
    form: str,
    encoding: Encoding,
    layout: Layout,
    source: Source,
    is_terminal: bool,
) -> Writer:
    sheet = source.sheet
    if form == "xlsx":
        return SheetWriter(stream, layout, sheet) if sheet else NewWorkbookWriter(stream, layout)
    # A terminal cannot show UTF-16.
    if is_terminal and encoding.is_wide:
        encoding = Encoding("utf-8")
    own = layout.splitter.delimiter
    allowed = _DELIMITERS_OF.get(form, own)
    delimiter = own if own in allowed else allowed[0]
    return TextWriter(stream, encoding, layout, delimiter, from_sheet=sheet is not None)


def _process(
    lines: Lines,
    layout: Layout,
    request: Request,
    writer: Writer,
    source: Source,
    show_progress: bool,
) -> int:
    """Write the header and all rows, and count the bad ones."""
    for note in layout.notes:
        say(note)
    wanted = results.result_names(request)
    names = unused_names(wanted, layout.headings)
    for old, new in zip(wanted, names, strict=True):
        if old != new:
            say(f"the input has a column {old}, so the new one is {new}")
    writer.write_header(names)

    # A workbook's numbers have no notation for its texts to outvote.
    notation = Notation(layout.splitter.delimiter, request.decimal, settled=bool(source.sheet))
    rows = bad_rows = 0
    warned_of_short_rows = False
    with progress_bar(source.size, shown=show_progress) as show:
        for block in read_blocks(lines, layout.splitter, len(layout.headings)):
            if warning := notation.learn(map(block.column, layout.places.values())):
                say(warning)
            found = results.compute(block, layout, notation, request)
            writer.write_rows(block, found.columns, notation)
            for complaint in found.complaints:
                say(complaint)
            if found.first_short_line and not warned_of_short_rows:
                warned_of_short_rows = True
                say(
                    f"warning: line {found.first_short_line} has fewer cells than the header; "
                    "in such rows the last ones are taken to be the ones left out"
                )
            rows += len(block.texts)
            bad_rows += len(found.complaints)
            show(lines.bytes_read, rows)
    writer.finish()
    return bad_rows


def _request(given: dict[str, Any]) -> Request:
    """Check the options against each other, before the file is touched."""
    method = options.take_method(given)
    listed = ",".join(given["compute"] or ["cdf"]).lower().split(",")
    functions = tuple(dict.fromkeys(name.strip() for name in listed))
    for function in functions:
        _checks.one_of("--compute", function, _FUNCTIONS)
        method.require(function)
    if given["row_names"] and given["no_row_names"]:
        raise ValueError("give --row-names or --no-row-names, not both")
    if given["alternative"] and "power" not in functions:
        raise ValueError("--alternative is for --compute power")
    chosen = _chosen_columns(given["column"])
    constants = options.given({name: given[name] for name in _PARAMETERS})
    named = [*constants, *chosen]

    families = options.possible_families(named, given["family"])
    if method.is_series:
        families = [family for family in families if family in SERIES_FAMILIES] or families
        method.require(functions[0], families[0])
        # Control lines that suit no row are one error, and not one for each row.
        evaluate(BETA, "cdf", {"x": 0.5, "a": 1, "b": 1, "nc1": 0, "nc2": 0}, method)
    if "power" in functions:
        families = [family for family in families if family in TEST_FAMILIES] or families
        power_arguments(families[0])
    if given["alternative"]:
        if T not in families:
            raise ValueError(f"--alternative is for t: the {families[0].name} test has one tail")
        families = [T]

    request = Request(
        functions=functions,
        method=method,
        alternative=given["alternative"],
        families=families,
        constants={
            name: float(check(name, value, families[0])) for name, value in constants.items()
        },
        columns=chosen,
        ignored=given["ignore"],
        names=None if given["names"] is None else given["names"].split(","),
        delimiter=given["delimiter"],
        decimal=given["decimal"],
        row_names=given["row_names"] or (False if given["no_row_names"] else None),
    )
    for name in named:
        if named.count(name) > 1:
            raise ValueError(f"{name} is given twice: by --column and by {options.flag(name)}")
        if name not in request.arguments(families[0]):
            raise ValueError(f"--compute {','.join(functions)} has no use for {name}")
    return request


def _chosen_columns(pairs: Sequence[str]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for pair in pairs:
        name, _, heading = (part.strip() for part in pair.partition("="))
        if not heading:
            raise ValueError(f"--column takes NAME=HEADING, such as nc1=effect, got {pair!r}")
        _checks.one_of("the NAME of --column", name, _PARAMETERS)
        if name in chosen:
            raise ValueError(f"--column {name} is given twice")
        chosen[name] = heading
    return chosen


def _standard_input() -> BinaryIO:
    if sys.stdin.isatty():
        raise ValueError("give a FILE, or pipe one to standard input")
    return sys.stdin.buffer
