import { toCardinal as englishCardinal, toOrdinal as englishOrdinal } from "n2words/en-US";
import { toCardinal as frenchCardinal, toOrdinal as frenchOrdinal } from "n2words/fr-FR";
import { heardWords } from "./words.js";

/** The language-specific words and rules that sentences, matching and pronunciation use. */
export interface Language {
  /** The folder of its bundled speech model, if it has one. */
  model?: string;
  minus: string;
  point: string;
  /** The word that may come before the tens of a large number. */
  numberJoiner?: string;
  /** The ways to say a whole number, the usual one first. */
  numberReadings(value: number): string[][];
  /** The suffixes that mark an ordinal in digits, such as "nd" in "2nd". */
  ordinalEndings: string[];
  ordinal(value: number, ending: string): string[];
  /** Another word for zero in a string of digits. */
  oh?: string;
  /** Another way to say ".5". */
  half?: string;
  symbols: Record<string, string>;
  /** Other spellings of a word, such as "ok" for "okay". */
  spellings: Record<string, string[]>;
  /** Rewrites that make words which sound alike look alike. They apply in order, to letters without accents. */
  soundRules: [pattern: RegExp, sound: string][];
  /** The spelling of each phone in the output of `soundRules`, where that is not the phone's first letter. */
  phoneSounds: Record<string, string>;
  /** The word that an ending such as "'s" can stand for. */
  contractions: Record<string, string>;
  /** Polite words and fillers that may surround a command without changing it. The last two may occur inside it. */
  courtesy: Record<"before" | "after" | "within" | "hesitations", string[]>;
  /** Words that negate the command after them, with their pronunciations. */
  negations: [words: string, pronunciations: string[]][];
  /** Words that turn the command after them into a question. */
  questions: string[];
  /** Words that postpone the command before them. */
  delays: string[];
  /** Words that fuzzy matching never drops, because they undo a command or make a question of it. */
  pivots: RegExp;
  /** Words that narrow, widen, place or postpone a command. Fuzzy matching drops them only if they are stop words. */
  qualifiers: string[];
  /** Words that say nothing about which thing is meant, even where they are part of a name. */
  articles: string[];
  /** The usual ways to agree and to refuse. */
  answers: Record<"Yes" | "No", string[]>;
  /** Words that stop a ringing timer without the wake word. */
  stops: string[];
  /** The phones of a word with "'s" after it, where the language has that. */
  possessive?(phones: string): string;
  /** Common accent variants of a word's pronunciation. */
  accents(phones: string, word: string): string[];
  /** Splits a written word into the words that it joins, such as "l'heure" into "l'" and "heure". */
  split(word: string): string[];
}

