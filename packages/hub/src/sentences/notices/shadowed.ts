import { type Fault, oncePerFile, type Place } from "#shared/base/errors";
import { targetOf } from "../references.js";
import { type Expression, type SentenceSet, visit } from "../syntax.js";
import type { TrainedSentences } from "../trained.js";

const MOST_READINGS = 64;

/**
 * Lists the ways to say a template. A part with too many of them is one opaque word, which is the same for parts that
 * are written alike. So equal readings prove equal words, though not the other way round.
 */
class Readings {
  private readonly ofTarget = new Map<string, string[]>();
  private readonly opaqueWords = new Map<string, string>();

  constructor(private readonly set: SentenceSet) {}

  of(part: Expression, intent: string): string[] {
    switch (part.kind) {
      case "word":
        return [part.heard.map((word) => `${word} `).join("")];
      case "marked":
        return this.of(part.item, intent);
      case "choice":
        return this.atMost(
          MOST_READINGS,
          part.options.flatMap((option) => this.of(option, intent)),
        );
      case "sequence":
        return part.items.reduce(
          (heads: string[], item) => {
            const tails = this.of(item, intent);
            return this.atMost(MOST_READINGS / tails.length, heads).flatMap((head) => tails.map((tail) => head + tail));
          },
          [""],
        );
      case "rule":
      case "slot": {
        const target = targetOf(part, intent, this.set);
        if (!target) return [];
        const isLarge = target.body.kind === "choice" && target.body.options.length > MOST_READINGS;
        const readings =
          this.ofTarget.get(target.key) ??
          (isLarge ? this.atMost(0, [target.key]) : this.of(target.body, target.intent));
        this.ofTarget.set(target.key, readings);
        return readings;
      }
      default:
        return this.atMost(0, [JSON.stringify({ ...part, place: undefined })]);
    }
  }

  private atMost(count: number, readings: string[]): string[] {
    if (readings.length <= count) return readings;
    const key = readings.join("|");
    const word = this.opaqueWords.get(key) ?? `<${this.opaqueWords.size}> `;
    this.opaqueWords.set(key, word);
    return [word];
  }
}

/** The sentences that earlier intents take in every wording, as far as that is cheap to see. They must have compiled. */
export function shadowedSentences({ sentences: set, graph, profile }: TrainedSentences): Fault[] {
  const readings = new Readings(set);
  const owners = new Map<string, string>();
  const notices: Fault[] = [];
  // These are heard only after a question, where the others are not.
  const answers = ["Yes", "No", ...(profile.settings["dialogue.answer-intents"] ?? [])];
  for (const [name, { sentences, place }] of set.intents) {
    if (!graph.starts.has(name) || answers.includes(name) || set.whitelist?.has(name) === false) continue;
    for (const sentence of sentences) {
      const wordings = readings.of(sentence, name).filter(Boolean);
      const takers = new Set(wordings.map((wording) => owners.get(wording) ?? name));
      for (const wording of wordings) owners.set(wording, owners.get(wording) ?? name);
      if (takers.size === 0 || takers.has(name)) continue;
      const { file, line } = firstPlaceIn(sentence) ?? place;
      const cause = `[${[...takers].join("] or [")}] comes first and has the same words, so this sentence never gives [${name}]`;
      notices.push({
        file,
        line,
        cause,
        fix: "Reword one of them, unless sessions choose between them with an intent filter",
      });
    }
  }
  return oncePerFile(notices);
}

function firstPlaceIn(sentence: Expression): Place | undefined {
  const places: Place[] = [];
  visit(sentence, (part) => "place" in part && places.push(part.place));
  return places[0];
}
