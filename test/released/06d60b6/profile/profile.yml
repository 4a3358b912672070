# Earshot's settings. To use one, take the "# " away. docs/settings.md lists them all.
# A dot is the same as one level of indentation.

## The wake word. Three syllables or more work best. A higher sensitivity wakes more easily.
# wake-word.phrase: hey computer
# wake-word.sensitivity: 0.5

## This room. Each satellite needs its own site. "arecord -l" lists the microphones.
# satellite.site: kitchen
# satellite.room: Kitchen
# audio.device: plughw:1

## How sure Earshot must be before it acts, for all intents and for single ones.
# speech-to-text.threshold: 0.5
# speech-to-text.intent-thresholds: { MoveCover: 0.9 }

## Spoken answers.
# dialogue.replies: { GetTime: "It is {time}." }

## Home Assistant's exposed entities become sentences. They replace the samples, if you have not changed those.
# home-assistant.url: http://homeassistant.local:8123
# home-assistant.token: a long-lived token

## A broker of your own, such as Mosquitto, in the place of the embedded one.
# mqtt.broker: mqtt://broker.local

## The login for either broker. With it, the embedded one can be opened to other rooms.
# mqtt.username: hub
# mqtt.password: a long password
# mqtt.bind: 0.0.0.0

## The page, for other machines than this one.
# http.bind: 0.0.0.0
# http.password: another long password
timers:
  enabled: true
