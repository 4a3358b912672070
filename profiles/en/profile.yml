## With "auto", the built-in timers answer until you write timer intents of your own. Or choose true or false.
timers:
  enabled: auto
