"""Prints what the `transformers` Whisper computes for a clip, for test/whisper-reference.test.ts.

python whisper_reference.py openai/whisper-tiny ../test/audio/lamp.wav > ../test/reference/whisper-tiny.json
"""

import json
import sys

import soundfile
import torch
import transformers
from transformers import WhisperFeatureExtractor, WhisperForConditionalGeneration, WhisperTokenizer

PROMPT = " Éteins l'abat-jour à 20 %, PM2.5 客厅."
TEXT = " Turn on the living room lamp."


def sampled(values: torch.Tensor, stride: int) -> dict[str, object]:
    return {"stride": stride, "values": [round(value, 4) for value in values.flatten()[::stride].tolist()]}


def main(name: str, clip: str) -> None:
    samples, rate = soundfile.read(clip, dtype="float32")
    features = WhisperFeatureExtractor.from_pretrained(name)(samples, sampling_rate=rate, return_tensors="pt")
    tokenizer = WhisperTokenizer.from_pretrained(name)
    task = "<|startoftranscript|><|en|><|transcribe|><|notimestamps|>"
    opening = tokenizer.encode(f"<|startofprev|>{PROMPT}{task}", add_special_tokens=False)
    text = tokenizer.encode(TEXT, add_special_tokens=False)
    model = WhisperForConditionalGeneration.from_pretrained(name)
    with torch.no_grad():
        output = model(features.input_features, decoder_input_ids=torch.tensor([opening + text]))
    likeliest = output.logits[0, len(opening) - 1 :].topk(5)
    reference = {
        "madeWith": f"transformers {transformers.__version__}",
        "prompt": PROMPT,
        "opening": opening,
        "text": text,
        # Only the first frames hold sound.
        "features": sampled(features.input_features[0, :, :300], 97),
        "encoded": sampled(output.encoder_last_hidden_state[0, :150], 211),
        "tokens": likeliest.indices.tolist(),
        "logits": [[round(value, 4) for value in row] for row in likeliest.values.tolist()],
    }
    print(json.dumps(reference, ensure_ascii=False))


if __name__ == "__main__":
    main(*sys.argv[1:])
