import type { Fault, Place } from "#shared/base/errors";
import { contentLines, readOptionalText } from "#shared/base/text-file";
import { languageFor } from "#shared/language/language";
import { sampleSentenceFiles } from "#shared/language/language-files";
import type { Intent } from "#shared/protocol/intent";
import { compile } from "../../sentences/compile.js";
import type { SentenceGraph } from "../../sentences/graph.js";
import { readingsOf } from "../../sentences/input-words.js";
import { bestMatch } from "../../sentences/match.js";
import type { TrainedSentences } from "../../sentences/trained.js";

export const TIMER_INTENTS = ["SetTimer", "GetTimer", "CancelTimer"];
export const LENGTH_SLOTS = ["hours", "minutes", "seconds"];

/** One line that the user wrote under a timer intent. `key` is its name in the graph. */
interface Template {
  intent: string;
  key: string;
  slots: string[];
}

/** Decides which of a profile's own timer sentences extend the built-in timers, and which are for the user's skill. */
export class OwnTimerSentences {
  private readonly graph?: SentenceGraph;
  private readonly templates: Template[] = [];

  constructor(readonly trained: TrainedSentences) {
    const { sentences, profile } = trained;
    const { settings } = profile;
    // Each line becomes an intent of its own. The others are there only for their rules.
    const intents = new Map(
      [...sentences.intents].map(([name, own]) => [name, { ...own, sentences: own.sentences.slice(0, 0) }]),
    );
    for (const intent of TIMER_INTENTS) {
      const own = sentences.intents.get(intent);
      if (!own || sentences.whitelist?.has(intent) === false) continue;
      for (const [index, sentence] of own.sentences.entries()) {
        const key = `${intent} ${index}`;
        intents.set(key, { ...own, sentences: [sentence] });
        this.templates.push({ intent, key, slots: [] });
      }
    }
    if (this.templates.length === 0) return;
    this.graph = compile({ ...sentences, intents }, { language: languageFor(settings["language.code"]), settings }, []);
    for (const template of this.templates) template.slots = slotsOf(this.graph, template.key);
  }

  /** Whether the built-in timers must leave a timer intent alone. */
  isForUsersSkill({ intent, slots, raw_text }: Intent): boolean {
    if (Object.keys(slots).some((slot) => !this.isKnown(slot))) return true;
    if (LENGTH_SLOTS.some((slot) => Number.isNaN(Number(slots[slot] ?? 0)))) return true;
    const keys = this.templates.filter((each) => each.intent === intent.name).map(({ key }) => key);
    const language = languageFor(this.trained.profile.settings["language.code"]);
    const [words] = readingsOf(raw_text, language, new Set());
    // The raw text still has the courtesy that was dropped.
    const said =
      this.graph && bestMatch(this.graph, words, keys, { mayDrop: () => true, wildcards: "beside words" })?.intent;
    return this.templates.some((each) => each.key === said && this.whyUsers(each) !== undefined);
  }

  /** Says who acts on the profile's timer sentences, since `timers.enabled` may be left over from the samples. */
  get notices(): Fault[] {
    const { sentences, profile } = this.trained;
    if (!profile.settings["timers.enabled"]) return [];
    return this.templates.flatMap((template) => {
      const { intent } = template;
      const { place } = sentences.intents.get(intent) ?? { place: { file: intent } };
      const reason = this.whyUsers(template);
      if (reason) {
        const cause = `a sentence of [${intent}] is left to your own skill, because ${reason}`;
        const fix = "If that is right, set timers.enabled to false. If not, see the timers' slots in docs/skills.md";
        return [{ ...place, cause, fix }];
      }
      const cause = `the built-in timers act on your sentences of [${intent}], because timers.enabled is true and the slots fit`;
      const fix = "If a skill or flow of yours handles them, set timers.enabled to false";
      return this.isSample(place) ? [] : [{ ...place, cause, fix }];
    });
  }

  /** Undefined if the template extends the built-in timers. */
  private whyUsers({ intent, slots }: Template): string | undefined {
    if (!this.trained.profile.settings["timers.enabled"]) return "timers.enabled is not set";
    const unknown = slots.find((slot) => !this.isKnown(slot));
    if (unknown) return `the built-in timers know no slot {${unknown}}`;
    const setters = this.templates.filter((each) => each.intent === "SetTimer");
    const hasLength = (own: string[]): boolean => own.some((slot) => LENGTH_SLOTS.includes(slot));
    if (intent === "SetTimer") return hasLength(slots) ? undefined : "it has no {hours}, {minutes} or {seconds}";
    // Whoever sets the timers must also be the one to tell and cancel them.
    return setters.length > 0 && setters.every((each) => this.whyUsers(each)) ? "your [SetTimer] is too" : undefined;
  }

  private isKnown(slot: string): boolean {
    return [...LENGTH_SLOTS, "name", "all", this.trained.profile.settings["rooms.slot"]].includes(slot);
  }

  /** Whether the section that begins at a place has only lines of the sample profiles. */
  private isSample({ file, line = 0 }: Place): boolean {
    const samples = sampleSentenceFiles().flatMap((sample) =>
      contentLines(sample, readOptionalText(sample, []) ?? "").map(({ text }) => text),
    );
    const below = this.trained.sentences.lines.filter((each) => each.file === file && each.line > line);
    const end = below.findIndex(({ text }) => /^\[[^\]]*\]$/.test(text));
    const section = end < 0 ? below : below.slice(0, end);
    return section.length > 0 && section.every(({ text }) => samples.includes(text));
  }
}

/** All slots that an intent of a graph can give. */
function slotsOf(graph: SentenceGraph, intent: string): string[] {
  const slots = new Set<string>();
  const states = new Set([graph.starts.get(intent) ?? []].flat());
  for (const state of states) {
    for (const { to, step } of graph.arcs[state]) {
      states.add(to);
      if (step?.kind !== "close") continue;
      for (const slot of [step.mark.tag ?? [], Object.keys(step.mark.slots ?? {})].flat()) slots.add(slot);
    }
  }
  return [...slots];
}
