"""What `noncentral plan` prints."""

import dataclasses
import math
from typing import NamedTuple

from noncentral.planning import RepeatedMeasures, TTest
from noncentral.planning._design import Design, Outline
from noncentral.planning._words import describe

_ALL_BUT_SURE = 0.999999


class Plan(NamedTuple):
    """A study with nothing left unknown."""

    design: Design
    unknown: str  # what was solved for: "n", "power", or the unit
    n: int
    unit: str
    effect: float
    target: float | None  # the power asked for
    alpha: float
    error_f: float
    outline: Outline

    def record(self, command: str) -> dict[str, object]:
        """For JSON, with all digits."""
        outline, design = self.outline, self.design
        answers = {"n": self.n, self.unit: self.effect, "power": outline.power}
        sizes = tuple(int(size) if size % 1 == 0 else size for size in outline.groups)
        return {
            "value": answers[self.unknown],
            "solved_for": self.unknown,
            **answers,
            "target_power": self.target,
            "alpha": self.alpha,
            "error_f": self.error_f,
            "n_per_group": sizes if len(sizes) > 1 else sizes[0],
            "family": outline.family.name,
            **outline.parameters,
            "critical": outline.critical[-1],
            "design": command,
            **dataclasses.asdict(design),  # type: ignore[call-overload]
        }

    def report(self, *, paired: bool) -> str:
        """For a protocol. The design does not know whether its one sample is `paired`."""
        outline, family = self.outline, self.outline.family
        power = outline.power
        least = f" (the least for a power of {self.target})"
        rows = {
            "design": describe(self.design, paired=paired),
            "sample size": self._sizes() + " pairs" * paired + least * (self.unknown == "n"),
            "note": self._rounding(),
            "effect": self._effect() + least * (self.unknown == self.unit),
            "effect is measured": self._convention(),
            "left in the error": f"f = {self.error_f:g}" if self.error_f else "",
            "power": f"{power:g}" if power <= _ALL_BUT_SURE else f"above {_ALL_BUT_SURE}",
            "level": f"alpha = {self.alpha}",
            "degrees of freedom": " and ".join(
                f"{outline.parameters[name]:.15g}" for name in family.shapes
            ),
            "non-centrality": ", ".join(
                f"{name} = {outline.parameters[name]:g}"
                for name in family.noncentralities
                if name != "nc2" or self.error_f
            ),
            "critical value": f"{family.name} = "
            + " and ".join(f"{value:g}" for value in outline.critical),
        }
        return "\n".join(f"{label:20}{text}" for label, text in rows.items() if text)

    def _sizes(self) -> str:
        groups, cells = self.outline.groups, self.outline.cells
        if cells == 1:
            return f"n = {self.n}"
        each = " and ".join(f"{size:.2f}".removesuffix(".00") for size in groups)
        where = "in the two groups" if len(groups) > 1 else f"in each of {cells} groups"
        return f"n = {self.n} in all, {each} {where}{' on average' * bool(groups[0] % 1)}"

    def _effect(self) -> str:
        """As it was given; or rounded, unless that would make 1 of an eta squared."""
        is_rounded = self.unknown == self.unit and f"{self.effect:g}" != "1"
        digits = f"{self.effect:g}" if is_rounded else repr(self.effect).removesuffix(".0")
        return f"{self.unit} = {digits}"

    def _rounding(self) -> str:
        groups = self.outline.groups
        if not isinstance(self.design, TTest) or math.isclose(
            groups[-1] / groups[0], self.design.ratio
        ):
            return ""
        return "the groups are rounded, and the figures below are for the exact ratio"

    def _convention(self) -> str:
        """Programs differ in what the effect of a repeated-measures design means."""
        if not isinstance(self.design, RepeatedMeasures):
            return ""
        if self.design.correlation is None:
            return "against this term's own error (partial), as in an ANOVA table"
        return "against the standard deviation of one measurement, as G*Power's default is"
