// Makes random files of Home Assistant's sentences, with texts that are in their grammar or close to it.
import fc from "fast-check";

/** A piece of a template, and a way to say it. */
interface Piece {
  text: string;
  say(): string;
}

const WORDS = "lamp door open shut warm cold left right tea cake blue slow quick big small moon star rain".split(" ");
const NAMES = "robin maria otter badger heron finch willow maple cedar".split(" ");
const SKIP_WORDS = ["kindly", "if you like"];
/** YAML 1.1 and 1.2 disagree on many of these. */
const SCALARS =
  `on off Yes NO true y n "on" 'no' 7 -3 010 08 0x1f 0o7 1_000 1:30 07:30 1.5 1e3 1.0e+3 .5 0 ~ light.desk`
    .split(" ")
    .concat("[a, 2]", "{ deep: off }", "!!str 5", '"The “Big” One"');
const CONDITIONS = ["wet", "[wet, dry]", "null", "{ slot: true }", "{ value: dry, slot: how }", "{ value: [wet] }"];
const NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");

export function randomDocument(seed: number): { files: string[]; texts: string[] } {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4000 });
  let drawn = 0;
  const below = (limit: number): number => numbers[drawn++ % numbers.length] % limit;
  const pick = <Item>(items: Item[]): Item => items[below(items.length)];
  const some = <Item>(least: number, most: number, make: (index: number) => Item): Item[] =>
    Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index));
  const quoted = (text: string): string => (below(2) ? JSON.stringify(text) : `'${text.replaceAll("'", "''")}'`);

  const plain = (text: string, said = text): Piece => ({ text, say: () => said });
  const row = (parts: Piece[], gap = " "): Piece => ({
    text: parts.map(({ text }) => text).join(gap),
    say: () => parts.map((part) => part.say()).join(gap),
  });
  const either = (parts: Piece[], [open, close] = "()"): Piece => ({
    text: open + parts.map(({ text }) => text).join(pick(["|", " | "])) + close,
    say: () => (open === "[" && below(2) ? "" : pick(parts).say()),
  });
  const ending = (open: string, endings: string[]): Piece => ({
    text: `${open}${endings.join("|")}${open === "[" ? "]" : ")"}`,
    say: () => pick(open === "[" ? ["", ...endings] : endings),
  });
  const word = (): Piece => plain(pick(WORDS));

  const lists = new Map<string, Piece[]>();
  const ranges = new Map<string, () => string>();
  const rules = new Map<string, Piece>();
  const reference = (text: string, say: () => string): Piece => ({ text, say });

  function listUse(): Piece {
    const name = pick([...lists.keys()]);
    const text = pick([name, name, `${name}:other`, `@${name}`, `${name}:@kept`]);
    return reference(`{${text}}`, () => pick(lists.get(name) ?? []).say());
  }

  function ruleUse(): Piece {
    const name = pick([...rules.keys()]);
    return name ? reference(`<${name}>`, () => rules.get(name)?.say() ?? "") : word();
  }

  function piece(depth: number): Piece {
    const inner = (): Piece => row(some(1, 2, () => piece(depth - 1)));
    const flat = [
      word,
      word,
      listUse,
      ruleUse,
      () => row([word(), ending(pick(["[", "("]), pick([["s"], ["ed", "ing"]]))], ""),
      () => row([ending("[", ["un", "re"]), word(), ending("[", [" ", "'s "]), word()], ""),
      () => row([word(), reference("<plural>", () => pick(["", "s"]))], ""),
      () => row([listUse(), pick([plain("'s"), ending("[", ["s"])])], ""),
      () => row([plain("mega"), reference("{who}", () => pick(lists.get("who") ?? []).say())], ""),
      () => row([reference(pick(["{count}", "{count:amount}"]), () => ranges.get("count")?.() ?? ""), word()]),
      () => row([reference("{2..12,2:even}", () => pick([`${below(14)}`, pick(NUMBER_WORDS)])), plain("times")]),
      () => pick([plain("r\\&b", "r&b"), plain("half-way"), plain("it's", "it’s"), plain("Café", "café")]),
    ];
    const nested = [
      () => either(some(2, 3, inner)),
      () => either(some(1, 2, inner), "[]"),
      () => row([word(), either([row([plain(""), word()])], "[]")], ""),
      (): Piece => {
        const parts = some(2, 3, () => row([word(), piece(0)]));
        const say = (): string => (below(2) ? parts : parts.toReversed()).map((part) => part.say()).join(" ");
        return { text: `(${parts.map(({ text }) => text).join(";")})`, say };
      },
    ];
    return pick(depth > 0 && below(2) ? nested : flat)();
  }

  function values(name: string): string {
    const made = some(2, 3, (): [Piece, string] => {
      const said = pick([
        () => plain(pick(NAMES)),
        () => plain(`${pick(NAMES)} ${pick(NAMES)}`),
        // In hassil, a space beside the "|" would part the value from letters that touch the list.
        () => ending("(", [pick(NAMES), pick(NAMES)]),
        () => row([plain(pick(NAMES)), either([plain(" tree")], "[]")], ""),
      ])();
      const out = below(3) ? `, out: ${pick(SCALARS)}` : "";
      const context = below(3) ? `, context: { kind: ${pick(["wet", "dry", "hot"])} }` : "";
      return [said, below(4) ? `{ in: ${quoted(said.text)}${out}${context} }` : quoted(said.text)];
    });
    lists.set(name, [...(lists.get(name) ?? []), ...made.map(([said]) => said)]);
    return `${name}: { values: [${made.map(([, yaml]) => yaml).join(", ")}] }`;
  }

  function range(): string {
    const [from, step] = [pick([-4, 0, 1, 3]), pick([1, 1, 2, 3])];
    const more = pick(["", ", multiplier: 0.5", ", multiplier: -10", ", fractions: halves", ", fractions: tenths"]);
    ranges.set("count", () => pick([`${from + below(12)}`, `${from + below(12)}.5`, pick(NUMBER_WORDS)]));
    return `count: { range: { from: ${pick([from, `"${from}"`])}, to: ${from + 9}, step: ${step}${more} } }`;
  }

  function rule(name: string): string {
    // A rule may use only those before it, so none contains itself.
    const later = [...rules].filter(([other]) => other >= name);
    for (const [other] of later) rules.delete(other);
    const body = below(3) ? row(some(1, 2, () => piece(1))) : either([word(), piece(0)]);
    for (const [other, kept] of later) rules.set(other, kept);
    rules.set(name, body);
    return `${name}: ${quoted(body.text)}`;
  }

  const texts: string[] = [];
  function block(): string[] {
    const [sharedRules, sharedPets] = [new Map(rules), lists.get("pet") ?? []];
    const keys = [];
    if (below(4) === 0) {
      lists.delete("pet");
      keys.push(`lists: { ${values("pet")} }`);
    }
    if (below(4) === 0) keys.push(`expansion_rules: { ${rule("a")} }`);
    const context = pick(["", "", "requires_context", "excludes_context"]);
    if (context) keys.push(`${context}: { kind: ${pick(CONDITIONS)} }`);
    const slots = `${pick(["state", "pet", "kind"])}: ${pick(SCALARS)}`;
    keys.push(pick([`slots: { ${slots} }`, `slots: { <<: *fixed, ${slots} }`, "slots: *fixed", "response: done"]));
    if (below(5) === 0) keys.unshift("sentences: [overwritten]");
    const sentences = some(1, 2, () =>
      row([word(), ...some(1, 3, () => piece(2)), ...(context ? [pick([listUse(), either([listUse()], "[]")])] : [])]),
    );
    for (const sentence of sentences) texts.push(...some(4, 4, () => sentence.say()));
    for (const [name, body] of sharedRules) rules.set(name, body);
    lists.set("pet", sharedPets);
    const written = sentences.map(({ text }) => quoted(text));
    keys.push(pick([`sentences: [\n${written.join(",\n")}\n]`, `sentences:\n      - ${written.join("\n      - ")}`]));
    return keys.map((key, index) => `    ${index === 0 ? "-" : " "} ${key}`);
  }

  const skipWords = below(2) ? SKIP_WORDS : [];
  const definitions = [
    [`lists: { ${values("pet")}, ${values("who")}, ${range()} }`, `expansion_rules: { a: replaced, plural: "[s]" }`],
    [`lists: { ${values("pet")} }`, `expansion_rules: { ${rule("a")}, ${rule("b")} }`, `skip_words: [${skipWords}]`],
  ];
  const files = definitions.map((lines, file) =>
    [
      "language: en",
      `common${file}: &fixed { state: ${pick(SCALARS)}, level: ${pick(SCALARS)} }`,
      ...lines,
      "intents:",
      ...["Shared", `Own${file}`].flatMap((name) => [`  ${name}:`, "    data:", ...some(1, 2, block).flat()]),
    ].join("\n"),
  );

  const changed = texts.map((text) => {
    const words = text.split(" ").filter(Boolean);
    const at = below(words.length);
    return pick([
      () => words.toSpliced(at, 1),
      () => words.with(at, pick([...WORDS, ...NAMES])),
      () => words.toSpliced(at, 0, pick(WORDS)),
      () => words.with(at, `${words[at]}s`),
      () => words.toSpliced(pick([0, 1, words.length]), 0, pick(SKIP_WORDS)),
      () => [`${words[0].toUpperCase()},`, ...words.slice(1), pick(["?", "!"])],
    ])().join(" ");
  });
  return { files, texts: [...texts, ...changed].map((text) => text.replace(/ +/g, " ").trim()) };
}

/** Wildcards at the start, within and at the end of a sentence, beside lists and numbers. */
export function wildcardDocument(): { files: string[]; texts: string[] } {
  const sentences = {
    Start: "{free} is missing",
    Within: "put {free:thing} on [the] {shelf}",
    End: "(sing | hum) [{1..5:times} times] {free}",
    Both: "give {free:thing} to {free:who}",
    Optional: "wave [at {free}]",
  };
  const file = JSON.stringify({
    language: "en",
    lists: { free: { wildcard: true }, shelf: { values: [{ in: "top shelf", out: 1 }, "floor"] } },
    intents: Object.fromEntries(
      Object.entries(sentences).map(([name, sentence]) => [name, { data: [{ sentences: [sentence] }] }]),
    ),
  });
  const texts = ["tea", "Blue Moon", "cake on a plate", "road to rome"].flatMap((free) => [
    `${free} is missing`,
    `${free} is here`,
    `put ${free} on the top shelf`,
    `put ${free} on floor`,
    `put ${free} on the roof`,
    `hum ${free}`,
    `sing 2 times ${free}`,
    `give ${free} to maria`,
    `wave at ${free}`,
    `wave ${free}`,
  ]);
  return { files: [file], texts: [...texts, "wave"] };
}
