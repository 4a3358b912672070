import { EVENT_ID, getScalarValue, parseEvents } from "js-yaml";
import { withoutTabs } from "#shared/settings/profile-yml";

/** A value of profile.yml, and the characters that it takes up, with its quotes. */
interface WrittenValue {
  key: string;
  line: number;
  start: number;
  end: number;
  /** It has the tag !env. */
  usesVariables: boolean;
}

/** The text of a profile.yml, in which single values can be replaced. Comments and layout stay. */
export class SettingsText {
  text: string;

  constructor(text: string) {
    this.text = withoutTabs(text);
  }

  /** The environment variables that values with the tag !env use. */
  get variables(): string[] {
    const texts = this.values().flatMap(({ usesVariables, start, end }) =>
      usesVariables ? this.text.slice(start, end) : [],
    );
    const names = [...texts.join().matchAll(/\$\{(\w+)\}/g)].map(([, name]) => name);
    return [...new Set(names)].filter((name) => name !== "profile_dir");
  }

  /** A setting's value as it is written, without quotes. */
  written(key: string, line: number | undefined): string | undefined {
    const value = this.find(key, line);
    return value && this.text.slice(value.start, value.end).replace(/^["']|["']$/g, "");
  }

  /** False if the setting is not in the text. No line changes its number. */
  replace(key: string, line: number | undefined, replacement: string): boolean {
    const value = this.find(key, line);
    if (!value) return false;
    const breaks = this.text.slice(value.start, value.end).replace(/[^\n]/g, "");
    this.text = this.text.slice(0, value.start) + JSON.stringify(replacement) + breaks + this.text.slice(value.end);
    return true;
  }

  /** The line finds a setting that is written under another name, such as voice2json's. */
  private find(key: string, line: number | undefined): WrittenValue | undefined {
    const values = this.values();
    const onLine = values.filter((value) => value.line === line);
    return values.findLast((value) => value.key.toLowerCase() === key) ?? (onLine.length === 1 ? onLine[0] : undefined);
  }

  private values(): WrittenValue[] {
    const { text } = this;
    const values: WrittenValue[] = [];
    const open: { isMapping: boolean; children: number; key?: string; keyStart?: number }[] = [];
    for (const event of eventsIn(text)) {
      if (event.type === EVENT_ID.POP) {
        open.pop();
        continue;
      }
      const parent = open.at(-1);
      const isKey = parent?.isMapping && parent.children++ % 2 === 0;
      if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS) {
        open.push({ isMapping: event.type === EVENT_ID.MAPPING, children: 0 });
      } else if (isKey && event.type === EVENT_ID.SCALAR) {
        Object.assign(parent, { key: getScalarValue(text, event), keyStart: event.valueStart });
      } else if (parent?.isMapping && !isKey) {
        const isAlias = event.type === EVENT_ID.ALIAS;
        const [start, end] = isAlias ? [event.anchorStart - 1, event.anchorEnd] : [event.valueStart, event.valueEnd];
        // The parser's range has neither the quotes, nor the ">" or "|" line that begins a block.
        const [opening = ""] = /["']$|[>|][-+\d]*[ \t]*(#.*)?\n$/.exec(text.slice(parent.keyStart, start)) ?? [];
        values.push({
          key: open.flatMap(({ key }) => key ?? []).join("."),
          line: text.slice(0, parent.keyStart).split("\n").length,
          start: start - opening.length,
          end: end + Number(opening.length === 1),
          usesVariables: !isAlias && text.slice(event.tagStart, event.tagEnd) === "!env",
        });
      }
    }
    return values;
  }
}

function eventsIn(text: string): ReturnType<typeof parseEvents> {
  try {
    return parseEvents(text, {});
  } catch {
    // A faulty file is carried as it is. Reading the profile reports its fault.
    return [];
  }
}