const english: Language = {
  model: "en-us",
  minus: "minus",
  point: "point",
  numberJoiner: "and",
  numberReadings(value) {
    const full = [false, true].map((and) => englishCardinal(value, { and }));
    const casual = full.map((reading) => reading.replace(/^one (?=hundred|thousand|million)/, "a "));
    return [...new Set([...full, ...casual])].map(heardWords);
  },
  ordinalEndings: ["st", "nd", "rd", "th"],
  ordinal: (value) => heardWords(englishOrdinal(value)),
  oh: "oh",
  half: "and a half",
  symbols: { "&": "and", "+": "plus", "%": "percent", "@": "at", "°": "degrees" },
  spellings: {
    a: ["an"],
    an: ["a"],
    ounce: ["oz"],
    ounces: ["oz"],
    okay: ["ok"],
    ok: ["okay"],
    mister: ["mr"],
    doctor: ["dr"],
    saint: ["st"],
    celsius: ["c"],
    fahrenheit: ["f"],
  },
  soundRules: [
    [/t?ch/g, "C"],
    [/sh|[ts]i(?=[ao])/g, "S"],
    [/ph/g, "f"],
    [/th/g, "T"],
    [/^kn|^gn|ng$/g, "n"],
    [/igh/g, "ai"],
    [/(?<=[aeiou])gh|(?<=w)h|^w(?=r)|(?<=[aeiou])h$/g, ""],
    [/c(?=[eiy])/g, "s"],
    [/dg|g(?=e$)/g, "j"],
    [/qu/g, "kw"],
    [/[cq]/g, "k"],
    [/^x/g, "z"],
    [/x/g, "ks"],
    [/(?<=[aeiou][^aeiou]+)e(?=s?$)/g, ""],
    [/e[ea]|y(?![aeiou])/g, "i"],
    [/oo|w(?![aeiou])/g, "u"],
  ],
  phoneSounds: {
    ...{ AW: "au", AY: "ai", AO: "o", ER: "er", OY: "oi" },
    ...{ CH: "C", SH: "S", ZH: "S", TH: "T", DH: "T" },
  },
  contractions: { "'s": "is", "'d": "would", "'ll": "will", "'re": "are", "'m": "am" },
  courtesy: {
    before: [
      ...["please", "kindly", "hey", "hi", "hello", "okay", "ok", "well", "so", "oh", "just", "excuse me"],
      ...["can you", "could you", "would you", "will you", "go ahead and", "i want you to", "i'd like you to"],
    ],
    after: ["please", "thanks", "thank you", "thank you very much", "for me", "will you", "would you"],
    within: ["please"],
    hesitations: ["um", "umm", "uh", "uhm", "er", "erm", "ah", "hmm"],
  },
  negations: [
    ["don't", ["D OW N T", "D OW N"]],
    ["do not", ["D UW N AA T"]],
    ["never", ["N EH V ER"]],
  ],
  questions: ["is", "are", "did you", "why is"],
  delays: ["later", "tomorrow", "tonight"],
  pivots:
    /n't$|^((do|does|did|is|wo|ca|should)nt|cannot|not?|never|nor|neither|none|nothing|nobody|without|except|unless|instead|avoid|stop|cancel|undo|is|are|was|were|did|why|who|when|whether|if|half|quarter)$/,
  qualifiers: [
    ...["all", "every", "everything", "everywhere", "both", "other", "others", "only", "or"],
    ...["but", "besides", "apart", "aside", "excluding", "save", "than", "leave", "keep"],
    ...["in", "at", "by", "upstairs", "downstairs", "outside"],
    ...["after", "before", "until", "till", "while", "later", "tomorrow", "tonight", "yesterday"],
    ...["hour", "hours", "minute", "minutes", "second", "seconds", "more", "less"],
    ...["delete", "remove", "clear", "disable", "forget", "pause", "how", "what", "which", "where"],
  ],
  articles: ["a", "an", "the", "of", "to", "for", "and", "my", "me"],
  answers: { Yes: ["yes", "yeah", "yes please", "sure", "okay"], No: ["no", "nope", "no thanks", "no thank you"] },
  stops: ["stop"],
  possessive: (phones) =>
    `${phones} ${/\b([SZ]H?|[CJ]H)$/.test(phones) ? "IH Z" : /\b([PTKF]|TH)$/.test(phones) ? "S" : "Z"}`,
  // Many Americans say "off" with the vowel of "lot".
  accents: (phones) => [phones.replace(/\bAO\b(?! R)/g, "AA")],
  split: (word) => [word],
};

