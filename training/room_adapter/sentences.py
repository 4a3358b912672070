"""Commands and near misses for the synthetic voices. Real recordings of them are scarce."""

import re

import numpy as np

PARTS = {
    "sentence": "{order}|{order}|{order}|{order} {tail}|{head} {order}|{question}|{word}|{word}",
    "order": (
        "turn {state} the {place} {thing}|switch the {thing} {state}|{place} {thing} {state}|{verb} the {thing}|"
        "{verb} the {thing} in the {place}|set the {thing} to {number} {unit}|make the {place} {colour}|"
        "remind me in {number} {time}|wake me at {number} {number}|add {number} {time}|put {good} on my list|"
        "send the {thing} to the {place}|play track {number}"
    ),
    "question": (
        "is the {thing} {state}|did I leave the {place} {thing} {state}|where is the {thing}|who's in the {place}"
    ),
    "head": "please|don't|do not|could you|um,|never|okay,|no wait,|why did you|let's",
    "tail": "please|in {number} {time}|at {number}|except the {place}|but not the {thing}|tonight|again|thanks|as well",
    "word": (
        "{state}|{verb}|{number}|{place}|{colour}|{good}|{thing} {state}|louder|go back|all right|skip it|mute|help"
    ),
    "state": "on|off|on|off|up|down",
    "verb": "open|close|lock|unlock|start|dim|raise|lower|check|resume|shut|clean|arm|reset",
    "place": (
        "porch|cellar|study|nursery|pantry|patio|landing|lounge|shed|loft|den|garden|driveway|laundry|upstairs|"
        "downstairs|front|back|balcony|workshop|gym|foyer|terrace|corridor"
    ),
    "thing": (
        "light|lights|lamp|fan|heater|shutters|radio|speaker|gate|door|window|vacuum|sprinkler|oven|kettle|"
        "dishwasher|alarm|television|printer|charger|humidifier|projector|socket|camera|boiler"
    ),
    "number": (
        "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|thirteen|thirty|fourteen|forty|fifteen|fifty|"
        "sixteen|sixty|seventeen|seventy|eighteen|eighty|nineteen|ninety|twenty|twenty two|forty five|sixty eight"
    ),
    "unit": "percent|degrees",
    "time": "minutes|seconds|hours|days",
    "colour": "red|blue|green|white|yellow|orange|warm|brighter|darker|cooler",
    "good": "bread|butter|apples|rice|soap|batteries|cheese|onions|pasta|eggs|yoghurt|towels|pepper|beans",
}


def made_up_sentence(random: np.random.Generator, part: str = "sentence") -> str:
    pattern = str(random.choice(PARTS[part].split("|")))
    return re.sub(r"\{(\w+)\}", lambda match: made_up_sentence(random, match[1]), pattern)


def written(text: str) -> str:
    """With the capitals and the full stop that Whisper would give it."""
    text = re.sub(r"\bi\b", "I", text[0].upper() + text[1:])
    is_question = re.match(r"(is|are|did|do you|who|what|where|why|how|can|could)\b", text.lower())
    return text if text[-1] in ".?!" else text + ("?" if is_question else ".")
