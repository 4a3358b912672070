#!/bin/sh
# The intents of all WAV files in a folder, in order. transcribe-wav uses every core by itself.
find "$1" -name '*.wav' | sort | earshot transcribe-wav --stdin-files --relative-directory "$1" | earshot recognize-intent
