"""Prints the milliseconds that Piper takes for each text's first sound: piper_first_sound.py VOICE TEXT..."""

import sys
import time

from piper import PiperVoice


def main(voice_file: str, *texts: str) -> None:
    voice = PiperVoice.load(voice_file)
    list(voice.synthesize("one"))
    for text in texts:
        start = time.perf_counter()
        next(iter(voice.synthesize(text)))
        print(1000 * (time.perf_counter() - start))


if __name__ == "__main__":
    main(*sys.argv[1:])
