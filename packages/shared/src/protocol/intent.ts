/** A slot's value: text, or the result of a converter. */
export type SlotValue = string | number | boolean | null | SlotValue[] | { [key: string]: SlotValue };

/** A tagged part of a sentence. Offsets count characters in `text` and `raw_text`; ends are exclusive. */
export interface Entity {
  entity: string;
  value: SlotValue;
  raw_value: string;
  /** The slot that the value came from, or else the tag. */
  source: string;
  start: number;
  end: number;
  raw_start: number;
  raw_end: number;
}

/** The voice2json intent object. When nothing matched, the name is empty and the confidence 0. */
export interface Intent {
  text: string;
  tokens: SlotValue[];
  raw_text: string;
  raw_tokens: string[];
  intent: { name: string; confidence: number };
  slots: Record<string, SlotValue>;
  entities: Entity[];
  recognize_seconds: number;
}
