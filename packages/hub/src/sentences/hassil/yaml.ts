// Reads YAML as Home Assistant does with PyYAML, and keeps the line of every part.
import { EVENT_ID, type Event, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from "js-yaml";
import type { Fault, Findings, Place } from "#shared/base/errors";
import { straightenQuotes } from "#shared/base/text-file";
import { withoutTabs } from "#shared/settings/profile-yml";

type Content =
  /** `isTyped` if it has no quotes, and so may be a number, a boolean or null. */
  | { kind: "scalar"; text: string; isTyped: boolean }
  | { kind: "list"; items: YamlNode[] }
  | { kind: "map"; entries: Map<string, YamlNode> };

/** A value in a map has the place of its key. */
export type YamlNode = Content & { place: Place; holdsAnchor?: boolean };

/** Aliases of aliases grow exponentially. */
const MOST_ALIASED_NODES = 1_000_000;

const SCALAR_START = "(?<=^ *|[-:] +|[[{,] *)";
const SCALAR_END = String.raw`(?= *(?:$|[,\]}]|:(?: |$)| #))`;
const STRAIGHTLY_QUOTED = String.raw`("(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*')`;
const QUOTED = new RegExp(
  `(?=["“”'‘’])${SCALAR_START}(?:${STRAIGHTLY_QUOTED}|["“”].*?["“”]|['‘’].*?['‘’])${SCALAR_END}`,
  "gm",
);

/** Undefined if the file is empty or faulty. */
export function readYaml(file: string, text: string, { faults, notices }: Findings): YamlNode | undefined {
  const tabbed = ambiguousTabLine(text);
  if (tabbed) {
    faults.push({
      file,
      line: tabbed,
      cause: "a tab among lines that are indented with spaces",
      fix: "Use spaces only",
    });
    return undefined;
  }
  const yaml = withoutTabs(text);
  let failure: YAMLException | undefined;
  for (const reading of new Set([withStraightDelimiters(yaml), yaml, straightenQuotes(yaml)])) {
    try {
      return treeOf(file, ...parseLeniently(reading), notices);
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      failure ??= error;
    }
  }
  faults.push({
    file,
    line: (failure?.mark?.line ?? 0) + 1,
    cause: `not valid YAML: ${failure?.reason}`,
    fix: "Write it as Home Assistant's custom sentences, with each sentence in quotes",
  });
  return undefined;
}

export function isNull(node: YamlNode): boolean {
  return node.kind === "scalar" && node.isTyped && /^(|~|null|Null|NULL)$/.test(node.text);
}

/** A word processor curls the quotes around a value. Those within a value are text. */
function withStraightDelimiters(yaml: string): string {
  return yaml.replace(
    QUOTED,
    (quoted, straight?: string) => straight ?? quoted.replace(/^.|.$/g, (quote) => straightenQuotes(quote)),
  );
}

/**
 * The first tab-indented line in a file that also indents with spaces. A wrong guess at the tab's depth would move a
 * key to another place.
 */
function ambiguousTabLine(yaml: string): number | undefined {
  const indentations = yaml.split("\n").map((line) => /^[ \t]*(?=[^\s#])/.exec(line)?.[0] ?? "");
  const index = indentations.findIndex((indentation) => indentation.includes("\t"));
  return index >= 0 && indentations.some((indentation) => indentation.startsWith(" ")) ? index + 1 : undefined;
}

/** PyYAML lets a line within quotes or brackets have any indentation. */
function parseLeniently(yaml: string): [source: string, events: Event[]] {
  const lines = yaml.split("\n");
  const padding = " ".repeat(80);
  for (;;) {
    const source = lines.join("\n");
    try {
      return [source, parseEvents(source, {})];
    } catch (error) {
      const line = error instanceof YAMLException && error.reason === "deficient indentation" ? error.mark?.line : -1;
      const shallow = lines[line ?? -1];
      if (line === undefined || shallow === undefined) throw error;
      // A key at the left shows that a quote or bracket was never closed, and this is the line to report.
      if (shallow.startsWith(padding) || /^ *(- +["']|(- +)?\w+:\s*$)/.test(shallow)) throw error;
      lines[line] = padding + shallow;
    }
  }
}

function treeOf(file: string, source: string, events: Event[], notices: Fault[]): YamlNode | undefined {
  const anchors = new Map<string, { node: YamlNode; size: number }>();
  const found: Fault[] = [];
  let [next, offset, line, size] = [0, 0, 1, 0];
  const fail = (reason: string): never => YAMLException.throwAt(source, offset, reason);

  function placeAt(start: number): Place {
    for (; offset < start; offset++) if (source[offset] === "\n") line++;
    return { file, line };
  }

  function children(): YamlNode[] {
    const nodes: YamlNode[] = [];
    while (events[next].type !== EVENT_ID.POP) nodes.push(read());
    next++;
    return nodes;
  }

  function read(): YamlNode {
    const event = events[next++];
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return fail("a value is missing");
    const anchor = event.anchorStart < 0 ? undefined : source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const place = placeAt(event.anchorStart);
      const target = anchors.get(anchor ?? "") ?? fail(`there is no anchor &${anchor} above`);
      size += target.size;
      if (size > events.length + MOST_ALIASED_NODES) fail("its aliases make it too large");
      return { ...target.node, place, holdsAnchor: false };
    }
    const place = placeAt(event.type === EVENT_ID.SCALAR ? event.valueStart : event.start);
    const tag = event.tagStart < 0 ? "" : source.slice(event.tagStart, event.tagEnd);
    if (!/^(|!|!!(str|int|float|bool|null|seq|map))$/.test(tag)) fail(`unknown tag ${tag}`);
    const [sizeBefore, anchorsBefore] = [size++, anchors.size];
    let content: Content;
    if (event.type === EVENT_ID.SCALAR) {
      const isTyped = tag ? tag !== "!!str" : event.style === SCALAR_STYLE.PLAIN;
      content = { kind: "scalar", text: getScalarValue(source, event), isTyped };
    } else if (event.type === EVENT_ID.SEQUENCE) content = { kind: "list", items: children() };
    else content = { kind: "map", entries: entriesOf(children()) };
    const node = { ...content, place, holdsAnchor: anchor !== undefined || anchors.size > anchorsBefore };
    if (anchor !== undefined) anchors.set(anchor, { node, size: size - sizeBefore });
    return node;
  }

  function entriesOf(keysAndValues: YamlNode[]): Map<string, YamlNode> {
    const [inherited, own] = [new Map<string, YamlNode>(), new Map<string, YamlNode>()];
    for (let index = 0; index < keysAndValues.length; index += 2) {
      const [key, value] = keysAndValues.slice(index, index + 2);
      if (key.kind !== "scalar") return fail("a key must be text");
      if (key.text === "<<" && key.isTyped) {
        for (const base of value.kind === "list" ? value.items.toReversed() : [value]) {
          if (base.kind !== "map") return fail('"<<" must be followed by a map');
          for (const [name, each] of base.entries) inherited.set(name, each);
        }
        continue;
      }
      const earlier = own.get(key.text);
      if (earlier) {
        const cause = `"${key.text}" has no effect, because line ${key.place.line} has the same key`;
        found.push({ ...earlier.place, cause, fix: "Join the two, or rename one" });
      }
      own.set(key.text, { ...value, place: key.place });
    }
    return new Map([...inherited, ...own]);
  }

  const documents: YamlNode[] = [];
  while (next++ < events.length) documents.push(...children());
  const [first, ...others] = documents.filter((document) => !isNull(document));
  for (const { place } of others)
    found.push({ ...place, cause: 'what follows "---" has no effect', fix: "Move it to a file of its own" });
  notices.push(...found);
  return first;
}
