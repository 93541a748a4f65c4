"""Opening the input: a compressed file or a workbook is first unpacked to plain text."""

import contextlib
import importlib
import io
import lzma
import os
import re
import stat
import tempfile
import zlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

if TYPE_CHECKING:
    from noncentral._cli.batch.sheet import Sheet

MOST_UNPACKED_BYTES = 500_000_000

_CHUNK = 1 << 20
_ZIP = b"PK\x03\x04"
# Each module's signature, and the program that unpacks to a pipe.
_COMPRESSED = {
    "gzip": (rb"\x1f\x8b", "gzip"),
    "bz2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", "bzip2"),
    "lzma": (rb"\xfd7zXZ\0", "xz"),
}
_NOT_READ = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook: save it as .xlsx or CSV",
    rb"MATLAB \d\.\d MAT": "a MAT-file: save the table with writetable",
    rb"RD[AX][23]\n|X\n\0\0\0": "an R data file: save the table with write.csv",
    rb"PAR1[\0-\x1f]": "a Parquet file: save the table as CSV",
    rb"(?s:.{257})ustar[\0 ]": "a tar archive: take the table out of it",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf": "compressed, but not by gzip, bzip2 or xz: unpack it first",
    b"|".join(sign for sign, _ in _COMPRESSED.values()): "compressed twice: unpack it first",
}
_SIGNATURE_BYTES = 400


class Source(NamedTuple):
    """`start` has been read from `stream` already. `size` is None for a pipe."""

    start: bytes
    stream: BinaryIO
    size: int | None
    sheet: "Sheet | None"


@contextlib.contextmanager
def unpacked(stream: BinaryIO, sheet_name: str | None, decimal: str | None) -> Iterator[Source]:
    """Go by the first bytes, and never by the file's name."""
    with contextlib.ExitStack() as stack:
        start, sheet = stream.read(_SIGNATURE_BYTES), None
        for module, (signature, program) in _COMPRESSED.items():
            if re.match(signature, start):
                plain = stack.enter_context(tempfile.TemporaryFile())
                _decompress(module, program, _Rejoined(start, stream), plain)
                start, stream = _rewind(plain), plain
                break
        if start.startswith(_ZIP):
            # With its XML and zip modules, it would slow the start for every text file.
            from noncentral._cli.batch.sheet import Sheet

            sheet = Sheet(start, stream, sheet_name)
            plain = stack.enter_context(tempfile.TemporaryFile())
            sheet.write_as_text(plain, decimal or ".")
            start, stream = _rewind(plain), plain
        elif sheet_name is not None:
            raise ValueError("--sheet is for an .xlsx workbook, and the input is not one")
        for signature, kind in _NOT_READ.items():
            if re.match(signature, start):
                raise ValueError(f"the input is {kind}")
        status = regular_file(stream)
        yield Source(start, stream, status.st_size if status else None, sheet)


def regular_file(stream: BinaryIO) -> os.stat_result | None:
    try:
        status = os.fstat(stream.fileno())
    except OSError:
        return None
    return status if stat.S_ISREG(status.st_mode) else None


def _decompress(module: str, program: str, packed: io.RawIOBase, plain: BinaryIO) -> None:
    """All of it, so that the limit and the checksum are tested before any row is computed."""
    with importlib.import_module(module).open(packed) as stream:
        while True:
            try:
                chunk = stream.read(_CHUNK)
            except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
                raise ValueError(f"the compressed input is damaged or cut short: {error}") from None
            if not chunk:
                return
            if plain.tell() + len(chunk) > MOST_UNPACKED_BYTES:
                raise ValueError(
                    f"the input unpacks to more than the limit of {MOST_UNPACKED_BYTES / 1e6:g} "
                    f"MB: a pipe has none, as in {program} -dc FILE | noncentral batch"
                )
            plain.write(chunk)


def _rewind(stream: BinaryIO) -> bytes:
    stream.seek(0)
    return stream.read(_SIGNATURE_BYTES)


class _Rejoined(io.RawIOBase):
    """A stream with its first bytes put back, as a pipe cannot seek."""

    def __init__(self, start: bytes, rest: BinaryIO) -> None:
        self._start = io.BytesIO(start)
        self._rest = rest

    def read(self, size: int = -1) -> bytes:
        return self._start.read(size) or self._rest.read(size)
