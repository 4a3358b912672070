"""The voices, rooms and noises that scenes are mixed from, as power spectrograms."""

import json
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

Array = NDArray[np.float32]

RATE, HOP, WINDOW, BANDS = 16000, 320, 512, 32
NOISES = [
    "baby-cry",
    "clock-tick",
    "dog-bark",
    "doing-the-dishes",
    "exercise-bike",
    "fire-crackling",
    "person-sneeze",
    "rain",
    "running-tap",
]


@dataclass
class Voice:
    """An utterance with its echo. `active` marks the frames of the speech itself, and starts with the first."""

    power: Array
    active: NDArray[np.bool_]


@dataclass
class Sources:
    # Each list of voices is one speaker in one room.
    speakers: list[list[Voice]]
    noises: list[Array]
    music: list[Array]


def mel_filters() -> Array:
    edges = 700 * np.expm1(np.linspace(np.log1p(100 / 700), np.log1p(7000 / 700), BANDS + 2))
    hertz = np.arange(WINDOW // 2) * RATE / WINDOW
    low, middle, high = edges[:-2, None], edges[1:-1, None], edges[2:, None]
    heights = np.minimum((hertz - low) / (middle - low), (high - hertz) / (high - middle))
    return np.asarray(np.maximum(0, heights).T, np.float32)


FILTERS = mel_filters()


def spectrogram(samples: Array) -> Array:
    """Each frame's window ends with that frame, as in a stream."""
    padded = np.concatenate([np.zeros(WINDOW - HOP), samples])
    windows = np.lib.stride_tricks.sliding_window_view(padded, WINDOW)[::HOP] * np.hanning(WINDOW + 1)[:-1]
    return np.asarray(np.abs(np.fft.rfft(windows)[:, :-1]) ** 2 @ FILTERS / WINDOW**2, np.float32)


def read(file: Path) -> Array:
    samples, rate = soundfile.read(file, dtype="float32", always_2d=True)
    mono = samples[:, 0]
    if rate != RATE:
        length = len(mono) * RATE // rate
        mono = np.fft.irfft(np.fft.rfft(mono), length)
    return np.asarray(mono, np.float32)


def convolve(samples: Array, room: Array) -> Array:
    length = len(samples) + len(room)
    size = 1 << length.bit_length()
    return np.asarray(np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(room, size))[:length], np.float32)


def active_frames(dry: Array) -> NDArray[np.intp]:
    levels = 10 * np.log10(spectrogram(dry).sum(1) + 1e-14)
    loud = levels > min(levels.max() - 18, max(levels.max() - 30, np.quantile(levels, 0.1) + 12))
    # Clicks and breaths are shorter than 60 ms, and a gap of under 160 ms is part of a word.
    frames = np.flatnonzero(np.convolve(np.convolve(loud, np.ones(3), "same") == 3, np.ones(3), "same"))
    return frames if len(frames) > 0 else np.flatnonzero(loud)


def voice_of(dry: Array, room: Array) -> Voice:
    frames = active_frames(dry)
    active = np.zeros(frames[-1] + 1 - frames[0], bool)
    for earlier, later in zip(frames, frames[1:], strict=False):
        active[earlier - frames[0] : later + 1 - frames[0]] |= later - earlier <= 8
    speech = dry[frames[0] * HOP : (frames[-1] + 3) * HOP]
    return Voice(spectrogram(convolve(speech, room)), active)


def synthetic_voices(sentences: list[str], random: np.random.Generator) -> list[list[Array]]:
    """Tests and demos speak with these, so they must count as speech too."""
    commands = [["flite", "-voice", name, "-o", "{file}", "-t"] for name in ["slt", "rms", "awb", "kal16"]]
    commands += [["espeak-ng", "-v", name, "-w", "{file}"] for name in ["en-us", "fr"]]
    speakers = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "speech.wav"
        for command in commands * 2:
            clips = []
            for sentence in random.choice(sentences, 8):
                subprocess.run([*(part.format(file=file) for part in command), sentence], check=True)
                clips.append(read(file))
            speakers.append(clips)
    return speakers


def tune(random: np.random.Generator) -> Array:
    """Twelve seconds of made-up music: a few instruments with random timbres, and perhaps drums."""
    mix = np.zeros(14 * RATE)
    beat = random.uniform(0.12, 0.4)
    for instrument in range(random.integers(1, 6)):
        timbre = random.random(12) ** 2 / np.arange(1, 13) ** random.uniform(0.3, 2.5)
        pitch, decay, gain = 55 * 2 ** random.uniform(0, 4.5), random.uniform(0, 9), random.uniform(0.3, 1)
        is_drum, start = instrument > 0 and random.random() < 0.3, 0.0
        while start < 12:
            time = np.arange(int(RATE * beat * random.integers(1, 5))) / RATE
            hertz = pitch * 2 ** (random.integers(0, 13) / 12)
            overtones = np.arange(1, 13)[:, None] * hertz
            note = (timbre[:, None] * (overtones < RATE / 2) * np.sin(2 * np.pi * overtones * time)).sum(0)
            if is_drum:
                note = np.convolve(random.normal(size=len(time)), np.ones(random.integers(1, 20)), "same")
            shape = np.exp(-(25 if is_drum else decay) * time) * np.minimum(1, 150 * np.minimum(time, time[::-1]))
            mix[int(start * RATE) :][: len(time)] += gain * shape * note / (np.abs(note).max() + 1e-9)
            start += len(time) / RATE
    return np.asarray(mix[: 12 * RATE], np.float32)


def fitting_rooms(corpus: Path) -> list[Array]:
    houses = tuple(json.loads((Path(__file__).parent.parent / "fitting-houses.json").read_text()))
    responses = [read(file) for file in sorted((corpus / "rooms").glob("*.flac")) if file.name.startswith(houses)]
    return [room[max(0, int(np.abs(room).argmax()) - 160) :][:RATE] for room in responses]


def backgrounds(
    corpus: Path, any_room: Callable[[], Array], random: np.random.Generator, more: list[str]
) -> tuple[list[Array], list[Array]]:
    """Noises and music."""
    recorded = [
        read(corpus / f"noise/{name}.opus") for name in [*NOISES, "doing-the-dishes", "doing-the-dishes", *more]
    ]
    # Played at other speeds, a few recordings stand for many things of other sizes.
    stretched = [
        np.fft.irfft(np.fft.rfft(noise[: 1 << 19]), int(random.uniform(0.6, 1.7) * 512) * 1024).astype(np.float32)
        for noise in recorded * 2
    ]
    noises = [spectrogram(convolve(noise, any_room())) for noise in recorded + stretched]
    return noises, [spectrogram(convolve(tune(random), any_room())) for _ in range(100)]


def load_sources(corpus: Path, random: np.random.Generator) -> Sources:
    """Only what the benchmarks do not measure on: see the card."""
    rooms = fitting_rooms(corpus)

    def any_room() -> Array:
        return rooms[random.integers(len(rooms))] if random.random() < 0.7 else np.ones(1, np.float32)

    accents = sorted((corpus / "accents").glob("*.opus"))
    labels = (corpus / "accents/transcripts.jsonl").read_text().splitlines()
    dry = [[read(file) for file in accents[start : start + 5]] for start in range(0, len(accents), 10)]
    dry += [[read(file)] for file in sorted((corpus / "talk").glob("*.flac"))[::2]] * 6
    dry += synthetic_voices([json.loads(line)["text"] for line in labels], random) * 3
    speakers = [[voice_of(clip, room) for clip in clips] for clips in dry for room in [any_room()]]
    return Sources(speakers, *backgrounds(corpus, any_room, random, []))
