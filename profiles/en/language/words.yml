# The words that Earshot itself must know of a language. Every key may be left out.
# A rule is a regular expression and what replaces it.

# The folder of SoundSwallower's model. Other languages are heard by Whisper alone.
model: en-us

# Whisper seldom misspells this language. In any other, a word that sounds nearly right gets a second hearing.
well-spelled: true

# The words for numbers come from the n2words library.
numbers:
  # Its options for each usual way to say a number.
  styles: [{}, { and: true }]
  # Each rule gives one more way. The rules in "corrections" change every way.
  variants:
    - ["^one (?=hundred|thousand|million)", "a "]
  # May come before the tens of a large number.
  joiner: and
  # Another word for zero among digits, and another way to say ".5".
  oh: oh
  half: and a half
  # What follows the digits of an ordinal. "ordinals" may list those that the library gets wrong.
  ordinal-endings: [st, nd, rd, th]

# Rules that put a space between the words that a written word joins, such as "l'heure" in French.
split: []

# Rules for the capitals that a word has wherever it stands.
capitals:
  - ['\bi\b', I]

# What is typed for a letter that the keyboard lacks, such as { ü: ue } in German.
digraphs: {}

symbols: { "&": and, "+": plus, "%": percent, "@": at, "°": degrees }

# How else Whisper may write a word.
spellings:
  a: [an]
  an: [a]
  ounce: [oz]
  ounces: [oz]
  okay: [ok]
  ok: [okay]
  mister: [mr]
  doctor: [dr]
  saint: [st]
  celsius: [c]
  fahrenheit: [f]
contractions: { "'s": is, "'d": would, "'ll": will, "'re": are, "'m": am }

# What may be said around a command, or within it, without changing it.
courtesy:
  before:
    [
      please,
      kindly,
      hey,
      hi,
      hello,
      okay,
      ok,
      well,
      so,
      oh,
      just,
      excuse me,
      can you,
      could you,
      would you,
      will you,
      go ahead and,
      i want you to,
      i'd like you to,
    ]
  after: [please, thanks, thank you, thank you very much, for me, will you, would you]
  within: [please]
  hesitations: [um, umm, uh, uhm, er, erm, ah, hmm]

# What negates a command, makes a question of it, or postpones it. The phones are for SoundSwallower.
negations:
  don't: [D OW N T, D OW N]
  do not: [D UW N AA T]
  never: [N EH V ER]
questions: [is, are, did you, why is]
delays: [later, tomorrow, tonight]

# Words that undo a command. One of them beside a sentence rejects it. Each is a regular expression.
pivots:
  [
    ".*n't",
    "(do|does|did|is|wo|ca|should)nt",
    cannot,
    "no",
    not,
    never,
    nor,
    neither,
    none,
    nothing,
    nobody,
    without,
    except,
    unless,
    instead,
    avoid,
    stop,
    cancel,
    undo,
    is,
    are,
    was,
    were,
    did,
    why,
    who,
    when,
    whether,
    if,
    half,
    quarter,
  ]

# Words that narrow, widen, place or postpone a command. Fuzzy matching keeps them.
qualifiers:
  [
    all,
    every,
    everything,
    everywhere,
    both,
    other,
    others,
    only,
    or,
    but,
    besides,
    apart,
    aside,
    excluding,
    save,
    than,
    leave,
    keep,
    in,
    at,
    by,
    upstairs,
    downstairs,
    outside,
    after,
    before,
    until,
    till,
    while,
    later,
    tomorrow,
    tonight,
    yesterday,
    hour,
    hours,
    minute,
    minutes,
    second,
    seconds,
    more,
    less,
    delete,
    remove,
    clear,
    disable,
    forget,
    pause,
    how,
    what,
    which,
    where,
  ]

# Words that say nothing about which thing is meant.
articles: [a, an, the, of, to, for, and, my, me]

# Stands for the words of a wildcard in an example.
something: something

answers:
  "Yes": ["yes", yeah, yes please, sure, okay]
  "No": ["no", nope, no thanks, no thank you]

# These stop a ringing timer without the wake word.
stops: [stop]

# Rules that make words which sound alike look alike. They apply in order, to small letters without accents.
sounds:
  - [t?ch, C]
  - ["sh|[ts]i(?=[ao])", S]
  - [ph, f]
  - [th, T]
  - ["^kn|^gn|ng$", "n"]
  - [igh, ai]
  - ["(?<=[aeiou])gh|(?<=w)h|^w(?=r)|(?<=[aeiou])h$", ""]
  - ["c(?=[eiy])", s]
  - ["dg|g(?=e$)", j]
  - [qu, kw]
  - ["[cq]", k]
  - [^x, z]
  - [x, ks]
  - ["(?<=[aeiou][^aeiou]+)e(?=s?$)", ""]
  - ["e[ea]|y(?![aeiou])", i]
  - ["oo|w(?![aeiou])", u]

# Only for a language with a model.
phones:
  # How the rules above write a phone, where that is not its first letter.
  sounds: { AW: au, AY: ai, AO: o, ER: er, OY: oi, CH: C, SH: S, ZH: S, TH: T, DH: T }
  # The first rule that applies adds "'s".
  possessive:
    - ['\b([SZ]H?|[CJ]H)$', $& IH Z]
    - ['\b([PTKF]|TH)$', $& S]
    - [$, " Z"]
  # Each gives another pronunciation. Many Americans say "off" with the vowel of "lot".
  accents:
    - ['\bAO\b(?! R)', AA]
