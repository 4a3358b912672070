import { type Fault, ProfileError } from "#shared/base/errors";
import { contentLines } from "#shared/base/text-file";
import { heardWords } from "#shared/language/words";
import { parseIni } from "./parse-ini.js";
import { type Expression, type IntentTemplates, type SentenceSet, visit } from "./syntax.js";

/** Sentences that Earshot brings along, written as a sentences.ini. A word after "~" can be typed, but is not heard. */
export function shippedSentences(file: string, text: string, slots = new Map<string, Expression>()): SentenceSet {
  const faults: Fault[] = [];
  const options = { nestingLimit: 100, replaceNumbers: true };
  const { intents } = parseIni([contentLines(file, text)], options, { faults, notices: faults });
  if (faults.length > 0) throw new ProfileError(faults);
  for (const { sentences, rules } of intents.values()) {
    for (const template of [...sentences, ...rules.values()]) {
      visit(template, (part) => {
        if (part.kind !== "word" || !part.written.startsWith("~")) return;
        const written = part.written.slice(1);
        Object.assign(part, { written, heard: heardWords(written), isTypedOnly: true });
      });
    }
  }
  return { intents, slots };
}

/** Makes a shipped intent take nothing from the user's sentences: neither their words, nor their room in the prompt. */
export function giveWay(intent: IntentTemplates): void {
  intent.givesWay = true;
  for (const template of [...intent.sentences, ...intent.rules.values()]) {
    visit(template, (part) => {
      if (part.kind === "word") part.isEveryday = true;
      if (part.kind === "wildcard") part.isShipped = true;
    });
  }
}
