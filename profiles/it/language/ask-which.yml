# Model-written. The English file explains the keys.

question: "{first} o {second}?"
determiners: [il, lo, la, i, gli, le, l']
first: [primo, prima, il primo, la prima]
second: [secondo, seconda, il secondo, la seconda, l'ultimo, l'ultima]
neither: [nessuno, nessuna, nessuno dei due, nessuna delle due, "no", no grazie, annulla, stop, lascia stare]
