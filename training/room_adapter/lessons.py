"""Dry speech, with what Whisper makes of it. The adapter learns to make the same of it across a room."""

import json
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from speech_detector.sources import HOP, RATE, Array, active_frames, read, spectrogram
from wake_word.sources import BLOCK, BLOCKS
from wake_word.voices import PIPER_VOICES, piper_voice

from .sentences import made_up_sentence, written
from .whisper import Whisper

# Whisper has no English for these, so it has to go by their sounds. They bring hundreds of voices and microphones.
LANGUAGES = "ca cs cy eo et eu fi fy-NL ia id lt lv mt pl pt ro sl sv-SE".split()
LONGEST_SECONDS, KEPT_TOKENS, BATCH = 8, 24, 12


@dataclass
class Utterance:
    source: str
    samples: Array
    # Whisper transcribes what has none.
    text: str = ""


@dataclass
class Lesson:
    source: str
    samples: Array
    opening: list[int]
    text: list[int]
    # For each token of the text and for its end: the likeliest tokens, and their probabilities.
    likeliest: torch.Tensor
    odds: torch.Tensor


def trimmed(clip: Array) -> Array:
    frames = active_frames(clip)
    return clip[max(0, frames[0] - 5) * HOP : (frames[-1] + 7) * HOP]


def labelled(corpus: Path, folder: str) -> list[dict[str, str]]:
    labels = [json.loads(line) for line in (corpus / folder / "transcripts.jsonl").read_text().splitlines()]
    return sorted(labels, key=lambda label: Path(label["file"]))


def joined(first: Utterance, second: Utterance, random: np.random.Generator) -> Utterance:
    """A speaker who goes on after a pause, perhaps more softly, must still be heard to the end."""
    gain = np.abs(first.samples).max() / np.abs(second.samples).max() * 10 ** (random.uniform(-7, 3) / 20)
    parts: list[Array] = [
        first.samples,
        np.zeros(int(random.uniform(0, 0.6) * RATE), np.float32),
        gain * second.samples,
    ]
    return Utterance(first.source, np.concatenate(parts).astype(np.float32), f"{first.text} {second.text}")


def accented(corpus: Path, random: np.random.Generator) -> list[Utterance]:
    """Each speaker has one block of sentences."""
    labels = [label for index, label in enumerate(labelled(corpus, "accents")) if index // BLOCK % BLOCKS > 0]
    single = [Utterance("accents", trimmed(read(corpus / "accents" / x["file"])), written(x["text"])) for x in labels]
    pairs = [joined(one, other, random) for one, other in zip(single[::20], single[1::20], strict=True)]
    return pairs + [each for each in single if len(each.samples) < random.uniform(2, 5) * RATE]


def foreign(corpus: Path) -> list[Utterance]:
    labels = [label for label in labelled(corpus, "languages") if label["language"] in LANGUAGES]
    plain = [unicodedata.normalize("NFKD", label["text"]).encode("ascii", "ignore").decode() for label in labels]
    clips = [trimmed(read(corpus / "languages" / label["file"])) for label in labels]
    return [
        Utterance("languages", clip, written(text))
        for clip, text in zip(clips, plain, strict=True)
        if len(clip) < 3.5 * RATE
    ]


def read_aloud(corpus: Path, random: np.random.Generator) -> list[Utterance]:
    """Pieces of the talk, from one quiet moment to another."""
    pieces = []
    for file in sorted((corpus / "talk").glob("*.flac"))[::2]:
        clip = read(file)
        levels = np.convolve(spectrogram(clip).sum(1), np.ones(4), "same")
        cuts = [at for at in range(len(levels)) if levels[at] == levels[max(0, at - 15) : at + 15].min()]
        cuts = [at for at in cuts if levels[at] < levels.max() / 300]
        spans = [(start, end) for start in cuts for end in cuts if 25 < end - start < random.uniform(100, 330)]
        for index in random.permutation(len(spans))[:12]:
            start, end = spans[index]
            pieces.append(Utterance("talk", clip[start * HOP : end * HOP]))
    return pieces


def synthetic(random: np.random.Generator) -> list[Utterance]:
    spoken = []
    for name, count in PIPER_VOICES.items():
        speak = piper_voice(name, random)
        texts = [made_up_sentence(random) for _ in range(count)]
        single = [Utterance("synthetic", trimmed(speak(text)), written(text)) for text in texts]
        spoken += single + [joined(one, other, random) for one, other in zip(single[::10], single[1::10], strict=True)]
    return spoken


def gather(corpus: Path, random: np.random.Generator) -> list[Utterance]:
    found = accented(corpus, random) + foreign(corpus) + read_aloud(corpus, random) + synthetic(random)
    return [each for each in found if len(each.samples) < LONGEST_SECONDS * RATE]


def prompt_for(text: str, random: np.random.Generator) -> str:
    """As Earshot's prompts do, it may hold some of the words that are said."""
    sentences = [made_up_sentence(random, "order") for _ in range(random.integers(2, 5))]
    if random.random() < 0.5:
        words = [word.strip(".,?!") for word in text.lower().split()]
        others = sentences.pop().split()
        mixed = " ".join(word if random.random() < 0.5 else str(random.choice(others)) for word in words[:8])
        sentences.insert(int(random.integers(len(sentences) + 1)), mixed.strip() or "yes")
    return " ".join(map(written, sentences))


@torch.no_grad()
def teach(utterances: list[Utterance], whisper: Whisper, random: np.random.Generator) -> list[Lesson]:
    """Each utterance gives a lesson without a prompt and one with."""
    ordered = sorted(utterances, key=lambda each: (each.text == "", len(each.samples)))
    lessons = []
    for first in range(0, len(ordered), BATCH):
        batch = ordered[first : first + BATCH]
        longest = max(len(each.samples) for each in batch) / RATE
        encoded = whisper.encode([each.samples for each in batch], max(1.5, 4 - longest))
        own = whisper.transcribe(encoded, 6 + int(5 * longest)) if batch[-1].text == "" else [""] * len(batch)
        texts = [each.text or text for each, text in zip(batch, own, strict=True)]
        tokens = [whisper.tokens_of(text) for text in texts]
        for prompts in [[""] * len(batch), [prompt_for(text, random) for text in texts]]:
            openings = [whisper.opening(prompt) for prompt in prompts]
            rows = whisper.predict(encoded, openings, tokens).split([len(text) + 1 for text in tokens])
            for each, opening, text, scores in zip(batch, openings, tokens, rows, strict=True):
                if text and not is_doubtful(each, whisper.tokenizer.decode(text)):
                    # On short audio Whisper is unsure when to end. Here that is known.
                    scores[:, whisper.end] = -torch.inf
                    scores[-1] = torch.where(torch.arange(scores.shape[1]) == whisper.end, 0, -torch.inf)
                    odds, likeliest = scores.softmax(1).topk(KEPT_TOKENS)
                    lessons.append(Lesson(each.source, each.samples, opening, text, likeliest, odds))
        print(f"Taught {first + len(batch)} of {len(ordered)}", flush=True)
    return lessons


def is_doubtful(utterance: Utterance, text: str) -> bool:
    """Whisper's own transcript may repeat itself, leave much out, or describe a sound."""
    words = [word.strip(".,?!") for word in text.lower().split()]
    pace = len(words) / (len(utterance.samples) / RATE)
    repeats = len(set(words)) < 0.75 * len(words)
    return utterance.text == "" and (repeats or not 1.3 < pace < 5 or any(mark in text for mark in "[(*"))
