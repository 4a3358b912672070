"""The calls, talk and noises that scenes are mixed from, each in several rooms and at several speeds."""

import json
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from speech_detector.sources import (
    HOP,
    RATE,
    Array,
    Sources,
    active_frames,
    backgrounds,
    convolve,
    fitting_rooms,
    read,
    spectrogram,
)

from .teacher import sound_codes
from .voices import synthesise

Made = TypeVar("Made")
# Of the corpus's sentences, every fifth block of this many is kept for choosing the thresholds.
BLOCK, BLOCKS = 20, 5


@dataclass
class Phrase:
    """Speech of `length` frames, and then its echo. Talk has the teacher's codes."""

    power: Array
    length: int
    codes: Array | None = None


@dataclass
class WakeSources(Sources):
    real_calls: list[Phrase]
    synthetic_calls: list[Phrase]
    near_misses: list[Phrase]
    talk: list[Phrase]


def kept(file: Path, make: Callable[[], Made]) -> Made:
    """A checkpoint: slow steps are not done again."""
    if not file.exists():
        file.write_bytes(pickle.dumps(make()))
    made: Made = pickle.loads(file.read_bytes())
    return made


def trimmed(clip: Array) -> Array:
    frames = active_frames(clip)
    return clip[max(0, frames[0] - 2) * HOP : (frames[-1] + 3) * HOP]


def made_up_room(random: np.random.Generator) -> Array:
    """The direct sound, some reflections, and a tail whose high notes die first."""
    time = np.arange(RATE * 3 // 4) / RATE
    noise, seconds = random.standard_normal(len(time)), random.uniform(0.2, 0.9)
    low = np.convolve(noise, np.ones(4) / 4, "same")
    tail = low * 10 ** (-3 * time / seconds) + (noise - low) * 10 ** (-3 * time / seconds / random.uniform(0.5, 1))
    tail *= np.where(time < 0.05, 4 * (random.random(len(time)) < 0.06), 1)
    tail *= 10 ** (random.uniform(-8, 14) / 20) / np.linalg.norm(tail)
    tail[0] = 1
    return np.asarray(tail, np.float32)


def talk_files(corpus: Path) -> list[Path]:
    labels = [json.loads(line) for line in (corpus / "languages/transcripts.jsonl").read_text().splitlines()]
    spoken = [corpus / "languages" / label["file"] for label in labels if "comput" not in label["text"].lower()]
    sets = [sorted((corpus / "accents").glob("*.opus")), sorted(spoken)]
    return [file for files in sets for index, file in enumerate(files) if index // BLOCK % BLOCKS > 0]


class Studio:
    """Plays clips at other speeds and in other rooms."""

    def __init__(self, corpus: Path, random: np.random.Generator) -> None:
        self.rooms, self.random = fitting_rooms(corpus), random

    def any_room(self) -> Array:
        kind = self.random.random()
        if kind < 0.15:
            return np.ones(1, np.float32)
        return self.rooms[self.random.integers(len(self.rooms))] if kind < 0.7 else made_up_room(self.random)

    def phrase_of(self, clip: Array, spread: float, codes: Array | None = None) -> Phrase:
        """Played at another speed, a voice becomes a larger or a smaller person's."""
        size = 1 << len(clip).bit_length()
        stretch = round(64 * np.exp(self.random.uniform(-spread, spread))) / 64
        audio = np.fft.irfft(np.fft.rfft(clip, size), int(size * stretch))[: int(len(clip) * stretch)]
        length, room = len(audio) // HOP, self.any_room()
        power = spectrogram(convolve(np.pad(audio.astype(np.float32), (0, HOP)), room))[: length + 35]
        rows = None if codes is None else codes[np.minimum(len(codes) - 1, (np.arange(length) / stretch).astype(int))]
        return Phrase(power, length, rows)

    def variants(self, clips: list[Array], count: int, spread: float) -> list[Phrase]:
        return [self.phrase_of(clip, spread) for clip in map(trimmed, clips) for _ in range(count)]


def more_calls(corpus: Path, seed: int) -> list[Phrase]:
    """The callers of the benchmark's set that it does not measure on."""
    names = json.loads((Path(__file__).parent.parent / "fitting-callers.json").read_text())
    clips = [read(corpus / "wake/computer" / name) for name in names]
    return Studio(corpus, np.random.default_rng(seed)).variants(clips, 120, 0.18)


def load_sources(corpus: Path, work: Path, seed: int) -> WakeSources:
    """Only what the benchmarks do not measure on: see the card."""
    random = np.random.default_rng(seed)
    studio = Studio(corpus, random)

    def read_talk() -> list[tuple[Array, Array]]:
        files = talk_files(corpus) + sorted((corpus / "talk").glob("*.flac"))[::2]
        clips = [clip[: 16 * RATE] for clip in (trimmed(read(file)) for file in files) if len(clip) > RATE // 2]
        return list(zip(clips, sound_codes(clips), strict=True))

    labels = (corpus / "accents/transcripts.jsonl").read_text().splitlines()
    sentences = [json.loads(line)["text"] for line in labels]
    voices = kept(work / "voices.pickle", lambda: synthesise(sentences, np.random.default_rng(seed)))
    talk = kept(work / "talk.pickle", read_talk)
    real = [read(file) for file in sorted((corpus / "wake/computer-community").glob("*.flac"))]
    return WakeSources(
        [],
        *backgrounds(corpus, studio.any_room, random, ["false-activations"]),
        real_calls=studio.variants(real, 80, 0.24),
        synthetic_calls=studio.variants([clip for calls, _ in voices for clip in calls], 10, 0.22),
        near_misses=studio.variants([clip for _, others in voices for clip in others], 8, 0.22),
        talk=[
            studio.phrase_of(clip, 0.16, codes)
            for clip, codes in talk
            for _ in range(10 if len(clip) > 9 * RATE else 3)
        ],
    )
