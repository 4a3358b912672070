#!/bin/sh
# Answers each WAV path on transcription-request with its text on transcription-response.
# Flags, such as -h HOST, go to the Mosquitto clients.
mosquitto_sub "$@" -t transcription-request |
  earshot transcribe-wav --stdin-files |
  jq --unbuffered --raw-output .text |
  mosquitto_pub "$@" -l -t transcription-response
