language:
  code: fr-fr
wake-word:
  phrase: ordinateur
timers:
  enabled: true
