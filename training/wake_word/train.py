"""Trains the network for "computer": python -m wake_word.train CORPUS WORK_FOLDER OUTPUT.safetensors"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from safetensors.torch import save_file
from torch import Tensor, nn
from torch.nn.functional import max_pool1d, pad, smooth_l1_loss, softplus

from speech_detector.sources import BANDS

from .scenes import Scene, WakeScenes
from .sources import kept, load_sources, more_calls
from .teacher import COMPONENTS

SEED, BATCH, LENGTH, WIDTH = 2026, 32, 150, 80
DILATIONS = [1, 1, 2, 4, 8, 1, 2, 4, 8, 4]
# Levels count from the peak of this many frames, so a microphone's gain makes no difference.
PEAK_FRAMES = 40
# The teacher has heard the future. The network may hear this many frames of it.
CODE_DELAY = 5
# The scenes that fooled the network most come back, in this many places of each batch.
REPLAYS, MOST_REPLAYS = 5, 3000


class Stage(NamedTuple):
    steps: int
    rate: float
    code_weight: float
    real_share: float
    near_share: float


# The first stage learns speech at large. The second leans on real callers, and on talk in place of near misses.
BROAD, FINE = Stage(10000, 5e-3, 3, 0.45, 0.24), Stage(3000, 3e-3, 0.7, 0.75, 0.08)


class Layer(nn.Module):
    """A convolution over this frame and two earlier ones."""

    def __init__(self, inputs: int, dilation: int) -> None:
        super().__init__()
        self.dilation, self.weigh, self.norm = dilation, nn.Linear(3 * inputs, WIDTH, bias=False), nn.BatchNorm1d(WIDTH)

    def forward(self, frames: Tensor) -> Tensor:
        padded = pad(frames, (0, 0, 2 * self.dilation, 0))
        taps = torch.cat([padded[:, tap * self.dilation :][:, : frames.shape[1]] for tap in range(3)], 2)
        return self.norm(self.weigh(taps.flatten(0, 1))).relu().unflatten(0, frames.shape[:2])


class WakeNetwork(nn.Module):
    """`packages/shared/src/wake/wake-network.ts` runs the same network."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.ModuleList(Layer(WIDTH if at else BANDS + 1, each) for at, each in enumerate(DILATIONS))
        self.output, self.codes = nn.Linear(WIDTH, 3), nn.Linear(WIDTH, COMPONENTS)

    def forward(self, power: Tensor) -> tuple[Tensor, Tensor]:
        """The log odds of a call, its end and its length in tens of frames; and a guess at the teacher's codes."""
        levels = power.sum(2).log10()[:, None]
        peaks = max_pool1d(pad(levels, (PEAK_FRAMES - 1, 0), "replicate"), PEAK_FRAMES, 1).transpose(1, 2)
        rises = peaks.diff(dim=1, prepend=peaks[:, :1]).clamp(-2, 2)
        states = [self.layers[0](torch.cat([(power.log10() - peaks).clamp(min=-6) / 1.5 + 2, rises], 2))]
        for layer in self.layers[1:]:
            states.append(states[-1] + layer(states[-1]))
        return self.output(states[-1]), self.codes(states[-4])

    def weights(self) -> dict[str, Tensor]:
        """With each layer's normalisation folded in."""
        tensors = {"output.weight": self.output.weight, "output.bias": self.output.bias}
        for at, layer in enumerate(self.layers):
            scale = layer.norm.weight / (layer.norm.running_var + layer.norm.eps).sqrt()
            tensors[f"layers.{at}.weight"] = layer.weigh.weight * scale[:, None]
            tensors[f"layers.{at}.bias"] = layer.norm.bias - layer.norm.running_mean * scale
        return {name: value.detach().contiguous() for name, value in tensors.items()}


def losses_of(network: WakeNetwork, batch: list[Scene]) -> tuple[Tensor, Tensor]:
    """The losses for misses, false wakes, timing and codes; and each scene's worst false wake."""
    power, codes, calls = (torch.from_numpy(np.stack(part)).float() for part in zip(*batch, strict=True))
    outputs, guesses = network(power)
    odds, since = outputs[..., 0], torch.arange(LENGTH) - calls[:, :1]
    in_time, near = (since >= 0) & (since <= 7), (since >= -5) & (since <= 10)
    best = odds.masked_fill(~in_time, -30).topk(3).values.mean(1)[in_time.sum(1) >= 3]
    others = odds.masked_fill((since > -7) & (since < 20), -30)
    worst = others.max(1).values
    timing = torch.stack([since, calls[:, 1:].expand_as(since)], 2) / 10
    wanted, guessed = codes[:, :-CODE_DELAY], guesses[:, CODE_DELAY:]
    losses = [
        softplus(-best).sum() / BATCH,
        softplus(worst).mean() + softplus(others).mean(),
        smooth_l1_loss(outputs[..., 1:][near], timing[near], reduction="sum", beta=0.2) / BATCH / 16,
        (guessed - wanted)[wanted[..., 0] != 0].square().mean(),
    ]
    return torch.stack(losses), worst.detach()


def fit(network: WakeNetwork, scenes: WakeScenes, stage: Stage, checkpoint: Path) -> None:
    if checkpoint.exists():
        network.load_state_dict(torch.load(checkpoint))
        return
    scenes.real_share, scenes.near_share = stage.real_share, stage.near_share
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, stage.rate, total_steps=stage.steps, pct_start=0.05)
    hard: list[Scene] = []
    history = []
    for step in range(1, stage.steps + 1):
        replays = [hard[at] for at in scenes.random.integers(len(hard), size=REPLAYS)] if len(hard) > 300 else []
        batch = [scenes.scene(LENGTH) for _ in range(BATCH - len(replays))]
        losses, worst = losses_of(network, batch + [old._replace(power=old.power * scenes.colour()) for old in replays])
        hard = [*hard[-MOST_REPLAYS:], batch[int(worst[: len(batch)].argmax())]]
        optimiser.zero_grad()
        (losses @ torch.tensor([1, 1.5, 0.2, stage.code_weight])).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
        schedule.step()
        history.append(losses.detach().numpy())
        if step % 250 == 0:
            print(f"step {step}: losses {np.mean(history[-250:], 0).round(3)}", flush=True)
    torch.save(network.state_dict(), checkpoint)


def train(corpus: Path, work: Path, output: Path) -> None:
    torch.manual_seed(SEED)
    torch.set_num_threads(1)
    work.mkdir(exist_ok=True)
    sources = kept(work / "sources.pickle", lambda: load_sources(corpus, work, SEED))
    network = WakeNetwork()
    fit(network, WakeScenes(sources, np.random.default_rng(SEED)), BROAD, work / "stage-1.pt")
    sources.real_calls += more_calls(corpus, SEED)
    fit(network, WakeScenes(sources, np.random.default_rng(SEED + 1)), FINE, work / "stage-2.pt")
    save_file(network.weights(), output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for argument in ["corpus", "work", "output"]:
        parser.add_argument(argument, type=Path)
    train(**vars(parser.parse_args()))
