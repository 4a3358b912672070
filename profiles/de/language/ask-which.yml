# Model-written. The English file explains the keys.

question: "{first} oder {second}?"
determiners: [der, die, das, den, dem, im, mein, meine, meinen]
first: [erste, der erste, die erste, das erste, den ersten, ersteres]
second: [zweite, der zweite, die zweite, das zweite, den zweiten, letzteres]
neither: [weder noch, keins, keines, keins von beiden, nein, nein danke, abbrechen, stopp, vergiss es]
