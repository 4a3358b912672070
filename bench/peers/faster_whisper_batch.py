"""Transcribes WAV files with faster-whisper, one line each: faster_whisper_batch.py MODEL FILE..."""

import sys

from faster_whisper import WhisperModel


def main(model_folder: str, *files: str) -> None:
    # One thread spends the least CPU time, and 8 bits are the peer's quickest form. All else is its default.
    model = WhisperModel(model_folder, device="cpu", compute_type="int8", cpu_threads=1)
    for file in files:
        segments, _ = model.transcribe(file, language="en")
        print(" ".join(segment.text.strip() for segment in segments))


if __name__ == "__main__":
    main(*sys.argv[1:])
