"""Makes and verifies certificates in this process, with the search's switches at hand."""

import random
import time

from helpers import generated
from naive_checker import NESTED_ARCS

from lcs2dimacs import Instance, check
from lcs2dimacs._core import Effort
from lcs2dimacs._proofs.checkpoint_writer import saving_steps
from lcs2dimacs._proofs.frames import FrameFile, Kind
from lcs2dimacs._proofs.verify import open_certificate
from lcs2dimacs._solving.search import Budget, NativeSearch


def kept_search(
    instance,
    certificate=None,
    checkpoint=None,
    threads=1,
    nodes=None,
    until=bool,
    memory=2**30,
    **switches,
):
    """Stops at a poll past `nodes`, or by `until`. Returns the state and the certified bound."""
    with saving_steps(instance._frozen, "native", certificate, checkpoint) as writer:

        def poll(shared):
            writer.save(shared)
            if until() or (nodes is not None and shared.nodes >= nodes):
                shared.stop()

        running = NativeSearch(instance._frozen, poll)
        running.journal = writer.resume(running.shared)
        running.run(Effort.solve, Budget(time.monotonic() + 100, memory, threads), **switches)
        check(instance, running.shared.best())
        return running.shared, writer.conclude(failed=False)


def verified(instance, path, threads=1):
    with open_certificate(str(path)) as certificate:
        return certificate.verified_bound(instance._frozen, threads)


def frames_of(path):
    with open(path, "rb") as file:
        return list(FrameFile(file.fileno(), "").new_frames())


def root_steps(checkpoint):
    return [frame.unpacked()[0] for _, frame in frames_of(checkpoint) if frame.kind == Kind.ROOT]


def nests_in(checkpoint):
    return root_steps(checkpoint).count(NESTED_ARCS)


def side_by_side(blocks):
    """One RFLCS instance, of which these are independent parts."""
    return Instance(
        [
            [
                f"{number} {letter}"
                for number, block in enumerate(blocks)
                for letter in block.sequences[side]
            ]
            for side in (0, 1)
        ],
        "rflcs",
    )


def linked_blocks(seed, count=4):
    """Short blocks with gaps, lone genes between them, and a few genes copied from far away."""
    draws = random.Random(seed)
    genomes = [[], []]
    for number in range(count):
        block = generated("rflcs_set1", 12, 6, 100 * seed + number)
        far = [draws.choice((draws.randrange(6 * count), 100 + draws.randrange(count)))]
        for genome, letters in zip(genomes, block.sequences, strict=True):
            genome += (
                [6 * number + letter for letter in letters] + far * (seed % 2) + [100 + number]
            )
    return Instance(genomes)


def loosely_linked(seed):
    """Inverted blocks with near copies of genes, which leave a gap in each, and some far copies."""
    draws, count, size, copies = random.Random(seed), 24, 300, 2500
    genes = [at - draws.choice((0, 0, 1, 2, 3)) for at in range(count * size)]
    for at in draws.sample(range(len(genes)), copies):
        genes[at] = genes[(at + size * draws.randrange(4, count - 3)) % len(genes)]
    blocks = [genes[at : at + size] for at in range(0, len(genes), size)]
    genomes = [[], []]
    for number, block in enumerate(blocks):
        anchors = [f"{number} {at}" for at in range(80)]
        genomes[0] += [*map(str, block), *anchors]
        genomes[1] += [*map(str, reversed(block)), *anchors]
    return Instance(genomes, "rflcs")
