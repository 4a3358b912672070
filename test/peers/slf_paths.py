"""Reads a list of HTK lattices as JSON, and prints every path that TheanoLM's reader finds in each, the best first."""

import io
import json
import os
import sys
import tempfile
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypedDict

if TYPE_CHECKING:
    from theanolm.scoring.lattice import Lattice


class Path(TypedDict):
    words: list[str]
    ends: list[float]
    score: float


def paths_from(node: "Lattice.Node") -> Iterator[Path]:
    if node.final:
        yield Path(words=[], ends=[], score=0.0)
    for link in node.out_links:
        words, ends = ([link.word], [link.end_node.time]) if link.word else ([], [])
        score = float(link.ac_logprob + link.lm_logprob)
        for rest in paths_from(link.end_node):
            yield Path(words=words + rest["words"], ends=ends + rest["ends"], score=score + rest["score"])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # Theano is imported with the reader, and would otherwise compile code into the home folder.
        os.environ["THEANO_FLAGS"] = f"cxx=,blas.ldflags=,base_compiledir={folder}"
        warnings.simplefilter("ignore")
        from theanolm.scoring.slflattice import SLFLattice

        lattices = [SLFLattice(io.StringIO(text)) for text in json.load(sys.stdin)]
    found = [sorted(paths_from(each.initial_node), key=lambda path: -path["score"]) for each in lattices]
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main()
