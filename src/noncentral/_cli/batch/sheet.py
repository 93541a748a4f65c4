"""A sheet of an .xlsx workbook: its values as text, and the workbook with columns added.

openpyxl reads the values. Saving with it would drop the formulas' saved values, and any chart, so
the new cells are spliced into the sheet's XML instead, and every other byte is copied.
"""

import contextlib
import datetime
import io
import math
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import BinaryIO, NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from noncentral._cli import workbooks
from noncentral._cli.batch.notation import looks_like_number
from noncentral._cli.batch.records import quote
from noncentral._cli.messages import excerpt
from noncentral._cli.workbooks import LINE_BREAK, Cell, Refusal

MOST_BYTES = 200_000_000
UNSAVED = "#UNSAVED"

_STARTS_FORMULA = re.compile(r"[=@]|[+-].")


class _Row(NamedTuple):
    """Offsets in the XML: of its empty cells after the last full one, by column, and of its end."""

    trailing: dict[int, int]
    end: int


class Sheet:
    """The sheet with this name or number, or else the first that is not hidden."""

    def __init__(self, start: bytes, rest: BinaryIO, name: str | None) -> None:
        self._openpyxl = workbooks.require_openpyxl()
        self._bytes = start + rest.read(MOST_BYTES)
        self.notes: list[str] = []
        _check_bytes(len(self._bytes))
        with _explaining_damage(), zipfile.ZipFile(io.BytesIO(self._bytes)) as archive:
            # zipfile gives no more of a member than the size that is listed for it.
            _check_bytes(sum(member.file_size for member in archive.infolist()))
            if "_rels/.rels" not in archive.namelist():
                raise Refusal("the input is a zip archive or an .ods file, not an .xlsx workbook")
            self._find(archive, name)
            self._is_plain_xlsx = b"sheet.main+xml" in archive.read("[Content_Types].xml")
            self._xml = archive.read(self._path)
            # Far quicker than the survey, which finds the exact extent.
            workbooks.check_size(self._xml.count(b"</row>"), 0)
            workbooks.check_cells(self._xml.count(b"</v>") + self._xml.count(b"</is>"))
            self._survey()

    def _find(self, archive: zipfile.ZipFile, name: str | None) -> None:
        (path,) = _targets(archive, "", "officeDocument").values()
        book, paths = (
            ElementTree.fromstring(archive.read(path)),
            _targets(archive, path, "worksheet"),
        )
        sheets = {
            sheet.attrib["name"]: (paths[value], sheet.get("state", "visible") == "visible")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, value in sheet.attrib.items()
            if key.endswith("}id") and value in paths
        }
        listed = ", ".join(map(excerpt, sheets))
        if name is None:
            self.title = next(title for title, (_, is_shown) in sheets.items() if is_shown)
            if len(sheets) > 1:
                self.notes.append(f"reading {excerpt(self.title)} of the sheets {listed} (--sheet)")
        else:
            titles = {str(number): title for number, title in enumerate(sheets, 1)}
            titles |= {title.casefold(): title for title in sheets}
            if name.casefold() not in titles:
                raise Refusal(f"--sheet: there is no sheet {excerpt(name)} among {listed}")
            self.title = titles[name.casefold()]
        self._path = sheets[self.title][0]
        # A program that cannot calculate sets this, and may save 0 for each formula.
        settings = book.find("{*}calcPr")
        self._is_stale = settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")

    def _survey(self) -> None:
        """Find how far the values reach, the formulas, and where each row can take new cells."""
        parser = expat.ParserCreate(namespace_separator=" ")
        self._rows: dict[int, _Row] = {}
        self._formulas: set[tuple[int, int]] = set()
        self._height = self._width = row = column = 0
        trailing: dict[int, int] = {}
        index_of = self._openpyxl.utils.column_index_from_string
        space = ""

        def start(tag: str, attributes: Mapping[str, str]) -> None:
            nonlocal row, column, trailing, space
            space = space or tag.removesuffix("worksheet")
            tag = tag.removeprefix(space)
            if tag == "c":
                letters = attributes.get("r", "").rstrip("0123456789")
                column = index_of(letters) if letters else column + 1
                trailing[column] = parser.CurrentByteIndex
                # The saved value of a formula that gives an empty text is empty too.
                if attributes.get("t") == "str":
                    texts.add((row, column))
            elif tag in ("v", "is", "f"):
                trailing.clear()
                if tag == "f":
                    self._formulas.add((row, column))
                if row > self._height or column > self._width:
                    self._height, self._width = max(row, self._height), max(column, self._width)
                    workbooks.check_size(self._height, self._width)
            elif tag == "row":
                row, column, trailing = int(attributes.get("r", row + 1)), 0, {}

        def end(tag: str) -> None:
            if row <= self._height and tag == space + "row":
                self._rows[row] = _Row(trailing, parser.CurrentByteIndex)

        texts: set[tuple[int, int]] = set()
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.Parse(self._xml, True)
        self._formulas -= texts

    def write_as_text(self, stream: BinaryIO, mark: str) -> None:
        """CSV with a line for each row, and with semicolons if `mark` is the decimal comma."""
        self.delimiter = ";" if mark == "," else ","
        unsaved = []
        for row, values in enumerate(self._values(), 1):
            cells = []
            for column, value in enumerate(values, 1):
                is_unsaved = value is None or (self._is_stale and value == 0)
                if is_unsaved and (row, column) in self._formulas:
                    unsaved.append(self._reference(row, column))
                    value = UNSAVED
                cells.append(quote(_as_text(value, mark), self.delimiter))
            stream.write(f"{self.delimiter.join(cells)}\n".encode())
            if stream.tell() > MOST_BYTES:
                _check_bytes(stream.tell())
        if unsaved:
            self.notes.append(
                f"warning: a formula with no saved value, as in {unsaved[0]}, is read as "
                f"{UNSAVED}: to calculate it, open and save the workbook in a spreadsheet"
            )

    def _values(self) -> Iterator[Sequence[object]]:
        if not self._height:
            raise ValueError(f"the sheet {excerpt(self.title)} is empty")
        # openpyxl warns of the parts that it would drop on saving.
        with _explaining_damage(), warnings.catch_warnings(action="ignore"):
            book = self._openpyxl.load_workbook(
                io.BytesIO(self._bytes), read_only=True, data_only=True, keep_links=False
            )
            yield from book[self.title].iter_rows(1, self._height, 1, self._width, values_only=True)

    def check_room(self, columns: int) -> None:
        """Refuse now what `write_with` could not write."""
        if not self._is_plain_xlsx:
            raise ValueError("a workbook with macros, or a template, cannot be written as .xlsx")
        if self._width + columns > workbooks.MOST_COLUMNS:
            raise ValueError("the sheet has no room for more columns")

    def write_with(self, stream: BinaryIO, added: Mapping[int, Sequence[Cell]]) -> None:
        """The whole workbook, with these cells to the right of the sheet's values, by row."""
        first = self._width + 1
        last = self._width + max(map(len, added.values()), default=0)
        pieces, done = [], 0
        for number, row in self._rows.items():
            if cells := self._new_cells(number, first, added.get(number, ()), row):
                # Empty cells that only carry a format make way.
                start, end = (
                    min(
                        (at for column, at in row.trailing.items() if column >= edge),
                        default=row.end,
                    )
                    for edge in (first, last + 1)
                )
                pieces += [self._xml[done:start], cells]
                done = end
        xml = b"".join([*pieces, self._xml[done:]])
        # Both are optional hints at the extent, which some readers trust.
        xml = re.sub(rb'(<(?:\w+:)?row\b[^<>]*?) spans="[^"]*"', rb"\1", xml)
        extent = f"A1:{self._reference(self._height, last)}".encode()
        xml = re.sub(rb'(<(?:\w+:)?dimension ref=")[^"]*', rb"\g<1>" + extent, xml, count=1)
        packed = io.BytesIO()
        with (
            _explaining_damage(),
            zipfile.ZipFile(io.BytesIO(self._bytes)) as old,
            zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
        ):
            for name in dict.fromkeys(old.namelist()):
                new.writestr(name, xml if name == self._path else old.read(name))
        stream.write(packed.getvalue())

    def _new_cells(self, number: int, first: int, values: Sequence[Cell], row: _Row) -> bytes:
        if all(isinstance(value, float) and math.isnan(value) for value in values):
            return b""
        # The row's closing tag shows the prefix of the namespace, if the file uses one.
        closing = re.compile(rb"</(\w+:|)row").match(self._xml, row.end)
        if closing is None:
            raise ValueError("the sheet's XML is in a form that cannot be added to: write CSV")
        ns, cells = closing[1].decode(), []
        for column, value in enumerate(values, first):
            opening = f'<{ns}c r="{self._reference(number, column)}"'
            if isinstance(value, str) or math.isinf(value):
                # Our own headings, which need no escaping.
                text = f"<{ns}is><{ns}t>{value}</{ns}t></{ns}is>"
                cells.append(f'{opening} t="inlineStr">{text}</{ns}c>')
            elif not math.isnan(value):
                cells.append(f"{opening}><{ns}v>{value!r}</{ns}v></{ns}c>")
        return "".join(cells).encode()

    def _reference(self, row: int, column: int) -> str:
        return f"{self._openpyxl.utils.get_column_letter(column)}{row}"


def _as_text(value: object, mark: str) -> str:
    if isinstance(value, str):
        text = re.sub("\r\n?|\n", LINE_BREAK, value)
        # In a CSV file, a spreadsheet would take this text for a formula.
        is_number = looks_like_number(text.rstrip("%")) or text.lower() in ("-inf", "+inf")
        return f"'{text}" if _STARTS_FORMULA.match(text) and not is_number else text
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return repr(value).replace(".", mark)
    return "" if value is None else str(value)


def _targets(archive: zipfile.ZipFile, part: str, kind: str) -> dict[str, str]:
    """The paths of the parts of one kind that a part refers to, by their identifiers."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip(
            "/"
        )
        for link in links
        if link.attrib["Type"].endswith(f"/{kind}")
    }


def _check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise Refusal(f"the workbook unpacks to more than the limit of {MOST_BYTES / 1e6:g} MB")


@contextlib.contextmanager
def _explaining_damage() -> Iterator[None]:
    # A damaged part can raise nearly anything in zipfile, expat or openpyxl.
    try:
        yield
    except Refusal:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise ValueError(f"the input is not a readable .xlsx workbook ({cause})") from None
