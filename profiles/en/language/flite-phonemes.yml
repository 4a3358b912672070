# Lets a Piper voice speak without espeak-ng, model-written. It turns Flite's phones into the IPA that eSpeak writes for
# British English, which the default voice was trained on.

# Words that have no stress in a sentence.
words:
  "a": ɐ
  "A": ɐ
  "I": aɪ
  "an": ɐn
  "and": and
  "are": ɑː
  "as": az
  "at": at
  "be": biː
  "been": bɪn
  "but": bʌt
  "by": baɪ
  "can": kan
  "for": fɔː
  "from": fɹɒm
  "has": hɐz
  "have": hav
  "he": hiː
  "in": ɪn
  "is": ɪz
  "it": ɪt
  "it's": ɪts
  "its": ɪts
  "my": maɪ
  "of": ɒv
  "or": ɔː
  "she": ʃiː
  "than": ðɐn
  "that": ðat
  "the": ðə
  "they": ðeɪ
  "this": ðɪs
  "to": tə
  "was": wɒz
  "we": wiː
  "were": wɜː
  "will": wɪl
  "with": wɪð
  "you": juː
  "your": jɔː

# A phone with a digit is for that stress only. A stressed vowel gets its mark before it.
phones:
  "aa": ɒ
  "ae": a
  "ah": ʌ
  "ao": ɔː
  "aw": aʊ
  "ax": ə
  "ay": aɪ
  "eh": ɛ
  "er": əɹ
  "er1": ɜːɹ
  "ey": eɪ
  "ih": ɪ
  "iy": i
  "iy1": iː
  "ow": əʊ
  "oy": ɔɪ
  "uh": ʊ
  "uw": uː
  "b": b
  "ch": tʃ
  "d": d
  "dh": ð
  "f": f
  "g": ɡ
  "hh": h
  "jh": dʒ
  "k": k
  "l": l
  "m": m
  "n": n
  "ng": ŋ
  "p": p
  "r": ɹ
  "s": s
  "sh": ʃ
  "t": t
  "th": θ
  "v": v
  "w": w
  "y": j
  "z": z
  "zh": ʒ

# Each rule is a regular expression and what replaces it. They apply in order, to one word.
rules:
  - ["ɒ(?=ɹ(?![ˈiəɪ])|$)", ɑː]
  - ["ɔː(?=[fsŋɡθ])", ɒ]
  - ["ɛɹ(?![ˈaeiuɐɑɒɔəɛɜɪʊʌ])", eə]
  - ["(?:ɪ|iː)ɹ(?![ˈaeiuɐɑɒɔəɛɜɪʊʌ])", iə]
  - ["ʊɹ(?![ˈaeiuɐɑɒɔəɛɜɪʊʌ])", ʊə]
  - ["ɹ(?![ˈaeiuɐɑɒɔəɛɜɪʊʌ])", ""]
