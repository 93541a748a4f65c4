"""Parameters in free text: `# alpha = 0.01`, `Significance level,0.01`, `at the 1% level`."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from noncentral._cli.batch.headings import is_someone_elses, meanings, simplify

_NUMBER = re.compile(r"(?<![\w.,])(-?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][+-]?\d+)?)(?!\w)( ?%)?")
# Between a name and its value. The cells of a line are parted by tabs.
_LINK = re.compile(r"""(?:[\s=:,;|"']|<-|\b(?:of|is|was|at|set to)\b)+$""")
_WORD = re.compile(r"""[^\s,;:=|()\[\]{}"']+""")
_REMARK = re.compile(r"\([^()]*\)$")
# A wavelength is no non-centrality.
_UNIT = re.compile(r" ?(?:[nuµμmc]?m|Å)\b")
# The number goes on, as a quotient, a power or a list does.
_GOES_ON = re.compile(r"\s*[/*^×]|[\t,;-] ?\d|\s+to\s")  # noqa: RUF001
_LEVEL_FOLLOWS = re.compile(
    r" (?:significance|level|alpha level|false.alarm|type (?:I|1) error)\b(?![\w ]*[=:])",
    re.IGNORECASE,
)
_HIGHEST_USUAL_LEVEL = 0.2
_MOST_WORDS = 5
_LONGEST_TEXT = 1000
_LONGEST_LABEL = 80


class Setting(NamedTuple):
    """`value` is None where it is not one plain and possible number."""

    name: str
    value: float | None


def settings_in(text: str, names: Collection[str]) -> Iterator[Setting]:
    """Those of these parameters."""
    text = re.sub("\t+", "\t", text)[:_LONGEST_TEXT]
    for number in _NUMBER.finditer(text):
        before, after = text[: number.start()][-_LONGEST_LABEL:], text[number.end() :]
        link = _LINK.search(before)
        label = before[: link.start()].rpartition("\t")[2] if link else ""
        if _UNIT.match(after) or is_someone_elses(label):
            continue
        value = number_in(number[0])
        name = _name_ending(label, names) or _name_ending(_REMARK.sub("", label), names)
        # A space alone is a weak link: `NCP 2020 survey` sets nothing, and NC 27601 is an address.
        is_weak = link and link[0] == " " and (after.strip() or label.endswith("NC"))
        if is_weak and name != "alpha":
            name = None
        is_small = value is not None and 0 < value <= _HIGHEST_USUAL_LEVEL
        if name is None and is_small and "alpha" in names and _speaks_of_level(label, after):
            name = "alpha"
        if name is not None:
            is_possible = name != "alpha" or (value is not None and 0 < value < 1)
            yield Setting(name, value if is_possible and not _GOES_ON.match(after) else None)


def number_in(text: str) -> float | None:
    """The number that is the whole of a text, if it is one."""
    found = _NUMBER.fullmatch(text)
    if found is None:
        return None
    digits, percent = found.groups()
    return float(digits.replace(",", ".")) / (100 if percent else 1)


def names_in(text: str, names: Collection[str]) -> list[str]:
    """Those of these parameters whose names occur anywhere in a text."""
    if is_someone_elses(text):
        return []
    words = _WORD.findall(text[:_LONGEST_TEXT])
    phrases = (words[start : start + size] for start in range(len(words)) for size in (1, 2, 3))
    return [name for phrase in phrases for name in meanings(" ".join(phrase)) if name in names]


def _name_ending(label: str, names: Collection[str]) -> str | None:
    """The longest name counts, so that `null delta` is not taken for `delta`."""
    words = _WORD.findall(label)[-_MOST_WORDS:]
    for start in range(len(words)):
        if meant := meanings(" ".join(words[start:])):
            return next((name for name in meant if name in names), None)
    return None


def _speaks_of_level(label: str, after: str) -> bool:
    """Whether the words round a small number make it the level of the test."""
    clause = re.split(r"[,;=]|\d", label)[-1]
    is_labelled = simplify(clause) in ("level", "significance") or names_in(clause, ["alpha"])
    return bool(is_labelled or _LEVEL_FOLLOWS.match(after))
