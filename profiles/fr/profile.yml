## The language of the sentences, and a wake word in that language.
language:
  code: fr-fr
wake-word:
  phrase: ordinateur

## With "auto", the built-in timers answer until you write timer intents of your own. Or choose true or false.
timers:
  enabled: auto

## The answer to the sample sentence for the time. Remove it if you remove [GetTime], or answer that yourself.
dialogue.replies.GetTime: "Il est {time}."
