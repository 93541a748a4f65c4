"""Start-up time of `noncentral cdf`, and time and peak memory of `noncentral batch`.

    python benchmarks/command_line.py [ROWS ...] [--sheet-rows ROWS]

The default is a million rows and ten million, which need 2 GB of temporary files. The peer of
`batch` is a pandas script that calls the same kernel; it runs on the first size only. For a
workbook the peer is openpyxl, which only loads and saves it. POSIX only.
"""

import argparse
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from _report import print_table, two_digits
from workloads import workload

NONCENTRAL = str(Path(sysconfig.get_path("scripts")) / "noncentral")
CDF = "cdf 2.68966 --dfn 4 --dfd 30 --nc1 2 --nc2 2"
PANDAS = """
import sys, pandas
from noncentral.special import dncf_cdf
rows = pandas.read_csv(sys.argv[1], float_precision="round_trip")
rows["cdf"] = dncf_cdf(rows.f, rows.dfn, rows.dfd, rows.nc1, rows.nc2)
rows.to_csv(sys.argv[2], index=False)
"""
OPENPYXL = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
# A child's peak memory starts from its parent's, so this process holds few rows.
DISTINCT_ROWS = 10_000


def measure(command: Sequence[str]) -> tuple[float, float]:
    """The wall time in seconds and the peak resident memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        errors = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed:\n{errors.decode()}")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * unit / 1e6


def start_up(repeats: int) -> Iterator[list[str]]:
    commands = {
        '`python -c "import numpy"`': [sys.executable, "-c", "import numpy"],
        f"`noncentral {CDF}`": [NONCENTRAL, *CDF.split()],
    }
    # In turns, so that a change in load falls on both.
    rounds = [[measure(command)[0] for command in commands.values()] for _ in range(repeats)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for name, seconds in zip(commands, best, strict=True):
        yield [name, f"{two_digits(seconds * 1e3)} ms", two_digits(seconds / best[0])]


def write_cases(path: Path, rows: int) -> None:
    """Rows of the `everyday` workload, with all their digits."""
    columns = (column.tolist() for column in workload("everyday", DISTINCT_ROWS))
    lines = [",".join(map(repr, row)) + "\n" for row in zip(*columns, strict=True)]
    with path.open("w") as file:
        file.write("f,dfn,dfd,nc1,nc2\n")
        for done in range(0, rows, DISTINCT_ROWS):
            file.writelines(lines[: rows - done])


def batches(sizes: Sequence[int]) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.csv"), Path(folder, "out.csv")
        for rows in sizes:
            write_cases(source, rows)
            commands = {"`noncentral batch`": [NONCENTRAL, "batch", str(source), "-o", str(target)]}
            if rows == sizes[0]:
                commands["pandas"] = [sys.executable, "-c", PANDAS, str(source), str(target)]
            for name, command in commands.items():
                yield [name, *figures(command, rows)]
                target.unlink()


def workbooks(rows: int) -> Iterator[list[str]]:
    """The first command makes the workbook that the others read: five columns and a result."""
    with tempfile.TemporaryDirectory() as folder:
        text, book, new_text, new_book = (
            str(Path(folder, name)) for name in ("in.csv", "in.xlsx", "out.csv", "out.xlsx")
        )
        write_cases(Path(text), rows)
        commands = {
            "CSV to workbook": [NONCENTRAL, "batch", text, "--compute", "sf", "-o", book],
            "workbook to CSV": [NONCENTRAL, "batch", book, "-o", new_text],
            "workbook to workbook": [NONCENTRAL, "batch", book, "-o", new_book],
            "openpyxl, load and save": [sys.executable, "-c", OPENPYXL, book, new_book],
        }
        for name, command in commands.items():
            yield [name, *figures(command, rows)]


def figures(command: Sequence[str], rows: int) -> list[str]:
    seconds, megabytes = measure(command)
    per_row = f"{two_digits(seconds / rows * 1e6)} µs"
    return [f"{rows:,}", f"{two_digits(seconds)} s", per_row, f"{two_digits(megabytes)} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=float, default=[1e6, 1e7])
    parser.add_argument("--repeats", type=int, default=20, help="runs of each start-up")
    parser.add_argument("--sheet-rows", type=float, default=1e5, help="rows of the workbook")
    arguments = parser.parse_args()
    print_table(["command", "time", "ratio"], start_up(arguments.repeats))
    sizes = [int(rows) for rows in arguments.rows]
    headings = ["rows", "time", "per row", "peak memory"]
    print_table(["program", *headings], batches(sizes))
    print_table(["job", *headings], workbooks(int(arguments.sheet_rows)))


if __name__ == "__main__":
    main()
