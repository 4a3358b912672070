import type { Fault } from "#shared/base/errors";
import type { SlotValue } from "#shared/protocol/intent";
import { isNull, type YamlNode } from "./yaml.js";

/** A node as JSON. Adds a notice where YAML 1.1, which Home Assistant reads, makes something else of a word. */
export function jsonOf(node: YamlNode, notices: Fault[]): SlotValue {
  if (node.kind === "list") return node.items.map((item) => jsonOf(item, notices));
  if (node.kind === "map")
    return Object.fromEntries([...node.entries].map(([key, value]) => [key, jsonOf(value, notices)]));
  if (isNull(node)) return null;
  const { text, isTyped, place } = node;
  const value = isTyped ? (booleanOf(text) ?? numberOf(text) ?? text) : text;
  if (value !== text && value !== Number(text) && String(value) !== text.toLowerCase()) {
    const cause = `${text} without quotes means ${value}, as it does in Home Assistant`;
    notices.push({ ...place, cause, fix: `Write "${text}" for the text, or ${value}` });
  }
  return value;
}

export function booleanOf(text: string): boolean | undefined {
  if (/^([Yy]es|YES|[Tt]rue|TRUE|[Oo]n|ON)$/.test(text)) return true;
  return /^([Nn]o|NO|[Ff]alse|FALSE|[Oo]ff|OFF)$/.test(text) ? false : undefined;
}

/** YAML 1.1 has octal numbers such as 010, and numbers in base 60 such as 1:30. */
export function numberOf(text: string): number | undefined {
  const unsigned = text.replace(/^[-+]/, "");
  const digits = unsigned.replaceAll("_", "");
  const sign = text.startsWith("-") ? -1 : 1;
  if (/^0[0-7_]+$/.test(unsigned)) return sign * Number.parseInt(digits, 8);
  if (/^[1-9][\d_]*(:[0-5]?\d)+(\.[\d_]*)?$/.test(unsigned))
    return sign * digits.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
  const isWhole = /^(0|[1-9][\d_]*|0b[01_]+|0x[\da-fA-F_]+)$/.test(unsigned);
  const isDecimal = /^([-+]?\d[\d_]*\.|\.\d)[\d_]*([eE][-+]\d+)?$/.test(text);
  return (isWhole || isDecimal) && Number.isFinite(Number(digits)) ? sign * Number(digits) : undefined;
}

/** Merges files as Home Assistant does: maps key by key, lists by appending, and other values by replacing. */
export function merged(earlier: YamlNode, later: YamlNode, notices: Fault[], key = ""): YamlNode {
  if (isNull(later)) return earlier;
  if (earlier.kind === "list" && later.kind === "list") return { ...earlier, items: earlier.items.concat(later.items) };
  if (earlier.kind === "map" && later.kind === "map") {
    const entries = new Map(earlier.entries);
    for (const [name, value] of later.entries) {
      const known = entries.get(name);
      entries.set(name, known ? merged(known, value, notices, name) : value);
    }
    return { ...earlier, entries };
  }
  const isSame = earlier.kind === "scalar" && later.kind === "scalar" && earlier.text === later.text;
  if (!isSame && !isNull(earlier)) {
    const cause = `"${key}" has no effect, because ${later.place.file}:${later.place.line} sets it again`;
    notices.push({ ...earlier.place, cause, fix: "All files share their lists and rules, so rename one" });
  }
  return later;
}
