"""The lcs-gen command."""

from typing import Annotated

import typer

from lcs2dimacs._basics.files import write_text
from lcs2dimacs._commands import shared
from lcs2dimacs._input import generate

main = shared.new_app("Write a random instance from one of the paper's three families.")

Length = Annotated[int, typer.Option("--length", "-n", metavar="N", help="Letters in each string.")]
Alphabet = Annotated[int, typer.Option(metavar="N", help="Number of different letters.")]
Output = Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="Where to write it.")]


@main.callback()
def common(version: shared.Version = False) -> None:
    pass


@main.command("rflcs-set1")
def rflcs_set1(
    length: Length, alphabet: Alphabet, seed: shared.Seed = 0, output: Output = "-"
) -> None:
    """Two strings of uniformly random letters."""
    with shared.exit_codes():
        write_text(output, generate.rflcs_set1(length, alphabet, seed))


@main.command("rflcs-set2")
def rflcs_set2(
    alphabet: Alphabet,
    repetitions: Annotated[int, typer.Option(metavar="N", help="Most copies of a letter.")],
    seed: shared.Seed = 0,
    output: Output = "-",
) -> None:
    """Two shuffled strings with a bounded number of copies of each letter."""
    with shared.exit_codes():
        write_text(output, generate.rflcs_set2(alphabet, repetitions, seed))


@main.command("lapcs")
def lapcs(
    length: Length,
    arcs: Annotated[int, typer.Option(metavar="N", help="Arcs on each string.")],
    seed: shared.Seed = 0,
    output: Output = "-",
) -> None:
    """Two random RNA strings with random arcs, which may cross and share ends."""
    with shared.exit_codes():
        write_text(output, generate.lapcs(length, arcs, seed))
