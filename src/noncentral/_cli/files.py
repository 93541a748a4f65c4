"""Output files that appear whole or not at all."""

import contextlib
import errno
import itertools
import os
import secrets
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from noncentral._cli.endings import ending_of


class Draft:
    """A hidden file beside the target, which takes the target's place on `commit`."""

    def __init__(self, stream: BinaryIO, target: Path, path: Path | None) -> None:
        self.stream = stream
        self._target = target
        self._path = path

    @property
    def would_replace(self) -> bool:
        """Whether `commit` would do away with an existing file."""
        return self._path is not None and self._target.exists()

    def commit(self) -> None:
        """Put what was written in place of the target."""
        self._move_to(self._target)

    def commit_beside(self, tag: str) -> Path:
        """Keep what was written under an unused name, such as out.tag.csv for out.csv."""
        tags = itertools.chain([tag], (f"{tag}-{count}" for count in itertools.count(2)))
        target = self._target
        stem = Path(target.stem).stem if ending_of(target.name).compression else target.stem
        names = (target.with_name(f"{stem}.{tag}{target.name[len(stem) :]}") for tag in tags)
        unused = next(name for name in names if not os.path.lexists(name))
        self._move_to(unused)
        return unused

    def _move_to(self, destination: Path) -> None:
        self.stream.flush()
        if self._path is not None:
            os.fsync(self.stream.fileno())
            self.stream.close()
            self._path.replace(destination)


@contextlib.contextmanager
def draft_of(name: str) -> Iterator[Draft]:
    """Open a draft of the named file; it is removed unless committed."""
    if os.path.exists(name) and not os.path.isfile(name):
        # A device or a named pipe cannot be replaced, and open() explains a directory.
        with open(name, "wb") as stream:
            yield Draft(stream, Path(name), None)
        return
    if not os.path.basename(name):
        raise ValueError(f"-o needs the name of a file, got {name!r}")
    target = Path(os.path.realpath(name))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    path = target.with_name(f".noncentral-{secrets.token_hex(8)}.tmp")
    try:
        with _termination_unwinds(), path.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, path)
            yield Draft(stream, target, path)
    except OSError as error:
        if error.filename == str(path):
            error.filename = name
        raise
    finally:
        with contextlib.suppress(OSError):
            path.unlink()


@contextlib.contextmanager
def _termination_unwinds() -> Iterator[None]:
    """By default SIGTERM ends Python on the spot, which would leave the draft behind."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