const french: Language = {
  model: "fr-fr",
  minus: "moins",
  point: "virgule",
  numberReadings(value) {
    const masculine = frenchCardinal(value).replace("vingts", "vingt");
    return [...new Set([masculine, masculine.replace(/\bun$/, "une")])].map(heardWords);
  },
  ordinalEndings: ["er", "re", "ère", "ere", "e", "ème", "eme"],
  ordinal: (value, ending) => (value === 1 && ending.endsWith("re") ? ["première"] : heardWords(frenchOrdinal(value))),
  symbols: { "&": "et", "+": "plus", "%": "pour cent", "@": "arobase", "°": "degrés" },
  spellings: { heure: ["h"], heures: ["h"], minute: ["min", "mn"], minutes: ["min", "mn"] },
  soundRules: [
    [/ch|sh/g, "S"],
    [/ph/g, "f"],
    [/h/g, ""],
    [/c(?=[eiy])/g, "s"],
    [/g(?=[eiy])/g, "j"],
    [/qu|[cq]/g, "k"],
    [/(?<=...)(e[rz]|ee?s?|[stdx])$/g, ""],
    [/e?au/g, "o"],
    [/ou/g, "u"],
    [/[ae]i/g, "e"],
    [/oi/g, "wa"],
    [/y/g, "i"],
  ],
  phoneSounds: { ai: "e", ei: "e", au: "o", ou: "u", ch: "S", an: "an", in: "in", on: "on", un: "un", gn: "n" },
  contractions: {},
  courtesy: {
    before: [
      ...["s'il te plaît", "s'il vous plaît", "bonjour", "alors", "bon", "ok", "dis", "merci de", "veuillez"],
      ...["peux-tu", "pouvez-vous", "pourrais-tu", "pourriez-vous", "tu peux", "est-ce que tu peux"],
    ],
    after: ["s'il te plaît", "s'il vous plaît", "merci", "merci beaucoup"],
    within: ["s'il te plaît", "s'il vous plaît"],
    hesitations: ["euh", "heu", "hum", "ben"],
  },
  // Only the infinitive's "ne pas" comes before the command. Otherwise "pas" follows the verb.
  negations: [["ne pas", ["nn ee pp aa", "nn ee pp aa zz"]]],
  questions: ["est-ce que", "pourquoi"],
  delays: ["plus tard", "demain", "ce soir"],
  pivots:
    /^(ne|n'|pas|non|ni|jamais|rien|aucune?|sans|sauf|arrêter?|annuler?|est|sont|pourquoi|quand|si|demie?|quart)$/,
  qualifiers: [
    ...["tout", "toute", "tous", "toutes", "partout", "autre", "autres", "seulement", "ou"],
    ...["mais", "excepté", "hormis", "part", "laisse", "garde", "dans", "dehors", "étage"],
    ...["après", "avant", "jusqu'", "pendant", "tard", "demain", "soir", "hier"],
    ...["heure", "heures", "minute", "minutes", "seconde", "secondes", "plus"],
    ...["supprime", "supprimer", "efface", "effacer", "enlève", "enlever", "retire", "retirer", "oublie"],
    ...["désactive", "désactiver", "combien", "comment", "quel", "quelle"],
  ],
  articles: ["le", "la", "les", "l'", "un", "une", "de", "du", "des", "d'", "et", "à"],
  answers: { Yes: ["oui", "oui merci", "d'accord"], No: ["non", "non merci"] },
  stops: ["stop", "arrête"],
  // The "t" of "reste-t-il" is not the letter's name.
  accents: (_, word) => (word === "t" ? ["tt"] : []),
  split: (word) =>
    word
      .replaceAll("œ", "oe")
      .replace(/^vingts$/, "vingt")
      .split(/(?<=^(?:[cdjlmnst]|\p{L}*qu)')(?=.)/u),
};

/** For a user's own model of any other language. */
const other: Language = {
  minus: "-",
  point: ".",
  numberReadings: (value) => [[String(value)]],
  ordinalEndings: [],
  ordinal: () => [],
  symbols: {},
  spellings: {},
  soundRules: [],
  phoneSounds: {},
  contractions: {},
  courtesy: { before: [], after: [], within: [], hesitations: [] },
  negations: [],
  questions: [],
  delays: [],
  pivots: /./,
  qualifiers: [],
  articles: [],
  answers: { Yes: [], No: [] },
  stops: ["stop"],
  accents: () => [],
  split: (word) => [word],
};

/** "en" for "en-US". */
export function baseLanguage(code: string): string {
  return code.toLowerCase().split(/[-_]/)[0];
}

/** The rules for a language code. Languages other than English and French get a minimal set. */
export function languageFor(code: string): Language {
  return { en: english, fr: french }[baseLanguage(code)] ?? other;
}
