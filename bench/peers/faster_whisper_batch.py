"""Transcribes WAV files with faster-whisper, one line each: faster_whisper_batch.py MODEL FILE..."""

import sys
import wave

import numpy as np
from faster_whisper import WhisperModel


def main(model_folder: str, *files: str) -> None:
    # One thread spends the least CPU time, and 8 bits are the peer's quickest form. All else is its default.
    model = WhisperModel(model_folder, device="cpu", compute_type="int8", cpu_threads=1)
    for file in files:
        # Its own reader fails with newer releases of PyAV.
        with wave.open(file) as recording:
            samples = np.frombuffer(recording.readframes(recording.getnframes()), np.int16)
        segments, _ = model.transcribe(samples.astype(np.float32) / 32768, language="en")
        print(" ".join(segment.text.strip() for segment in segments))


if __name__ == "__main__":
    main(*sys.argv[1:])
