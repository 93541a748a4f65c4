"""A MkDocs hook that sets the manual's TeX as MathML, which browsers show with no script."""

import html
import re

from math_core import LatexToMathML

# What the arithmatex extension makes of $...$ (a span) and of $$...$$ (a div).
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
# GitHub loses a double backslash, so the pages end a row of `aligned` or `cases` with \cr.
END_OF_ROW = re.compile(r"\\cr\b")


def to_mathml(formula: re.Match[str]) -> str:
    tex = END_OF_ROW.sub(r"\\\\", html.unescape(formula[2]))
    return LatexToMathML().convert_with_local_state(tex, displaystyle=formula[1] == "div")


def on_page_content(content: str, **_: object) -> str:
    return FORMULA.sub(to_mathml, content)
