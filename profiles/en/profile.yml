timers:
  enabled: true
