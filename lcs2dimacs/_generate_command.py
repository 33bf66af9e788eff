"""The lcs-gen command."""

from typing import Annotated

import typer

from lcs2dimacs import _command_line as options
from lcs2dimacs import _generate
from lcs2dimacs._files import write_text

main = options.new_app("Write a random instance from one of the paper's three families.")

Length = Annotated[int, typer.Option("--length", "-n", metavar="N", help="Letters in each string.")]
Alphabet = Annotated[int, typer.Option(metavar="N", help="Number of different letters.")]
Output = Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="Where to write it.")]


@main.callback()
def common(version: options.Version = False) -> None:
    pass


@main.command("rflcs-set1")
def rflcs_set1(
    length: Length, alphabet: Alphabet, seed: options.Seed = 0, output: Output = "-"
) -> None:
    """Two strings of uniformly random letters."""
    with options.exit_codes():
        write_text(output, _generate.rflcs_set1(length, alphabet, seed))


@main.command("rflcs-set2")
def rflcs_set2(
    alphabet: Alphabet,
    repetitions: Annotated[int, typer.Option(metavar="N", help="Most copies of a letter.")],
    seed: options.Seed = 0,
    output: Output = "-",
) -> None:
    """Two shuffled strings with a bounded number of copies of each letter."""
    with options.exit_codes():
        write_text(output, _generate.rflcs_set2(alphabet, repetitions, seed))


@main.command("lapcs")
def lapcs(
    length: Length,
    arcs: Annotated[int, typer.Option(metavar="N", help="Arcs on each string.")],
    seed: options.Seed = 0,
    output: Output = "-",
) -> None:
    """Two random RNA strings with random arcs, which may cross and share ends."""
    with options.exit_codes():
        write_text(output, _generate.lapcs(length, arcs, seed))
