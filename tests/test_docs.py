"""The README and the manual: every code sample, a page at a time and in order, and every formula.

The `sh` blocks install the package and run this suite, so .ci/run runs those. The `r` and `matlab`
blocks need programs that the tests do without.
"""

import doctest
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def run_python(code, names):
    exec(code, names)


def run_pycon(code, names):
    test = doctest.DocTestParser().get_doctest(code, names, "sample", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False)
    assert result.attempted
    assert not result.failed
    names.update(test.globs)


def run_console(code, names):
    assert code.startswith("$ ")
    for command, expected in COMMAND.findall(code):
        done = subprocess.run(["bash", "-c", command], capture_output=True, text=True, check=False)
        got = done.stdout + done.stderr
        assert doctest.OutputChecker().check_output(expected, got, doctest.ELLIPSIS), (command, got)


RUNNERS = {"python": run_python, "pycon": run_pycon, "console": run_console}
NOT_RUN = {"text", "r", "matlab"}
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="the samples need a POSIX shell")


@needs_posix
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_samples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    plt.switch_backend("agg")
    names = {"__name__": "sample"}
    for language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language in RUNNERS:
            RUNNERS[language](code, names)
        else:
            assert language in NOT_RUN or (language, page.name) == ("sh", "README.md"), code
    plt.close("all")


@needs_posix
def test_a_wrong_sample_fails():
    with pytest.raises(AssertionError):
        run_console("$ echo 1\n2\n", {})
    with pytest.raises(AssertionError):
        run_pycon(">>> 1\n2\n", {})


CODE = re.compile(r"^ *```.*?^ *```$|`[^`]*`", re.MULTILINE | re.DOTALL)
FORMULA = re.compile(r"\$\$.*?\$\$|\$.*?\$|\$", re.DOTALL)
# An inline formula stays on one line, and follows a space or a bracket. A block is a paragraph.
WELL_PLACED = re.compile(
    r"(?<![^\s(])\$(?!\s)[^$\n]+(?<!\s)\$(?!\w)|(?<=\n\n)\$\$\n[^$]+\n\$\$(?=\n\n|\n\Z)"
)
REFUSED_BY_GITHUB = re.compile(r"\\operatorname|<[^\s]")


def formulas_that_github_breaks(source):
    """GitHub reads a page as Markdown first, and looks for formulas in the plain text that is left.

    So a backslash before punctuation is lost, and _, *, | or a leading + may become markup.
    """
    source = CODE.sub("code", source)
    plain = [
        "".join({"text": part.content, "softbreak": "\n"}.get(part.type, "\0") for part in parts)
        for token in MarkdownIt("commonmark").enable("table").parse(source)
        if (parts := token.children)
    ]
    return [
        found[0]
        for found in FORMULA.finditer(source)
        if not WELL_PLACED.match(source, found.start())
        or REFUSED_BY_GITHUB.search(found[0])
        or not any(re.sub(r"\n +", "\n", found[0]) in text for text in plain)
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_formulas_survive_github(page):
    assert formulas_that_github_breaks(page.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("broken", "mended"),
    [
        (r"$a\,b$", r"$a \thinspace b$"),
        (r"$\{a\}$", r"$\lbrace a \rbrace$"),
        ("$a<b$", "$a < b$"),
        ("$a^*$ and $b^*$", r"$a^\ast$ and $b^\ast$"),
        (r"$\hat{a}_j$ and $b_{j}$", r"$\hat a_j$ and $b_{j}$"),
        (r"$\operatorname{E}$", r"$\mathrm{E}$"),
        ("the $n$th", "number $n$"),
        ("non-$t$", "($t$)"),
        ("$a +\nb$", "$a + b$"),
        ("| a |\n|---|\n| $|a|$ |", "| a |\n|---|\n| $\\lvert a \\rvert$ |"),
        ("so\n$$\na\n$$\n", "so\n\n$$\na\n$$\n"),
        ("so\n\n$$\na\n+ b\n$$\n", "so\n\n$$\na +\n  b\n$$\n"),
    ],
)
def test_a_broken_formula_is_found(broken, mended):
    assert formulas_that_github_breaks(broken)
    assert not formulas_that_github_breaks(mended)
