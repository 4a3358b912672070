# What the hub asks when a command had one of two values in a slot, and the answers that it listens for.

# {first} is the likelier value.
question: "{first} or {second}?"

# Such a word before a value is said with it: "The bedroom or the bathroom?"
determiners: [the, my]

# Answers that name a value by its place in the question, and those that refuse both.
first: [first, the first, first one, the first one, the former]
second: [second, the second, second one, the second one, the last one, the latter]
neither: [neither, neither one, neither of them, none, "no", nope, no thanks, cancel, stop, never mind]
