"""python -m room_adapter.train MODEL_FOLDER CORPUS WORK OUTPUT"""

import sys
from pathlib import Path

import numpy as np
import torch
from safetensors.torch import save_file

from speech_detector.sources import RATE, Array
from wake_word.sources import kept

from .lessons import KEPT_TOKENS, Lesson, gather, teach
from .scenes import Scenes, at_speed
from .whisper import Whisper

SEED, STEPS = 1, 1000
# The learning rate at some steps. It changes evenly between them.
RATES = {0: 0, 30: 1e-3, 225: 8e-4, 226: 3.5e-4, STEPS: 1e-5}
# A little less than what was learnt serves strangers' voices best.
STRENGTH = 0.8
# Each source's share of the lessons.
SHARES = {"accents": 0.36, "talk": 0.3, "synthetic": 0.2, "languages": 0.14}
BATCH_SECONDS, PROMPTED_SHARE, SILENT_SHARE = 26, 0.3, 0.04


class Course:
    """Batches of lessons of about one length, so that little time goes into padding."""

    def __init__(self, lessons: list[Lesson], scenes: Scenes, end: int) -> None:
        self.scenes, self.end = scenes, end
        ordered = sorted(lessons, key=lambda lesson: len(lesson.samples))
        self.plain, self.prompted = ([x for x in ordered if (len(x.opening) > 4) == kind] for kind in [False, True])
        sources = [lesson.source for lesson in self.plain]
        counts = {source: sources.count(source) for source in SHARES}
        self.weights = np.array([SHARES[source] / counts[source] for source in sources])

    def batch(self) -> tuple[list[Array], list[Lesson]]:
        random = self.scenes.random
        lessons = self.prompted if random.random() < PROMPTED_SHARE else self.plain
        middle = random.choice(len(lessons), p=self.weights / self.weights.sum())
        near = np.arange(max(0, middle - 200), min(len(lessons), middle + 200))
        margins = random.uniform(0.2, 0.9) if random.random() < 0.8 else random.uniform(1, 3.5)
        count = max(3, round(BATCH_SECONDS / (len(lessons[middle].samples) / RATE + margins + 0.4)))
        chosen = random.choice(near, count, replace=False, p=self.weights[near] / self.weights[near].sum())
        pairs = [self.staged(lessons[index], int(margins * RATE)) for index in chosen]
        return [clip for clip, _ in pairs], [lesson for _, lesson in pairs]

    def staged(self, lesson: Lesson, margins: int) -> tuple[Array, Lesson]:
        random = self.scenes.random
        if random.random() < SILENT_SHARE:
            likeliest, odds = torch.full((1, KEPT_TOKENS), self.end), torch.eye(1, KEPT_TOKENS)
            nothing = Lesson("noise", lesson.samples, lesson.opening, [], likeliest, odds)
            return self.scenes.without_speech(len(lesson.samples) + margins), nothing
        speech = at_speed(lesson.samples, float(np.exp(random.uniform(-0.14, 0.14))))
        return self.scenes.around(speech, int(margins * random.uniform(0.1, 0.75)), len(speech) + margins), lesson


def loss_of(whisper: Whisper, clips: list[Array], lessons: list[Lesson], padding_seconds: float) -> torch.Tensor:
    """How far each token's odds are from the teacher's. All its unlikely tokens count as one."""
    encoded = whisper.encode(clips, padding_seconds)
    scores = whisper.predict(encoded, [lesson.opening for lesson in lessons], [lesson.text for lesson in lessons])
    likeliest, odds = (torch.cat([getattr(lesson, part) for lesson in lessons]) for part in ["likeliest", "odds"])
    own = scores.gather(1, likeliest)
    rest, own_rest = ((1 - each.sum(1)).clamp(min=1e-5) for each in [odds, own.exp() * (odds > 0)])
    return ((odds.xlogy(odds) - odds * own).sum(1) + rest * (rest / own_rest).log()).mean()


def main(model: Path, corpus: Path, work: Path, output: Path) -> None:
    torch.manual_seed(SEED)
    work.mkdir(exist_ok=True)
    whisper = Whisper(model)
    utterances = kept(work / "utterances.pickle", lambda: gather(corpus, np.random.default_rng(SEED)))
    lessons = kept(work / "lessons.pickle", lambda: teach(utterances, whisper, np.random.default_rng(SEED)))
    talk = [each.samples for each in utterances for _ in range(3 if each.source == "talk" else 1)]
    course = Course(lessons, Scenes(corpus, talk, np.random.default_rng(SEED)), whisper.end)
    changes = whisper.adapt()
    optimiser = torch.optim.AdamW(changes.values(), betas=(0.9, 0.98), weight_decay=0.05)
    checkpoint, done, losses = work / "checkpoint.pt", 0, []
    if checkpoint.exists():
        done, saved, state = torch.load(checkpoint)
        optimiser.load_state_dict(state)
        for name, change in changes.items():
            change.data.copy_(saved[name])
    for step in range(done + 1, STEPS + 1):
        random = course.scenes.random = np.random.default_rng([SEED, step])
        optimiser.param_groups[0]["lr"] = float(np.interp(step, list(RATES), list(RATES.values())))
        loss = loss_of(whisper, *course.batch(), random.uniform(0.1, 0.4))
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(changes.values(), 1)
        optimiser.step()
        losses.append(loss.item())
        if step % 25 == 0:
            print(f"Step {step}: loss {np.mean(losses[-25:]):.3f}", flush=True)
            torch.save((step, changes, optimiser.state_dict()), checkpoint)
            scales = {name: STRENGTH if name.endswith(".up") else 1 for name in changes}
            save_file({name: change.detach().half() * scales[name] for name, change in changes.items()}, output)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:5]))
