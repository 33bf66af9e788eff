"""Makes a command of a function, whose parameters may stand for whole groups of options."""

import gc
import inspect
from collections.abc import Callable, Iterator
from dataclasses import fields
from typing import Any, get_args, get_origin

import typer
from typer.core import TyperCommand

from lcs2dimacs._commands.shared import exit_codes
from lcs2dimacs._model.flags import COMMON, SECTIONS, flags_of, spelling_of

_Command = Callable[..., int | None]  # returns its exit code
Values = dict[str, Any]  # of a group that the command wants as they were given


class OptionGroup:
    """Marks a parameter, in `Annotated`, as standing for the options of a dataclass.

    `only` and `without` are names of fields, parted by blanks. Each of `changes` replaces members
    of one field's `Flag` for this command.
    """

    def __init__(self, declared: Any, only: str = "", without: str = "", **changes: Values) -> None:
        self._types = {member.name: member.type for member in fields(declared)}
        flags = flags_of(declared)
        names = [name for name in only.split() or flags if name not in without.split()]
        self.flags = {name: flags[name]._replace(**changes.get(name, {})) for name in names}

    def parameters(self) -> Iterator[inspect.Parameter]:
        for name, flag in self.flags.items():
            typed: Any = flag.typed or self._types[name]
            typed, default = (list[str], None) if flag.default == () else (typed, flag.default)
            option = typer.Option(
                default,
                *flag.names or [spelling_of(name, flag)],
                metavar=flag.metavar,
                help=flag.help,
                min=flag.least,
                hidden=flag.hidden,
                rich_help_panel=flag.section,
            )
            annotation = typed | None if default is None else typed
            yield inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=annotation
            )


class _WithSections(TyperCommand):
    # Typer makes sections only with Rich, whose import takes longer than most solving.
    def format_options(self, ctx: Any, formatter: Any) -> None:
        rows: dict[str, list[tuple[str, str]]] = {name: [] for name in ("Arguments", *SECTIONS)}
        for parameter in self.get_params(ctx):
            section = getattr(parameter, "rich_help_panel", None) or COMMON
            if row := parameter.get_help_record(ctx):
                rows["Arguments" if parameter.param_type_name == "argument" else section].append(
                    row
                )
        for section in filter(rows.get, rows):
            with formatter.section(section):
                formatter.write_dl(rows[section])

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        if self.epilog:
            with formatter.section("Examples"):
                formatter.write_text("\b\n" + self.epilog)


def new_app(help_text: str | None = None) -> typer.Typer:
    gc.freeze()  # what a command has imported lasts as long as it, and need not be searched at exit
    return typer.Typer(
        help=help_text,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def command(app: typer.Typer, *examples: str) -> Callable[[_Command], None]:
    """The command runs within `exit_codes`. A group's values are made into the parameter's type."""

    def register(function: _Command) -> None:
        parameters: list[inspect.Parameter] = []
        groups: dict[str, tuple[Any, OptionGroup]] = {}
        for name, parameter in inspect.signature(function).parameters.items():
            match get_args(parameter.annotation):
                case (made, OptionGroup() as group):
                    groups[name] = (get_origin(made) or getattr(made, "of", made), group)
                    parameters += group.parameters()
                case _:
                    parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

        def run(**values: Any) -> None:
            with exit_codes():
                for name, (make, group) in groups.items():
                    values[name] = make(**{member: values.pop(member) for member in group.flags})
                code = function(**values)
            if code:
                raise typer.Exit(code)

        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        epilog = "\n".join(examples)
        app.command(function.__name__, cls=_WithSections, help=function.__doc__, epilog=epilog)(run)

    return register
