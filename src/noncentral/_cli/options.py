"""Options that several sub-commands share, and the rules for combining them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import click

from noncentral._cli.functions import ALTERNATIVES, Method
from noncentral._cli.messages import excerpt
from noncentral._cli.numbers import is_number, to_double
from noncentral._families import FAMILIES, Family

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]
Value = TypeVar("Value")

_HELP = {
    "p": "The probability, for ppf and isf.",
    "alpha": "Level of the test.  [default: 0.05]",
    "tol": "Series: the largest error allowed.  [default: 1e-10]",
    "eps_line": "Series: in place of --tol, a control line: a limit on the part of the sum "
    "left out. This one is for each row (div1) or column (div2) that is summed.",
    "eps_tail": "Series: with --eps-line, the limit for all the rows or columns not summed.",
}
CONTROL_LINES = ("tol", "eps_line", "eps_tail")
# Other programs' names for our options. By spelling alone, --ncp would be taken for --nc2.
_MEANT_BY = {
    "--ncp": ("--nc1", "--delta", "--nc"),
    "--lambda": ("--nc1", "--nc"),
    "--df1": ("--dfn",),
    "--df2": ("--dfd",),
    "--r2": ("--eta2",),
    "--effect": ("--d", "--f", "--w"),
    "--tails": ("--alternative",),
    "--one-sided": ("--alternative",),
    "--sig-level": ("--alpha",),
    "--alpha": ("--confidence",),
    "--conf-level": ("--confidence",),
}


class Command(click.Command):
    """Takes negative numbers as arguments, and refuses an option given twice."""

    # To click's parser, -1 and -inf are unknown options.
    ignore_unknown_options = True

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:
            self._refuse_mistyped_options(ctx, args)
        return super().parse_args(ctx, args)

    def _refuse_mistyped_options(self, ctx: click.Context, args: list[str]) -> None:
        options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        option_of = {name: option for option in options for name in option.opts}
        seen = set()
        words = iter(args)
        for word in words:
            if word == "--":
                return
            if not word.startswith("-") or word == "-" or word[1] in "0123456789.":
                continue
            name = word.partition("=")[0] if word.startswith("--") else word[:2]
            if name not in option_of:
                if word.lower().startswith("-inf"):
                    continue
                shown = [known for known, option in option_of.items() if not option.hidden]
                raise ValueError(_no_such_option(word.partition("=")[0], shown))
            option = option_of[name]
            if option in seen and not option.multiple:
                raise ValueError(f"{name} is given twice")
            seen.add(option)
            if not option.is_flag and name == word and next(words, "").startswith("--"):
                raise ValueError(f"{name} needs a value")


def _no_such_option(unknown: str, names: Sequence[str]) -> str:
    """The refusal, with those of `names` that the user may have had in mind."""
    from difflib import get_close_matches

    synonyms = [name for name in _MEANT_BY.get(unknown, ()) if name in names]
    meant = " or ".join(synonyms or get_close_matches(unknown, names, n=2))
    return f"No such option {excerpt(unknown)}." + f" Did you mean {meant}?" * bool(meant)


class Group(click.Group):
    """Lists its sub-commands in their own order, also when none is given."""

    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        asks_for_help = args and args[0] in ctx.help_option_names
        if not (ctx.resilient_parsing or asks_for_help or (args and args[0] in self.commands)):
            kind = self.subcommand_metavar.split()[0].lower()
            instead = f", not {excerpt(args[0])}" if args else ""
            raise ValueError(f"give a {kind}: {', '.join(self.commands)}{instead} (see --help)")
        return super().parse_args(ctx, args)


class ReadBy(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """A value that a function reads. Given the bare function, click 8.2 drops its message."""

    def __init__(self, read: Callable[[str], object]) -> None:
        self.name = read.__name__
        self._read = read

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._read(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)


def decimal(text: str) -> str:
    """Keep a number as text, so that --digits can take it exactly."""
    if not is_number(text.strip()):
        raise ValueError(f"{excerpt(text)} is not a number")
    return text.strip()


def number(text: str) -> float:
    """Read a number as a double."""
    return to_double(text.strip())


def whole_number(text: str) -> int:
    """Read a count, which may be written as 1e6."""
    if not (value := number(text)).is_integer():
        raise ValueError(f"{excerpt(text)} is not a whole number")
    return int(value)


def flag(name: str) -> str:
    """The option that sets a parameter."""
    return "--" + name.replace("_", "-")


def numeric_options(
    *names: str,
    read: Callable[[str], object] = number,
    metavar: str = "NUMBER",
    hidden: bool = False,
    families: Sequence[Family] = FAMILIES,
    without_default: Collection[str] = (),
) -> Decorator:
    """Add an option for each name. One that is not given arrives as None."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for name in reversed(names):
            text = _HELP.get(name) or _describe(name, families, name not in without_default)
            add = click.option(
                flag(name), type=ReadBy(read), metavar=metavar, help=text, hidden=hidden
            )
            command = add(command)
        return command

    return decorate


