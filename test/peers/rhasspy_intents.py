"""Matches sentences with rhasspy-nlu.

Reads a list of {folder, sentences}. Prints for each profile every meaning of those sentences, and of some that it
draws from the profile itself.
"""

import json
import random
import sys
from pathlib import Path
from typing import Any

import rhasspynlu
from rhasspynlu.jsgf import walk_expression

DRAWS = 15


def train(folder: Path) -> Any:  # noqa: ANN401
    """The graph of a profile. The library has no types."""
    files = [folder / "sentences.ini", *sorted(folder.glob("intents/*.ini"))]
    intents = rhasspynlu.parse_ini("\n".join(file.read_text() for file in files))
    sentences, replacements = rhasspynlu.ini_jsgf.split_rules(intents)
    templates = [template for own in sentences.values() for template in own]
    for template in templates:
        walk_expression(template, rhasspynlu.number_range_transform, replacements)
    replacements.update(rhasspynlu.get_slot_replacements(intents, [folder / "slots"], [folder / "slot_programs"]))
    for template in templates:
        walk_expression(template, rhasspynlu.number_transform, replacements)
    return rhasspynlu.sentences_to_graph(sentences, replacements)


def answer(folder: Path, given: list[str]) -> dict[str, list[dict[str, object]]]:
    graph = train(folder)
    chance = random.Random(0)

    def draw() -> str:
        state, words = 0, []
        while arcs := list(graph[state].items()):
            state, arc = chance.choice(arcs)
            words.append(arc["ilabel"])
        return " ".join(filter(None, words))

    return {
        sentence: [
            {
                "intent": found.intent.name,
                "text": found.text,
                "entities": [[entity.entity, entity.value] for entity in found.entities],
            }
            for found in rhasspynlu.recognize(sentence, graph, fuzzy=False, word_transform=str.lower)
        ]
        for sentence in [*given, *(draw() for _ in range(DRAWS))]
    }


if __name__ == "__main__":
    json.dump([answer(Path(each["folder"]), each["sentences"]) for each in json.load(sys.stdin)], sys.stdout)
