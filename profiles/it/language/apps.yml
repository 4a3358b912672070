# Italian, model-written. The English file of this name explains it.
no-answer: L'app {app} non risponde.
