"""Hold a build of the kernel to every reference table, with nothing but NumPy.

check_tables.py                     the installed package, which on x86-64 must use AVX
check_tables.py BUILD COMMAND...    driver.cpp, as COMMAND runs it, which must use that build
"""

import platform
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

sys.path += [str(Path(__file__).parents[1] / folder) for folder in ("tests", "tools")]
from accuracy_budget import BUDGET, error
from reference import HARD_CASE_TOLERANCE, PREFIXES, VALUE_TABLES, cells


def read_cases():
    """For each table, prefix and function: an array whose rows are the arguments and the value."""
    cases = defaultdict(list)
    for table in VALUE_TABLES | HARD_CASE_TOLERANCE:
        for _, family, name, arguments, expected in cells(table):
            cases[table, PREFIXES[family], name].append([*arguments, expected])
    return {key: np.array(rows) for key, rows in cases.items()}


def from_package(cases):
    from noncentral import _kernel, special

    return _kernel.build, [
        getattr(special, f"{prefix}_{name}")(*rows.T[:-1])
        for (_, prefix, name), rows in cases.items()
    ]


def from_driver(cases, command):
    words = []
    for (_, prefix, name), rows in cases.items():
        words += [prefix, name, len(rows), *rows[:, :-1].ravel().view(np.uint64)]
    text = " ".join(map(str, words))
    build, *bits = subprocess.check_output(command, input=text, text=True).split()
    values = np.array(list(map(int, bits)), dtype=np.uint64).view(np.float64)
    return build, np.split(values, np.cumsum([len(rows) for rows in cases.values()])[:-1])


def share_used(table, name, got, expected):
    return error(name, got, expected) / HARD_CASE_TOLERANCE.get(table, BUDGET)


def main(wanted=None, *command):
    cases = read_cases()
    build, results = from_driver(cases, command) if command else from_package(cases)
    if wanted is None:
        wanted = "avx" if platform.machine().lower() in ("x86_64", "amd64") else "baseline"
    shares = []
    for ((table, prefix, name), rows), values in zip(cases.items(), results, strict=True):
        for (*arguments, expected), got in zip(rows.tolist(), values.tolist(), strict=True):
            shares.append(share_used(table, name, got, expected))
            if shares[-1] > 1:
                print(f"{prefix}_{name}{tuple(arguments)} is {got!r}, not {expected!r}")
    print(f"{build}: {len(shares):,} values, using at most {max(shares):.0%} of the error allowed")
    if not build.startswith(wanted):
        sys.exit(f"the build in use should be {wanted}")
    sys.exit(max(shares) > 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
