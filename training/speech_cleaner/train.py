"""python -m speech_cleaner.train CORPUS WORK OUTPUT"""

import sys
from pathlib import Path

import numpy as np
import torch
from safetensors.torch import save_file
from torch import Tensor, nn
from torch.nn.functional import pad

from room_adapter.lessons import Utterance, gather
from room_adapter.scenes import Scenes, at_level, at_speed
from speech_detector.sources import BANDS, HOP, Array, spectrogram
from wake_word.sources import kept

SEED, SCENES, LENGTH, STEPS, BATCH, WIDTH = 1, 9000, 160, 4000, 24, 96
DILATIONS = [1, 1, 2, 4, 8, 1, 2, 4]
# What lies this far below a band's mean power in the dry speech need not be taken out.
FLOOR = 10 ** (-26 / 10)


def pair_of(utterance: Utterance, scenes: Scenes) -> Array:
    """The bands of a scene, and of its dry speech. Those are as loud in all as the speech is in the room."""
    random, length = scenes.random, LENGTH * HOP
    speech = at_speed(utterance.samples, float(np.exp(random.uniform(-0.14, 0.14))))
    dry = scenes.coloured(np.pad(speech, (int(random.integers(8, 25)) * HOP, length))[:length])
    is_close = random.random() < 0.2
    voice = at_level(dry if is_close else scenes.in_room(dry), 0)
    mix = voice + at_level(scenes.noise(length), -random.uniform(22, 45))
    for make, share in [(scenes.television, 0.15), (scenes.noise, 0.6 if is_close else 0.2), (scenes.music, 0.1)]:
        if random.random() < share:
            mix += at_level(make(length), -random.uniform(4 if is_close else 9, 22))
    heard, wanted = spectrogram(mix), spectrogram(dry)
    energies = spectrogram(voice).mean(0)
    wanted = (wanted / (wanted.mean(0) + 1e-20) + FLOOR) * energies
    return np.asarray(np.log10(np.stack([heard, wanted]) + 1e-7 * heard.max()), np.float32)


class Cleaner(nn.Module):
    """`packages/hub/src/asr/engines/sphinx/speech-cleaner.ts` runs the same network."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.ModuleList(nn.Linear(3 * (WIDTH if at else 2 * BANDS), WIDTH) for at in range(len(DILATIONS)))
        self.output = nn.Linear(WIDTH, BANDS)

    def forward(self, levels: Tensor) -> Tensor:
        """The gain for each step and band. Levels count from the band's peak, and from its background."""
        ranked = levels.sort(1).values
        state = torch.cat([levels - ranked[:, -1:] + 2, levels - ranked[:, LENGTH // 10, None] - 1], 2).clamp(-3, 3)
        for at, (layer, dilation) in enumerate(zip(self.layers, DILATIONS, strict=True)):
            padded = pad(state, (0, 0, dilation, dilation))
            output = layer(torch.cat([padded[:, tap * dilation :][:, :LENGTH] for tap in range(3)], 2)).relu()
            state = state + output if at else output
        return self.output(state)


def main(corpus: Path, work: Path, output: Path) -> None:
    torch.manual_seed(SEED)
    work.mkdir(exist_ok=True)

    def make_pairs() -> Array:
        random = np.random.default_rng(SEED)
        utterances = kept(work / "utterances.pickle", lambda: gather(corpus, np.random.default_rng(SEED)))
        pool = [each for each in utterances for _ in range(3 if each.source == "talk" else 1)]
        scenes = Scenes(corpus, [each.samples for each in pool], random)
        scenes.rooms = [room[np.argmax(np.abs(room) > np.abs(room).max() / 4) :] for room in scenes.rooms]
        return np.stack([pair_of(pool[index], scenes) for index in random.integers(len(pool), size=SCENES)])

    pairs, network, losses = torch.from_numpy(kept(work / "pairs.pickle", make_pairs)), Cleaner(), []
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, total_steps=STEPS, pct_start=0.05)
    for step in range(1, STEPS + 1):
        heard, wanted = pairs[torch.randint(SCENES, (BATCH,))].unbind(1)
        loss = nn.functional.smooth_l1_loss(heard + network(heard), wanted, beta=0.3)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
        schedule.step()
        losses.append(loss.item())
        if step % 250 == 0:
            print(f"Step {step}: loss {np.mean(losses[-250:]):.4f}", flush=True)
            save_file({name: value.half() for name, value in network.state_dict().items()}, output)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:4]))
