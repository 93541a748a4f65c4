"""Options that several commands share, and the rules for combining them."""

from noncentral._cli.options.commands import Command, Group
from noncentral._cli.options.family import (
    complete,
    family_option,
    family_options,
    parameters_of,
    possible_families,
    take_family,
)
from noncentral._cli.options.general import (
    Decorator,
    alternative_option,
    confidence_option,
    count_option,
    flag,
    given,
    numeric_options,
    option,
    require,
)
from noncentral._cli.options.method import CONTROL_LINES, method_options, take_method
from noncentral._cli.options.values import OneOf, ReadBy, decimal, number, whole_number

__all__ = [
    "CONTROL_LINES",
    "Command",
    "Decorator",
    "Group",
    "OneOf",
    "ReadBy",
    "alternative_option",
    "complete",
    "confidence_option",
    "count_option",
    "decimal",
    "family_option",
    "family_options",
    "flag",
    "given",
    "method_options",
    "number",
    "numeric_options",
    "option",
    "parameters_of",
    "possible_families",
    "require",
    "take_family",
    "take_method",
    "whole_number",
]
