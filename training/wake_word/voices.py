"""Synthetic calls of "computer", and the same voices saying other things."""

import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from piper import PiperVoice, SynthesisConfig

from speech_detector.sources import RATE, Array, read

# With the number of calls by each. The last is four times as slow.
PIPER_VOICES = {
    "en_US/ljspeech/medium/en_US-ljspeech-medium": 200,
    "en_US/john/medium/en_US-john-medium": 200,
    "en_GB/cori/high/en_GB-cori-high": 100,
}
ESPEAK_ACCENTS = ["en-us", "en-us", "en-gb", "en-gb-scotland", "en-029", "en-gb-x-rp"]
ESPEAK_VARIANTS = ["m1", "m2", "m3", "m4", "m7", "f1", "f2", "f3", "f4", "f5", "klatt", "klatt2", "klatt4"]
NEAR_MISSES = (
    "commuter,compute,computing,pewter,tutor,scooter,shooter,cuter,future,pupil,competitor,completer,compare her,"
    "come here,come to her,come quicker,come sooner,come Peter,come later,community,company,composer,consumer,"
    "conductor,confuse her,container,contributor,distributor,compiler,comforter,carpenter,accuse her,peculiar,"
    "can you tell,can you do,a beauty,the producer,intruder,Bermuda,Jupiter,particular,recruiter,prosecutor"
).split(",")

Speak = Callable[[str], Array]


def piper_voice(name: str, random: np.random.Generator) -> Speak:
    model, _ = (hf_hub_download("rhasspy/piper-voices", f"en/{name}.{ending}") for ending in ["onnx", "onnx.json"])
    voice = PiperVoice.load(model)

    def speak(text: str) -> Array:
        if text == "computer" and random.random() < 0.6:
            parts = [["kəm", "kəm", "kʌm", "kɑːm", "kˌɔm"], ["pjˈuː"], ["ɾ", "ɾ", "t", "t", "d"], ["ɚ", "ɚ", "ə", "ɜː"]]
            text = f"[[{''.join(random.choice(options) for options in parts)}]]"
        config = SynthesisConfig(
            length_scale=random.uniform(0.85, 1.45),
            noise_scale=random.uniform(0.4, 0.9),
            noise_w_scale=random.uniform(0.4, 1),
        )
        chunk = next(iter(voice.synthesize(text + random.choice(list(".,?!")), config)))
        samples = chunk.audio_float_array
        return np.fft.irfft(np.fft.rfft(samples), len(samples) * RATE // chunk.sample_rate).astype(np.float32)

    return speak


def program_voice(command: Callable[[str], list[str]], random: np.random.Generator) -> Speak:
    def speak(text: str) -> Array:
        with tempfile.NamedTemporaryFile(suffix=".wav") as file:
            subprocess.run([*command(file.name), text + random.choice(list(".,?!"))], check=True)
            return read(Path(file.name))

    return speak


def synthesise(sentences: list[str], random: np.random.Generator) -> list[tuple[list[Array], list[Array]]]:
    """The calls and the other phrases of each voice. Without the others, to sound synthetic would be to call."""

    def flite(file: str) -> list[str]:
        voice, stretch = random.choice(["slt", "rms", "awb", "kal16"]), random.uniform(0.85, 1.35)
        return ["flite", "-voice", voice, "--setf", f"duration_stretch={stretch}", "-o", file, "-t"]

    def espeak(file: str) -> list[str]:
        voice = f"{random.choice(ESPEAK_ACCENTS)}+{random.choice(ESPEAK_VARIANTS)}"
        speed, pitch = random.integers(115, 190), random.integers(25, 75)
        return ["espeak-ng", "-v", voice, "-s", str(speed), "-p", str(pitch), "-w", file]

    def other_phrase() -> str:
        return str(
            random.choice(NEAR_MISSES) if random.random() < 0.6 else " ".join(random.choice(sentences).split()[:3])
        )

    voices = [(piper_voice(name, random), count) for name, count in PIPER_VOICES.items()]
    voices += [(program_voice(flite, random), 200), (program_voice(espeak, random), 120)]
    return [
        ([speak("computer") for _ in range(count)], [speak(other_phrase()) for _ in range(count)])
        for speak, count in voices
    ]
