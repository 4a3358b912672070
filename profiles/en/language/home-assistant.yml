# What the Home Assistant integration must know of a language, beside its sentences. One without this file gets English replies.

# Many doors are a plain switch or script, or a cover without a class, and only their names give them away.
# Each is a regular expression for a name in small letters, without accents and without a number at its end.
# Those of all languages apply in every house, so none may fit a common name in another language.
doors:
  - (^|\s)(door|gate)( opener| lock| relay| buzzer| strike| release)?( left| right)?$
  - \bunlock
  - \bopen (\S+ )?garage$|\bgarage (opener|open)$|\b(door|gate) open$
# These make a door only of a cover without a class. A switch of that name is more often a light.
door-covers: [garage]

replies:
  objections:
    not-found: I found no such device.
    ambiguous: Several have that name. Say the area too.
    no-area: I do not know which area this is. Say the area too.
    no-domain: Say which kind of device.
    guarded: Unlocking and opening doors by voice is switched off.
    unreachable: Home Assistant cannot be reached.
    failed: Home Assistant could not do that.
  # What confirms HassTurnOn and HassTurnOff for one entity, by its domain. A name's gender is not known.
  actions:
    other: ["Turned on {name}.", "Turned off {name}."]
    cover: &opening ["Opening {name}.", "Closing {name}."]
    valve: *opening
    lock: ["Locking {name}.", "Unlocking {name}."]
    scene: ["Activated {name}.", "Stopped {name}."]
    script: ["Started {name}.", "Stopped {name}."]
  done: Done.
  # "time-at-one" may give another form for the hour after one o'clock at night.
  time: It is {time}.
  temperature: It is {degrees} degrees.
  state: "{name} is {state}."
  # The words for Home Assistant's states. Any other is said as it is.
  states: {}

# The names of a satellite's entities in Home Assistant. They are English if this is left out.
labels:
  intent: Intent
  last_heard: Last heard
  activity: Activity
  microphone: Microphone
  mute: Mute
  volume: Volume
  sensitivity: Sensitivity
  listen: Listen
  say: Say
