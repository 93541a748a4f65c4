"""The reference tables under tests/data, as rows of text so that no digit is lost."""

import csv
import json
from pathlib import Path
from typing import NamedTuple

DATA = Path(__file__).parent / "data"
ARGUMENTS = ("x", "p1", "p2", "nc1", "nc2")
PREFIXES = {"beta": "dncbeta", "f": "dncf", "t": "dnct", "chi2": "ncx2"}
VALUES = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf")
# Each table, and its family if it has no column for one.
VALUE_TABLES = {"values.csv": None, "t-values.csv": "t", "chi2-values.csv": "chi2"}
# Some of these were published to no more digits.
HARD_CASE_TOLERANCE = {"hard-cases.csv": 1e-11, "t-chi2-hard-cases.csv": 1e-12}


def read_table(name):
    with (DATA / name).open(newline="") as file:
        return list(csv.DictReader(file))


def weighted_rows():
    """Weighted sums of chi-squares. A value below the range of doubles reads as 0."""
    with (DATA / "weighted-values.jsonl").open() as file:
        return [json.loads(line) for line in file]


def rows(*regimes):
    """The rows of values.csv in these regimes, or all of them."""
    return [row for row in read_table("values.csv") if not regimes or row["regime"] in regimes]


def arguments(row):
    """The exact doubles at which a row was computed."""
    return tuple(float(row[name]) for name in ARGUMENTS)


def function(module, family, name):
    """For example special.dncf_cdf, from (special, "f", "cdf")."""
    return getattr(module, f"{PREFIXES[family]}_{name}")


class Cell(NamedTuple):
    """One value of a table."""

    regime: str
    family: str
    function: str
    arguments: tuple[float, ...]
    expected: float


def cells(table):
    for row in read_table(table):
        regime, family = row.pop("regime", ""), VALUE_TABLES.get(table) or row.pop("family")
        if table in HARD_CASE_TOLERANCE:
            values = {row.pop("function"): row.pop("expected")}
        else:
            values = {name: row.pop(name) for name in VALUES}
        given = tuple(map(float, list(row.values())[: 3 if family == "chi2" else None]))
        for name, value in values.items():
            yield Cell(regime, family, name, given, float(value))
