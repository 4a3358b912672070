# Earshot's settings. To use one, remove the "# " before it. docs/settings.md lists them all.
# A dot is the same as one level of indentation.

## The wake word. Three syllables or more work best. A higher sensitivity wakes more easily.
# wake-word.phrase: hey computer
# wake-word.sensitivity: 0.5

## This room. Each satellite needs its own site id. "arecord -L" lists the microphones.
# satellite.site: kitchen
# satellite.room: Kitchen
# audio.device: plughw:CARD=Device

## The speech model. "earshot download-profile" fetches it. docs/hearing.md says which size suits which machine.
# speech-to-text.engine: auto

## How sure Earshot must be before it acts, for all intents and for single ones.
# speech-to-text.threshold: 0.5
# speech-to-text.intent-thresholds.MoveCover: 0.9

## Spoken answers, by intent. Keep the quotes.
# dialogue.replies.ChangeLightState: "The {name} is {state}."

## The voice. "earshot download-profile" fetches it. docs/voices.md says which there are.
# text-to-speech.voice: en_US-john-medium

## Home Assistant's exposed entities become sentences. They replace the samples, if you have not changed those.
# home-assistant.url: http://homeassistant.local:8123
# home-assistant.token: a long-lived token

## A broker of your own, such as Mosquitto, instead of the one inside the hub.
# mqtt.broker: mqtt://broker.local

## The login for the broker. The hub's own broker needs one before mqtt.bind can open it to other rooms.
# mqtt.username: hub
# mqtt.password: a long password
# mqtt.bind: 0.0.0.0

## Opens the hub's page to other machines.
# http.bind: 0.0.0.0
# http.password: another long password
