# Model-written. The English file explains the keys.

question: "{first} ou {second} ?"
determiners: [le, la, les, l', mon, ma, mes]
first: [premier, première, le premier, la première]
second: [deuxième, second, seconde, le deuxième, la deuxième, le second, la seconde, le dernier, la dernière]
neither: [aucun, aucune, aucun des deux, ni l'un ni l'autre, non, non merci, annule, stop, laisse tomber]
