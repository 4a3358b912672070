// Reads YAML so that a key may occur twice, and each key keeps its line.
import {
  CORE_SCHEMA,
  constructFromEvents,
  defineMappingTag,
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  type TagDefinition,
} from "js-yaml";

interface Origin {
  line?: number;
  /** The value as it was written, if it is a scalar. */
  source?: string;
}

export interface Pair extends Origin {
  name: string;
  value: unknown;
}

export class Mapping {
  readonly pairs: Pair[] = [];

  get(name: string): unknown {
    return this.pairs.findLast((pair) => pair.name === name)?.value;
  }
}

/** The documents of a text, with a `Mapping` for each of their maps. Throws a YAMLException. */
export function loadPairs(yaml: string, tag: TagDefinition): unknown[] {
  const events = parseEvents(yaml, {});
  const origins = originsByMapping(yaml, events);
  const originsOf = new Map<Mapping, Origin[] | undefined>();
  const mappingTag = defineMappingTag<Mapping>("tag:yaml.org,2002:map", {
    create() {
      const mapping = new Mapping();
      originsOf.set(mapping, origins[originsOf.size]);
      return mapping;
    },
    addPair(mapping, name, value) {
      mapping.pairs.push({ ...originsOf.get(mapping)?.[mapping.pairs.length], name: String(name), value });
      return "";
    },
    has: () => false,
    keys: ({ pairs }) => pairs.map(({ name }) => name),
    get: (mapping, name) => mapping.get(String(name)),
    identify: () => false,
  });
  return constructFromEvents(events, { source: yaml, schema: CORE_SCHEMA.withTags(tag, mappingTag) });
}

/** For each mapping, in the order in which they begin, the origins of its pairs. */
function originsByMapping(yaml: string, events: Event[]): Origin[][] {
  const mappings: Origin[][] = [];
  const open: { origins?: Origin[]; children: number }[] = [];
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    const parent = open.at(-1);
    const scalar = event.type === EVENT_ID.SCALAR ? event : undefined;
    if (parent?.origins && parent.children++ % 2 === 0)
      parent.origins.push({ line: scalar && yaml.slice(0, scalar.valueStart).split("\n").length });
    else if (parent?.origins && scalar) parent.origins[parent.origins.length - 1].source = getScalarValue(yaml, scalar);
    if (scalar || event.type === EVENT_ID.ALIAS) continue;
    const origins = event.type === EVENT_ID.MAPPING ? [] : undefined;
    if (origins) mappings.push(origins);
    open.push({ origins, children: 0 });
  }
  return mappings;
}
