"""A Griffe extension that gives the API page the docstrings that `documented` fills on import."""

import griffe

from noncentral._docstrings import PLACEHOLDER


class FilledDocstrings(griffe.Extension):
    def on_object(self, *, obj: griffe.Object, **_: object) -> None:
        if obj.docstring and PLACEHOLDER.search(obj.docstring.value):
            obj.docstring.value = griffe.dynamic_import(obj.path).__doc__
