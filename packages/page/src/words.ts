import type { Intent } from "#shared/protocol/intent";
import type { VocabularyView } from "#shared/protocol/web-messages";
import { call, get } from "./api.js";
import { button, byId, element, handler } from "./dom.js";
import { tryCommand } from "./trial.js";

/** Shows a few example sentences, each as a button that tests it. */
export const showSamples = handler(async () => {
  const sentences = new Set((await get<Intent[]>("examples?count=6")).map(({ raw_text }) => raw_text));
  const tryOut = (sentence: string): Promise<void> => {
    Object.assign(byId("try-text"), { value: sentence }).focus();
    return tryCommand(sentence, false);
  };
  byId("sample-list").replaceChildren(
    ...[...sentences].map((sentence) =>
      element(
        "li",
        {},
        button(sentence, () => tryOut(sentence), "link"),
      ),
    ),
  );
});
byId("shuffle").onclick = showSamples;

/**
 * The rows by word. A row is kept while its pronunciation is still a guess, so that an edit in progress is not lost.
 */
const rows = new Map<string, HTMLElement>();

/** Lists the words whose pronunciation was guessed, each with a form to correct it. */
export function showGuesses({ guesses }: VocabularyView): void {
  for (const [word, row] of rows) if (!guesses.some((guess) => guess.word === word) && rows.delete(word)) row.remove();
  for (const { word, phones } of guesses.filter((guess) => !rows.has(guess.word)))
    rows.set(word, byId("word-list").appendChild(guessRow(word, phones[0] ?? "")));
}

function guessRow(word: string, phones: string): HTMLElement {
  const sound = element("input", { value: phones, ariaLabel: `How ${word} sounds`, required: true, spellcheck: false });
  const hear = button("Hear", async () => {
    const url = URL.createObjectURL(await (await call("POST", "pronounce", { sounds_like: sound.value })).blob());
    await Object.assign(new Audio(url), { onended: () => URL.revokeObjectURL(url) }).play();
  });
  const form = element("form", { className: "row" }, sound, hear, element("button", {}, "Keep"));
  form.onsubmit = handler(() => call("POST", "words", { word, sounds_like: sound.value }));
  const hint = element("span", { className: "note" }, "Phones, or words that sound like it");
  return element(
    "li",
    { className: "item" },
    element("div", { className: "row wrap" }, element("h3", { className: "grow" }, word), hint),
    form,
  );
}
