# German, model-written. The English file of this name explains it.
no-answer: Die App {app} antwortet nicht.
