language:
  code: fr-fr
wake-word:
  phrase: ordinateur
