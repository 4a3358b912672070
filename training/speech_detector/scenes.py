"""Random scenes of a command in a room. Sounds are mixed as spectrograms, which is far quicker than as audio."""

import numpy as np

from .sources import BANDS, Array, Sources, Voice

# The power of one step of a 16-bit sample, in a band.
LEAST_POWER = 1e-3


class Scenes:
    def __init__(self, sources: Sources, random: np.random.Generator) -> None:
        self.sources = sources
        self.random = random

    def make(self, length: int) -> tuple[Array, Array]:
        """The spectrogram, and for each frame: the loudest voice so far speaks; any voice does; the command's does."""
        random = self.random
        labels = np.zeros((length, 3), np.float32)
        has_command = random.random() < 0.9
        has_talk = has_command and random.random() < 0.45
        parts = []
        if has_command:
            start, end = self.place_command(length)
            power, active = self.speech(length, start, end, 0.8, 3 if has_talk else 5)
            parts.append(self.scaled(power, 0))
            labels[:] = active[:, None]
            if start > 0 and random.random() < 0.25:
                parts.append(self.scaled(self.wake_word_tail(length), random.uniform(-14, 0)))
            if has_talk:
                talk, talking = self.speech(length + 100, 0, length + 100, random.choice([0.1, 0.3, 0.7]), 2)
                parts.append(self.scaled(talk[100:], -random.triangular(6, 11, 24)))
                labels[:start, 0] = talking[100:][:start]
                labels[:, 1] = np.maximum(active, talking[100:])
        mix = self.mixed(parts + self.noises(length), length)
        if random.random() < 0.15:
            mix[: random.integers(1, 60)] *= labels[:60, 1].any()
        return mix + LEAST_POWER, labels

    def noises(self, length: int) -> list[Array]:
        random, parts = self.random, []
        if random.random() < 0.55:
            parts.append(self.scaled(self.stretch(self.sources.noises, length), -random.uniform(3, 32)))
        if random.random() < 0.25:
            parts.append(self.scaled(self.stretch(self.sources.music, length), -random.uniform(5, 25)))
        while random.random() < 0.25:
            parts.append(self.scaled(self.burst(length), random.uniform(-20, 8)))
        if random.random() < 0.85:
            parts.append(self.scaled(self.hiss(length), -random.uniform(random.choice([5, 25]), 60)))
        return parts

    def mixed(self, parts: list[Array], length: int) -> Array:
        """At any gain."""
        random = self.random
        mix = np.zeros((length, BANDS), np.float32)
        for part in parts:
            mix = np.abs(mix + part + 0.8 * np.sqrt(mix * part) * random.standard_normal(mix.shape, np.float32))
        mix *= self.colour() * 10 ** random.uniform(3.5, 7.5)
        return mix

    def place_command(self, length: int) -> tuple[int, int]:
        random = self.random
        lead, tail = (int(random.choice([0, 15, 25, 50, 100, 250]) * random.uniform(0.4, 1.4)) for _ in range(2))
        shortest = int(random.integers(15, 50))
        share = min(1, max(0, length - shortest) / (lead + tail + 1))
        return int(lead * share), length - int(tail * share)

    def speech(self, length: int, start: int, end: int, longest_pause: float, sway: float) -> tuple[Array, Array]:
        """One speaker from `start` to about `end`, in phrases whose levels vary by `sway` dB."""
        random = self.random
        voices = self.sources.speakers[random.integers(len(self.sources.speakers))]
        power, active = np.zeros((length, BANDS), np.float32), np.zeros(length, np.float32)
        while start < end - 8:
            voice = self.excerpt(voices[random.integers(len(voices))], min(end - start, int(random.integers(20, 300))))
            gain = 10 ** (np.clip(random.normal(0, sway), -2 * sway, sway) / 10) / loudest(voice.power)
            power[start:][: len(voice.power)] += gain * voice.power[: length - start]
            active[start:][: len(voice.active)] = voice.active[: length - start]
            start += len(voice.active) + int(50 * longest_pause * random.random() ** 2)
        return power * self.colour(), active

    def excerpt(self, voice: Voice, most: int) -> Voice:
        """At most so many frames, cut at quiet moments. Where the echo is cut off, a like decay takes its place."""
        if len(voice.active) <= most:
            return voice
        levels = voice.power.sum(1)
        first = int(self.random.integers(0, len(voice.active) - most + 1)) * int(self.random.random() < 0.6)
        first += int(levels[first : first + most // 4 + 1].argmin()) if first > 0 else 0
        reach = min(len(voice.active), first + most)
        last = reach - int(levels[reach - (reach - first) // 4 - 1 : reach][::-1].argmin())
        end = len(voice.active)
        decay = np.clip((levels[min(end + 8, len(levels) - 1)] / (levels[end - 1] + 1e-20)) ** (1 / 8), 0.05, 0.8)
        echo = voice.power[last - 1] * decay ** np.arange(1, 30)[:, None] * self.random.gamma(4, 0.25, (29, BANDS))
        power = np.concatenate([voice.power[first:last], echo]).astype(np.float32)
        return Voice(power, voice.active[first:last])

    def wake_word_tail(self, length: int) -> Array:
        voice = self.sources.speakers[self.random.integers(len(self.sources.speakers))][0]
        tail = voice.power[max(0, len(voice.active) - self.random.integers(1, 7)) :][:length]
        return np.pad(tail, ((0, length - len(tail)), (0, 0)))

    def stretch(self, recordings: list[Array], length: int) -> Array:
        recording = recordings[self.random.integers(len(recordings))]
        frames = (self.random.integers(len(recording)) + np.arange(length)) % len(recording)
        return recording[frames] * self.colour()

    def burst(self, length: int) -> Array:
        """A bang, a beep or a moment of any noise."""
        random = self.random
        time = np.arange(length) - random.integers(length)
        shape = (time >= 0) * np.exp(-np.maximum(0, time - random.choice([0, 5, 12, 70])) * random.uniform(0.2, 3))
        beep = 1e-5 + np.exp(-((np.arange(BANDS) - random.uniform(2, BANDS)) ** 2) * 2)
        sounds = [self.hiss(length), self.stretch(self.sources.noises, length), beep]
        return np.asarray(shape[:, None] * sounds[random.integers(3)], np.float32)

    def hiss(self, length: int) -> Array:
        slope = 10 ** (np.linspace(0, self.random.uniform(-3, 1.2), BANDS))
        degrees = np.geomspace(1.5, 12, BANDS)
        return np.asarray(slope * self.colour() * self.random.gamma(degrees, 1 / degrees, (length, BANDS)), np.float32)

    def colour(self) -> Array:
        """Another microphone or loudspeaker."""
        decibels = np.interp(np.linspace(0, 4, BANDS), np.arange(5), self.random.normal(0, 2.5, 5))
        return np.asarray(10 ** (decibels / 10), np.float32)

    def scaled(self, power: Array, decibels: float) -> Array:
        return np.asarray(power * (10 ** (decibels / 10) / loudest(power)), np.float32)


def loudest(power: Array) -> float:
    """The power of the loudest 120 ms."""
    return float(np.convolve(power.sum(1), np.ones(6) / 6).max()) + 1e-20
