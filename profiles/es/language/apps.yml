# Spanish, model-written. The English file of this name explains it.
no-answer: La aplicación {app} no responde.
