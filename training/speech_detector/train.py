"""Trains the speech detector: python -m speech_detector.train CORPUS OUTPUT.safetensors"""

import argparse
from pathlib import Path

import numpy as np
import torch
from safetensors.torch import save_file
from torch import Tensor, nn

from .scenes import Scenes
from .sources import BANDS, load_sources

SEED, BATCH, WIDTH = 2026, 32, 48


class SpeechDetector(nn.Module):
    """`packages/shared/src/vad/speech-detector.ts` runs the same network."""

    def __init__(self) -> None:
        super().__init__()
        self.input = nn.Linear(2 * BANDS + 1, WIDTH)
        self.forwards = nn.GRU(WIDTH, WIDTH, batch_first=True)
        self.live = nn.Linear(WIDTH, 2)
        self.backwards = nn.GRU(2 * WIDTH + 1, WIDTH, batch_first=True)
        self.hindsight = nn.Linear(2 * WIDTH, 1)

    def forward(self, power: Tensor) -> Tensor:
        # Levels count from the peak so far, so a microphone's gain makes no difference.
        bands, peaks = power.log10(), power.sum(2, keepdim=True).log10().cummax(1).values
        changes = [values.diff(dim=1, prepend=values[:, :1]).clamp(-2, 2) for values in (bands, peaks)]
        frames = self.input(torch.cat([(bands - peaks).clamp(min=-7) / 1.5 + 2, *changes], 2)).relu()
        past = self.forwards(frames)[0]
        to_come = (peaks[:, -1:] - peaks).clamp(max=4)
        future = self.backwards(torch.cat([frames, past, to_come], 2).flip(1))[0].flip(1)
        return torch.cat([self.live(past), self.hindsight(torch.cat([past, future], 2))], 2)


def train(corpus: Path, output: Path, steps: int) -> None:
    torch.manual_seed(SEED)
    torch.set_num_threads(1)
    random = np.random.default_rng(SEED)
    scenes = Scenes(load_sources(corpus, random), random)
    network = SpeechDetector()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.02)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 8e-3, total_steps=steps, pct_start=0.05)
    losses = []
    for step in range(1, steps + 1):
        length = int(np.exp(random.uniform(np.log(50), np.log(500))))
        batch = [scenes.make(length) for _ in range(BATCH)]
        power, labels = (torch.from_numpy(np.stack(part)) for part in zip(*batch, strict=True))
        loss = nn.functional.binary_cross_entropy_with_logits(network(power), labels, reduction="none").mean((0, 1))
        optimiser.zero_grad()
        (loss @ torch.tensor([1, 0.3, 1])).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        optimiser.step()
        schedule.step()
        losses.append(loss.detach().numpy())
        if step % 200 == 0 or step == steps:
            print(f"step {step}: losses {np.mean(losses[-200:], 0).round(3)}", flush=True)
            save_file({name: value.contiguous() for name, value in network.state_dict().items()}, output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--steps", type=int, default=6000)
    train(**vars(parser.parse_args()))
