"""What Whisper's encoder makes of dry speech. Learning to predict that in a room teaches the sounds of many voices."""

import numpy as np
import torch
from transformers import WhisperFeatureExtractor, WhisperModel

from speech_detector.sources import RATE, Array

MODEL, LAYERS, COMPONENTS = "openai/whisper-tiny", 3, 48


@torch.no_grad()
def sound_codes(clips: list[Array]) -> list[Array]:
    """For each 20 ms of each clip, the main components of the encoder's state."""
    encoder, extractor = WhisperModel.from_pretrained(MODEL).encoder, WhisperFeatureExtractor.from_pretrained(MODEL)
    gelu = torch.nn.functional.gelu
    states = []
    for clip in clips:
        audio = clip / np.abs(clip).max() / 2
        features = extractor(audio, sampling_rate=RATE, padding="longest", return_tensors="pt").input_features
        state = gelu(encoder.conv2(gelu(encoder.conv1(features)))).transpose(1, 2)
        state = state + encoder.embed_positions.weight[: state.shape[1]]
        for layer in encoder.layers[:LAYERS]:
            state = layer(state, None)
        states.append(torch.nn.functional.layer_norm(state[0], state.shape[2:]))
    # What depends on the position in the clip, or holds for the whole of it, is not the sound.
    sums, counts = torch.zeros(1500, states[0].shape[1]), torch.zeros(1500, 1)
    for state in states:
        sums[: len(state)] += state
        counts[: len(state)] += 1
    for state in states:
        state -= (sums / counts.clamp(min=1))[: len(state)]
        state -= state.mean(0)
    variances, axes = torch.linalg.eigh(torch.cat(states[::5]).T.cov())
    scales = variances[-COMPONENTS:] ** 0.25
    projection = axes[:, -COMPONENTS:] / scales / scales.square().mean().sqrt()
    return [(state @ projection).numpy() for state in states]
