"""The table of families: what each is called, its arguments, their domains and its support."""

import math
from typing import NamedTuple

from numpy.typing import ArrayLike

from noncentral._checks import FINITE, NON_NEGATIVE, POSITIVE, POSITIVE_OR_INFINITE, Floats, Range

FUNCTIONS = ("cdf", "sf", "pdf", "ppf", "isf", "logcdf", "logsf", "logpdf")
QUANTILES = ("ppf", "isf")


class Parameter(NamedTuple):
    """An argument after the point."""

    name: str
    meaning: str
    domain: Range

    @property
    def is_noncentrality(self) -> bool:
        """Whether 0 gives the central case, and so is the default wherever there is one."""
        return self.domain in (NON_NEGATIVE, FINITE)

    @property
    def description(self) -> str:
        """The meaning and the valid values, for a docstring."""
        remark = ", and possibly infinite" if self.domain.has_infinity else ""
        return f"{self.meaning}; {self.domain.words}{remark}"


class Family(NamedTuple):
    """A family of distributions."""

    prefix: str  # of its functions, as in dncf_cdf; also the name of its SciPy distribution
    name: str  # short, for messages; in lower case, the value of --family
    title: str
    point: str
    support: tuple[float, float]
    parameters: tuple[Parameter, ...]

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the parameters, in order."""
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def domains(self) -> dict[str, Range]:
        return {parameter.name: parameter.domain for parameter in self.parameters}

    @property
    def shapes(self) -> tuple[str, ...]:
        """The parameters that have no default: shapes or degrees of freedom."""
        return tuple(each.name for each in self.parameters if not each.is_noncentrality)

    @property
    def noncentralities(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.parameters if each.is_noncentrality)

    def arguments(self, function: str) -> tuple[str, ...]:
        """The names of a function's arguments, in order."""
        return ("p" if function in QUANTILES else self.point, *self.names)

    def documentation(self, kind: str) -> str:
        """The parameters as entries of a docstring, each of the type `kind`."""
        entries = (f"{each.name} : {kind}\n    {each.description}." for each in self.parameters)
        return "\n".join(entries)

    def qualify(self, function: str) -> str:
        """The function's name in the library, such as dncf_cdf."""
        return f"{self.prefix}_{function}"

    def checked(self, *values: ArrayLike) -> tuple[Floats, ...]:
        """The parameters as float arrays, or a ValueError that names the first invalid one."""
        pairs = zip(self.parameters, values, strict=True)
        return tuple(parameter.domain.check(parameter.name, value) for parameter, value in pairs)


_NC1 = Parameter("nc1", "Non-centrality of the numerator's chi-square", NON_NEGATIVE)
_NC2 = Parameter("nc2", "Non-centrality of the denominator's chi-square", NON_NEGATIVE)

F = Family(
    "dncf",
    "F",
    "doubly non-central F",
    "f",
    (0.0, math.inf),
    (
        Parameter("dfn", "Degrees of freedom of the numerator", POSITIVE_OR_INFINITE),
        Parameter("dfd", "Degrees of freedom of the denominator", POSITIVE_OR_INFINITE),
        _NC1,
        _NC2,
    ),
)
BETA = Family(
    "dncbeta",
    "beta",
    "doubly non-central beta",
    "x",
    (0.0, 1.0),
    (Parameter("a", "First shape", POSITIVE), Parameter("b", "Second shape", POSITIVE), _NC1, _NC2),
)
T = Family(
    "dnct",
    "t",
    "doubly non-central t",
    "t",
    (-math.inf, math.inf),
    (
        Parameter("df", "Degrees of freedom", POSITIVE_OR_INFINITE),
        Parameter("delta", "Mean of the numerator's normal variable", FINITE),
        _NC2,
    ),
)
CHI2 = Family(
    "ncx2",
    "chi2",
    "non-central chi-square",
    "x",
    (0.0, math.inf),
    (
        Parameter("df", "Degrees of freedom", POSITIVE),
        Parameter("nc", "Non-centrality", NON_NEGATIVE),
    ),
)
FAMILIES = (F, BETA, T, CHI2)
