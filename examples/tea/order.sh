#!/bin/sh
# Records one order and prints its intent. Flags, such as --audio-source FILE, go to record-command.
profile=$(dirname "$0")
earshot -p "$profile" record-command "$@" | earshot -p "$profile" transcribe-wav | earshot -p "$profile" recognize-intent
