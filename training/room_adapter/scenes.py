"""Speech as a satellite across a room hears it, among noise, music and quieter talk."""

from pathlib import Path

import numpy as np

from speech_detector.sources import NOISES, RATE, Array, convolve, fitting_rooms, read, tune
from wake_word.sources import made_up_room

BLOCK = 2048


def at_speed(samples: Array, speed: float) -> Array:
    """Played faster or slower, a voice, a room or a pan becomes a smaller or a larger one."""
    size = (len(samples) // 4096 + 1) * 4096
    stretched = np.fft.irfft(np.fft.rfft(samples, size), round(size / speed / 64) * 64)
    return np.asarray(stretched[: len(samples) * len(stretched) // size], np.float32)


def at_level(samples: Array, decibels: float) -> Array:
    """Levels are those of the loudest block, as in the benchmarks."""
    blocks = np.pad(samples, (0, -len(samples) % BLOCK)).reshape(-1, BLOCK)
    return np.asarray(samples * 10 ** (decibels / 20) / (np.linalg.norm(blocks, axis=1).max() + 1e-12), np.float32)


class Scenes:
    def __init__(self, corpus: Path, talk: list[Array], random: np.random.Generator) -> None:
        self.random, self.talk = random, talk
        self.rooms = fitting_rooms(corpus)
        names = [*NOISES, *["doing-the-dishes"] * 5, "running-tap"]
        recordings = {name: read(corpus / f"noise/{name}.opus") for name in names}
        self.noises = [recordings[name] for name in names]
        self.tunes = [tune(random) for _ in range(60)]

    def around(self, speech: Array, lead: int, length: int) -> Array:
        """The speech begins at sample `lead`, and the scene has `length` samples."""
        random = self.random
        is_close = random.random() < 0.22
        voice = self.coloured(np.pad(speech, (lead, max(0, length - lead - len(speech)))))
        voice = voice * self.swaying(len(voice), 1.5)
        mix = at_level(voice if is_close else self.in_room(voice), 0)
        if random.random() < 0.93:
            mix += at_level(self.noise(len(mix)), -random.uniform(22, 45))
        for make, share, (loud, soft) in [
            (self.television, 0.36, (7, 18)),
            (self.noise, 0.3, (1, 12) if is_close else (6, 18)),
            (self.music, 0.2, (7, 18)),
        ]:
            if random.random() < share:
                mix += at_level(make(len(mix)), -random.uniform(loud, soft))
        return mix

    def without_speech(self, length: int) -> Array:
        sound = self.noise(length) if self.random.random() < 0.8 else self.stretch_of(self.tunes, length)
        return at_level(sound, 0) + at_level(self.hiss(length), -self.random.uniform(15, 50))

    def television(self, length: int) -> Array:
        return self.in_room(self.coloured(self.chatter(length + RATE // 2)))[RATE // 2 :]

    def music(self, length: int) -> Array:
        """Slow speech at a high pitch stands in for a singer."""
        random, whole = self.random, length + RATE // 2
        mix = at_level(self.stretch_of(self.tunes, whole), 0) + at_level(self.hiss(whole), -random.uniform(3, 25))
        if random.random() < 0.6:
            mix += at_level(self.drawn_out(self.chatter(whole), random.uniform(1.2, 2.5)), random.uniform(-4, 6))
        return self.in_room(self.coloured(mix))[RATE // 2 :]

    def noise(self, length: int) -> Array:
        random = self.random
        mix = at_level(self.stretch_of(self.noises, length), 0)
        for make, share in [(self.hiss, 0.5), (self.clatter, 0.4), (self.babble, 0.12)]:
            if random.random() < share:
                mix += at_level(make(length), random.uniform(-10, 8))
        return self.coloured(self.in_room(mix) if random.random() < 0.5 else mix)

    def chatter(self, length: int) -> Array:
        random = self.random
        clips = [at_level(self.talk[random.integers(len(self.talk))], 0)]
        skipped = int(random.integers(len(clips[0])))
        while sum(map(len, clips)) < skipped + length * 1.2:
            clips.append(at_level(self.talk[random.integers(len(self.talk))], random.uniform(-3, 1)))
        return at_speed(np.concatenate(clips)[skipped:], random.uniform(0.88, 1.14))[:length]

    def babble(self, length: int) -> Array:
        return np.asarray(np.sum([self.chatter(length)[::-1] for _ in range(5)], 0), np.float32)

    def clatter(self, length: int) -> Array:
        """Knocks that ring, as of cutlery, cups and doors."""
        random, mix = self.random, np.zeros(length, np.float32)
        time = np.arange(RATE // 3) / RATE
        pitches = np.exp(random.uniform(np.log(random.choice([80, 300, 1200])), np.log(7500), (8, 1)))
        rings = np.sin(2 * np.pi * pitches * time) * np.exp(-random.uniform(8, 90, (8, 1)) * time)
        for start in random.integers(length, size=random.integers(1, 4 + 6 * length // RATE)):
            knock = random.random(8) ** 2 @ rings + random.normal(size=len(time)) * np.exp(
                -random.uniform(20, 300) * time
            )
            mix[start : start + len(time)] += random.random() ** 2 * knock[: length - start]
        return mix

    def hiss(self, length: int) -> Array:
        spectrum = np.fft.rfft(self.random.normal(size=1 << length.bit_length()))
        slope = np.linspace(0.01, 1, len(spectrum)) ** self.random.uniform(-1.1, 0.2)
        samples = np.fft.irfft(spectrum * slope)[:length].astype(np.float32)
        return self.coloured(samples) * self.swaying(length, self.random.uniform(0, 4))

    def drawn_out(self, samples: Array, factor: float) -> Array:
        grain, result = 1024, np.zeros(len(samples) + 1024, np.float32)
        for at in range(0, len(samples), grain // 2):
            part = samples[int(at / factor) :][:grain]
            result[at : at + len(part)] += part * np.hanning(grain)[: len(part)]
        return result[: len(samples)]

    def stretch_of(self, recordings: list[Array], length: int) -> Array:
        recording = recordings[self.random.integers(len(recordings))]
        speed = float(np.exp(self.random.uniform(-0.5, 0.35)))
        places = self.random.integers(len(recording)) + np.arange(int(length * speed) + 2000)
        return at_speed(recording.take(places, mode="wrap"), speed)[:length]

    def in_room(self, samples: Array) -> Array:
        random = self.random
        measured = at_speed(self.rooms[random.integers(len(self.rooms))], random.uniform(0.8, 1.3))
        return convolve(samples, measured if random.random() < 0.65 else made_up_room(random))[: len(samples)]

    def coloured(self, samples: Array) -> Array:
        """Another microphone or loudspeaker."""
        size = (len(samples) // 4096 + 1) * 4096
        octaves = np.log2(np.maximum(62.5, np.fft.rfftfreq(size, 1 / RATE)) / 62.5)
        gains = 10 ** (np.interp(octaves, np.arange(8), self.random.normal(0, 3, 8)) / 20)
        return np.asarray(np.fft.irfft(np.fft.rfft(samples, size) * gains)[: len(samples)], np.float32)

    def swaying(self, length: int, decibels: float) -> Array:
        knots = self.random.normal(0, decibels, 2 + 2 * length // RATE)
        return np.asarray(
            10 ** (np.interp(np.arange(length) * 2 / RATE, np.arange(len(knots)), knots) / 20), np.float32
        )
