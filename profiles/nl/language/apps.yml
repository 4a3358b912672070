# Dutch, model-written. The English file of this name explains it.
no-answer: De app {app} reageert niet.
