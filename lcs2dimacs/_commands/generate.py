"""The lcs-gen command."""

import os
from collections.abc import Callable
from functools import partial
from typing import Annotated

import typer

from lcs2dimacs._basics.errors import InputError
from lcs2dimacs._basics.files import write_text
from lcs2dimacs._commands import shared
from lcs2dimacs._commands.declaring import new_app
from lcs2dimacs._input import generate

main = new_app("Write a random instance from one of the paper's three families.")

Length = Annotated[int, typer.Option("--length", "-n", metavar="N", help="Letters in each string.")]
Alphabet = Annotated[int, typer.Option(metavar="N", help="Number of different letters.")]
Output = Annotated[
    str, typer.Option("--output", "-o", metavar="FILE", help="With --count, a folder.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random choices.")]
Count = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Write a group of instances, seed by seed.")
]


def _write(
    recipe: Callable[[int], str], group: str, seed: int, count: int | None, output: str
) -> None:
    with shared.exit_codes():
        if count is None:
            write_text(output, recipe(seed))
            return
        if output == "-" or os.path.isfile(output):
            raise InputError("--count writes several files; name their folder with -o")
        for member_seed in range(seed, seed + count):
            text = recipe(member_seed)
            os.makedirs(output, exist_ok=True)
            write_text(os.path.join(output, f"{group}.{member_seed}"), text)


@main.callback()
def common(version: shared.Version = False) -> None:
    pass


@main.command("rflcs-set1")
def rflcs_set1(
    length: Length,
    alphabet: Alphabet,
    seed: Seed = 0,
    output: Output = "-",
    count: Count = None,
) -> None:
    """Two strings of uniformly random letters."""
    recipe = partial(generate.rflcs_set1, length, alphabet)
    _write(recipe, generate.set1_name(length, alphabet), seed, count, output)


@main.command("rflcs-set2")
def rflcs_set2(
    alphabet: Alphabet,
    repetitions: Annotated[int, typer.Option(metavar="N", help="Most copies of a letter.")],
    seed: Seed = 0,
    output: Output = "-",
    count: Count = None,
) -> None:
    """Two shuffled strings with a bounded number of copies of each letter."""
    recipe = partial(generate.rflcs_set2, alphabet, repetitions)
    _write(recipe, generate.set2_name(alphabet, repetitions), seed, count, output)


@main.command("lapcs")
def lapcs(
    length: Length,
    arcs: Annotated[int, typer.Option(metavar="N", help="Arcs on each string.")],
    seed: Seed = 0,
    output: Output = "-",
    count: Count = None,
) -> None:
    """Two random RNA strings with random arcs, which may cross and share ends."""
    recipe = partial(generate.lapcs, length, arcs)
    _write(recipe, generate.lapcs_name(length, arcs), seed, count, output)
