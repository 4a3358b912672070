# What the hub says for voice apps. A language without this file gets these words.
no-answer: The app {app} does not answer.
