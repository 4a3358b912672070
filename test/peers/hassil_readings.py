"""Reads [{files, texts}] as JSON, and prints every reading that hassil has of each text, as {intent, slots}."""

import json
import sys
from typing import TypedDict

import yaml
from hassil import Intents, merge_dict, recognize_all


class Question(TypedDict):
    files: list[str]
    texts: list[str]


class Reading(TypedDict):
    intent: str
    slots: dict[str, object]


def tidy(value: object) -> object:
    """A value that is taken from the text can have the space after it."""
    return value.strip() if isinstance(value, str) else value


def readings(question: Question) -> list[list[Reading]]:
    document: dict[str, object] = {}
    for file in question["files"]:
        merge_dict(document, yaml.safe_load(file))
    intents = Intents.from_dict(document)
    return [
        [
            Reading(intent=found.intent.name, slots={name: tidy(slot.value) for name, slot in found.entities.items()})
            for found in recognize_all(text, intents)
        ]
        for text in question["texts"]
    ]


if __name__ == "__main__":
    json.dump([readings(question) for question in json.load(sys.stdin)], sys.stdout)
