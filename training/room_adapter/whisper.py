"""Whisper on audio shorter than 30 s, and the low-rank changes (LoRA) that are trained into it."""

from pathlib import Path

import numpy as np
import torch
from tokenizers import Tokenizer
from transformers import WhisperFeatureExtractor, WhisperForConditionalGeneration

from speech_detector.sources import RATE, Array

RANK, POSITION_SAMPLES = 16, 320


class Adapted(torch.nn.Module):
    """A frozen layer, whose weights act as if `up @ down` were added to them."""

    def __init__(self, layer: torch.nn.Module) -> None:
        super().__init__()
        inputs = layer.weight[0].numel()
        self.layer = layer
        self.down = torch.nn.Parameter(torch.randn(RANK, inputs) / inputs**0.5)
        self.up = torch.nn.Parameter(torch.zeros(len(layer.weight), RANK))

    def forward(self, rows: torch.Tensor) -> torch.Tensor:
        layer = self.layer
        if isinstance(layer, torch.nn.Linear):
            return layer(rows) + rows @ self.down.T @ self.up.T
        kernels = self.down.view(RANK, *layer.weight.shape[1:])
        return layer(rows) + self.up @ torch.nn.functional.conv1d(rows, kernels, None, layer.stride, layer.padding)


class Whisper:
    def __init__(self, folder: Path) -> None:
        self.network = WhisperForConditionalGeneration.from_pretrained(folder).eval().requires_grad_(False)
        self.extractor = WhisperFeatureExtractor()
        self.tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        self.end: int = self.tokenizer.token_to_id("<|endoftext|>")

    def adapt(self) -> dict[str, torch.Tensor]:
        """Only what reads the audio is changed, so Whisper's knowledge of the language stays as it is."""
        changes: dict[str, torch.Tensor] = {}
        for name, layer in list(self.network.named_modules()):
            reads_audio = name.startswith("model.encoder") or name.endswith(("er_attn.k_proj", "er_attn.v_proj"))
            if reads_audio and isinstance(layer, torch.nn.Linear | torch.nn.Conv1d):
                adapted = Adapted(layer)
                self.network.set_submodule(name, adapted)
                changes |= {f"{name}.weight.down": adapted.down, f"{name}.weight.up": adapted.up}
        return changes

    def tokens_of(self, text: str) -> list[int]:
        return list(self.tokenizer.encode(f" {text}", add_special_tokens=False).ids) if text else []

    def opening(self, prompt: str) -> list[int]:
        task = ["en", "transcribe"] if hasattr(self.network.generation_config, "lang_to_id") else []
        names = ["startofprev", "startoftranscript", *task, "notimestamps"]
        previous, *start = (self.tokenizer.token_to_id(f"<|{name}|>") for name in names)
        return [previous, *self.tokens_of(prompt), *start] if prompt else start

    def encode(self, clips: list[Array], padding_seconds: float) -> torch.Tensor:
        positions = int(max(map(len, clips)) + padding_seconds * RATE) // POSITION_SAMPLES + 1
        audio = [np.pad(clip / np.abs(clip).max() / 2, (0, positions * POSITION_SAMPLES - len(clip))) for clip in clips]
        features = self.extractor(audio, sampling_rate=RATE, padding="longest", return_tensors="pt").input_features
        encoder, gelu = self.network.model.encoder, torch.nn.functional.gelu
        state = gelu(encoder.conv2(gelu(encoder.conv1(features)))).transpose(1, 2)
        state = state.contiguous() + encoder.embed_positions.weight[:positions]
        for layer in encoder.layers:
            state = layer(state, None)
        return encoder.layer_norm(state)

    def predict(self, encoded: torch.Tensor, openings: list[list[int]], texts: list[list[int]]) -> torch.Tensor:
        """Log probabilities: a row for each token of each text, and one for its end."""
        rows = [torch.tensor(opening + text) for opening, text in zip(openings, texts, strict=True)]
        tokens = torch.nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=self.end)
        states = self.network.model.decoder(tokens, encoder_hidden_states=encoded, use_cache=False).last_hidden_state
        wanted = [state[len(start) - 1 : len(row)] for state, start, row in zip(states, openings, rows, strict=True)]
        return self.network.proj_out(torch.cat(wanted))[:, : self.end + 1].log_softmax(1)

    def transcribe(self, encoded: torch.Tensor, most_tokens: int) -> list[str]:
        """Greedily. A text that does not end in time is left empty."""
        tokens, past, written = torch.tensor([self.opening("")] * len(encoded)), None, []
        for _ in range(most_tokens):
            step = self.network.model.decoder(tokens, encoder_hidden_states=encoded, past_key_values=past)
            logits = self.network.proj_out(step.last_hidden_state[:, -1:])[..., : self.end + 1]
            tokens, past = logits.argmax(2), step.past_key_values
            written.append(tokens)
            if (torch.cat(written, 1) == self.end).any(1).all():
                break
        rows = torch.cat(written, 1).tolist()
        return [self.tokenizer.decode(row[: row.index(self.end)]).strip() if self.end in row else "" for row in rows]
