# Model-written. The English file explains the keys.

question: "{first} of {second}?"
determiners: [de, het, mijn]
first: [eerste, de eerste, het eerste]
second: [tweede, de tweede, het tweede, de laatste, het laatste]
neither: [geen van beide, geen van tweeën, geen, nee, nee bedankt, annuleer, stop, laat maar]
