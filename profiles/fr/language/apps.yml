# French, model-written. The English file of this name explains it.
no-answer: L'application {app} ne répond pas.
