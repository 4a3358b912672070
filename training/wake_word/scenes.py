"""Random scenes of calls, near misses and talk in a room."""

from typing import NamedTuple

import numpy as np

from speech_detector.scenes import Scenes, loudest
from speech_detector.sources import BANDS, Array

from .sources import Phrase, WakeSources
from .teacher import COMPONENTS

# The frames that `trimmed` leaves after a word.
TAIL = 2


class Scene(NamedTuple):
    power: Array
    # The teacher's codes for the loudest voice, and zeros where there are none.
    codes: Array
    # The frame at which the call ends, and its length. Without a call they are far off and zero.
    call: Array


class WakeScenes(Scenes):
    sources: WakeSources
    # The share of calls that are real, and that of scenes with a word that is nearly the call.
    real_share, near_share = 0.45, 0.24

    def scene(self, length: int) -> Scene:
        random, sources = self.random, self.sources
        voice, codes = np.zeros((length, BANDS), np.float32), np.zeros((length, COMPONENTS), np.float32)
        call = np.array([-1000, 0], np.float32)

        def place(phrase: Phrase, start: int) -> None:
            first, skipped = max(0, start), max(0, -start)
            power = self.scaled(phrase.power, random.normal(0, 2))[skipped:][: max(0, length - first)]
            voice[first : first + len(power)] += power
            if phrase.codes is not None:
                rows = phrase.codes[skipped:][: max(0, length - first)]
                codes[first : first + len(rows)] = rows

        kind, start = random.random(), 0
        if kind < 0.36 + self.near_share:
            is_call = kind < 0.36
            word = self.warped(self.any_call() if is_call else self.near_miss())
            begin = int(random.integers(5, max(6, length - word.length - 16)))
            place(word, begin)
            if is_call:
                call[:] = begin + word.length - TAIL, word.length - 2 * TAIL
            if random.random() < 0.35:
                before = self.pick(sources.talk)
                place(before, begin - before.length + TAIL - self.gap())
            start = (
                begin
                + word.length
                + (self.gap() - 2 * TAIL if random.random() < 0.45 else int(random.integers(20, 80)))
            )
        while start < length and kind < 0.96:
            talk = self.warped(self.piece_of(self.pick(sources.talk), length))
            place(talk, start)
            start += talk.length + self.gap()
        parts = [self.scaled(voice * self.colour(), 0)]
        if random.random() < 0.4:
            parts.append(self.scaled(self.television(length), -random.triangular(4, 11, 26)))
        power = self.mixed(parts + self.noises(length), length)
        return Scene(power * self.microphone() + 1e-3, codes, call)

    def pick(self, phrases: list[Phrase]) -> Phrase:
        return phrases[self.random.integers(len(phrases))]

    def gap(self) -> int:
        return int(25 * self.random.random() ** 2)

    def any_call(self) -> Phrase:
        return self.pick(
            self.sources.real_calls if self.random.random() < self.real_share else self.sources.synthetic_calls
        )

    def near_miss(self) -> Phrase:
        """Another word on its own, or half a call. The few real callers say nothing else."""
        kind = self.random.random()
        if kind < 0.4:
            return self.pick(self.sources.near_misses)
        other = self.piece_of(self.pick(self.sources.talk), int(self.random.integers(20, 50)))
        if kind < 0.7:
            return other
        call = self.any_call()
        cut, join = int(call.length * self.random.uniform(0.42, 0.58)), other.length // 2
        own, others = call.power / loudest(call.power), other.power / loudest(other.power)
        if kind < 0.85:
            return Phrase(np.concatenate([own[:cut], others[join:]]), cut + other.length - join)
        return Phrase(np.concatenate([others[:join], own[cut:]]), join + call.length - cut)

    def piece_of(self, talk: Phrase, most: int) -> Phrase:
        if talk.length <= most or talk.codes is None:
            return talk
        first = int(self.random.integers(talk.length - most))
        last = talk.power[first + most - 1] * self.random.uniform(0.3, 0.75) ** np.arange(1, 20)[:, None]
        return Phrase(
            np.concatenate([talk.power[first:][:most], last], dtype=np.float32), most, talk.codes[first:][:most]
        )

    def warped(self, phrase: Phrase) -> Phrase:
        """At another pace, which wavers, and with its formants moved."""
        random, count = self.random, len(phrase.power)
        knots = np.exp(random.normal(0, 0.12) + random.normal(0, 0.2, count // 6 + 2))
        times = np.cumsum(np.interp(np.arange(2 * count) / 12, np.arange(len(knots)), knots))
        frames = (times - times[0])[times - times[0] < count - 0.5].round().astype(int)
        length = max(1, int((frames < phrase.length).sum()))
        bands = np.clip(np.arange(BANDS) + self.curve(0.45, 4), 0, BANDS - 1.001)
        low, share = bands.astype(int), (bands % 1).astype(np.float32)
        power = phrase.power[frames][:, low] * (1 - share) + phrase.power[frames][:, low + 1] * share
        power *= np.exp(np.interp(np.arange(len(frames)) / 8, np.arange(100), random.normal(0, 0.5, 100)))[:, None]
        return Phrase(power, length, None if phrase.codes is None else phrase.codes[frames[:length]])

    def television(self, length: int) -> Array:
        power, start = np.zeros((length + 100, BANDS), np.float32), 0
        while start < len(power):
            talk = self.pick(self.sources.talk)
            power[start:][: len(talk.power)] += self.scaled(talk.power, 0)[: len(power) - start]
            start += talk.length + self.gap()
        return power[100:] * self.colour()

    def curve(self, deviation: float, knots: int) -> Array:
        values = self.random.normal(0, deviation, knots)
        return np.asarray(np.interp(np.linspace(0, knots - 1, BANDS), np.arange(knots), values), np.float32)

    def microphone(self) -> Array:
        """Uneven, and perhaps without its lowest or its highest bands."""
        random, bands = self.random, np.arange(BANDS)
        lost = np.maximum(0, bands - random.uniform(22, 60)) + np.maximum(0, random.uniform(-8, 4) - bands)
        return np.asarray(10 ** (self.curve(0.2, 12) - 0.6 * lost), np.float32)
