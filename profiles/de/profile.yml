## The language of the sentences.
language:
  code: de-de

## The answer to the sample sentence for the time. Remove it if you remove [GetTime], or answer that yourself.
dialogue.replies.GetTime: "Es ist {time}."

## With "auto", the built-in timers answer until you write timer intents of your own. Or choose true or false.
timers:
  enabled: auto