def _describe(name: str, families: Sequence[Family], has_default: bool) -> str:
    """The help for a point or a parameter, from the table of families."""
    plain = name.removeprefix("null_")
    owners = [family for family in families if plain in (family.point, *family.names)]
    found = next((each for each in owners[0].parameters if each.name == plain), None)
    meaning = found.meaning[0].lower() + found.meaning[1:] if found else "the point"
    if plain != name:
        meaning = f"{plain} under the null hypothesis"
    default = "  [default: 0]" if found and found.is_noncentrality and has_default else ""
    if len(families) == 1:
        return f"{meaning[0].upper()}{meaning[1:]}.{default}"
    return f"{', '.join(family.name for family in owners)}: {meaning}.{default}"


def parameters_of(families: Iterable[Family]) -> list[str]:
    """The parameters that these families have between them, the non-centralities last."""
    shapes, noncentralities = zip(*((f.shapes, f.noncentralities) for f in families), strict=True)
    return list(dict.fromkeys(name for names in shapes + noncentralities for name in names))


def family_option(families: Sequence[Family] = FAMILIES) -> Decorator:
    """Add --family, which arrives as a `Family` or None."""
    named = {family.name.lower(): family for family in families}
    return click.option(
        "--family",
        type=click.Choice(list(named), case_sensitive=False),
        callback=lambda _context, _option, name: named.get(name),
        help="Needed only where the parameters do not tell, as with --df alone.",
    )


def family_options(families: Sequence[Family] = FAMILIES, **keywords: Any) -> Decorator:
    """Add --family and the parameters of the families. `keywords` go to `numeric_options`."""
    add_parameters = numeric_options(*parameters_of(families), families=families, **keywords)
    return lambda command: add_parameters(family_option(families)(command))


alternative_option = click.option(
    "--alternative",
    type=click.Choice(ALTERNATIVES, case_sensitive=False),
    help="t: the side on which the test looks for an effect.  [default: two-sided]",
)


def method_options(*, hidden: bool = False) -> Decorator:
    """Add --method, --tol and the two control lines."""
    add_method = click.option(
        "--method",
        type=click.Choice(["fast", "div1", "div2"], case_sensitive=False),
        hidden=hidden,
        help="fast (the default) is right to about 14 digits. For F and beta, div1 and div2 sum "
        "a double series, by rows or by columns, and bound its error.",
    )
    return lambda command: add_method(numeric_options(*CONTROL_LINES, hidden=hidden)(command))


def take_method(options: dict[str, Any]) -> Method:
    """Remove the options of `method_options`, and return what they ask for."""
    name = options.pop("method") or "fast"
    lines = given({line: options.pop(line) for line in CONTROL_LINES})
    method = Method(name, **lines)
    if lines and not method.is_series:
        raise ValueError(f"{flag(next(iter(lines)))} needs --method div1 or --method div2")
    if "tol" in lines and len(lines) > 1:
        raise ValueError("give either --tol, or --eps-line and --eps-tail")
    if ("eps_line" in lines) != ("eps_tail" in lines):
        raise ValueError("--eps-line and --eps-tail go together")
    return method


def given(options: Mapping[str, Value | None]) -> dict[str, Value]:
    """The options that were given."""
    return {name: value for name, value in options.items() if value is not None}


def require(names: Collection[str], present: Collection[str]) -> None:
    """Refuse to go on without these options."""
    if missing := [flag(name) for name in names if name not in present]:
        raise ValueError(f"{' and '.join(missing)} must be given")


def possible_families(
    names: Collection[str], chosen: Family | None = None, *, among: Sequence[Family] = FAMILIES
) -> list[Family]:
    """The families that have all these parameters and points: at least one, or a ValueError.

    `chosen` is the value of --family. A name that no family has, such as p, rules out none.
    """
    possible = [chosen] if chosen else list(among)
    owners = {
        name: [each for each in among if name.removeprefix("null_") in (each.point, *each.names)]
        for name in names
    }
    # The most telling name goes first, so that the blame falls on the odd one.
    for name in sorted(filter(owners.get, names), key=lambda name: len(owners[name])):
        if not any(family in owners[name] for family in possible):
            theirs = " and ".join(family.name for family in owners[name])
            takes = "; ".join(
                f"{family.name} takes {', '.join(map(flag, family.names))}" for family in possible
            )
            raise ValueError(
                f"{flag(name)} belongs to {theirs}: give the parameters of one family ({takes})"
            )
        possible = [family for family in possible if family in owners[name]]
    return possible


def take_family(options: dict[str, Any], among: Sequence[Family] = FAMILIES) -> Family:
    """Remove --family, and return the one family that the options allow, its shapes all given."""
    chosen = options.pop("family", None)
    present = given(options)
    possible = possible_families(present, chosen, among=among)
    if len(possible) == 1:
        require(possible[0].shapes, present)
        return possible[0]
    if all(name in present for family in possible for name in family.shapes):
        choices = " or ".join(f"--family {family.name}" for family in possible)
        raise ValueError(f"{flag(possible[0].shapes[0])} alone does not tell which: give {choices}")
    needs = (
        f"{' and '.join(map(flag, family.names[:2]))} for {family.name}" for family in possible
    )
    raise ValueError(f"give {', or '.join(needs)}")


def complete(
    options: Mapping[str, Any], zero: Value, among: Sequence[Family] = FAMILIES
) -> tuple[Family, dict[str, Value]]:
    """The family and its parameters in order, with `zero` for an absent non-centrality."""
    values = given(options)
    family = take_family(values, among)
    return family, {name: values.get(name, zero) for name in family.names}
