import { heardWords, withoutAccents } from "#shared/language/words";
import type { SlotValue } from "#shared/protocol/intent";
import type { Place } from "./home.js";

/** A name as it is compared: in small letters, without accents and punctuation. */
export function spoken(name: string): string {
  return withoutAccents(heardWords(name).join(" ").replaceAll("' ", "'"))
    .replaceAll("æ", "ae")
    .replaceAll("œ", "oe")
    .replaceAll("ø", "o");
}

export function isCalled(name: SlotValue | undefined): (place: Place) => boolean {
  const said = name === undefined ? "" : spoken(String(name));
  return ({ id, names }) => id === name || (said !== "" && names.some((own) => spoken(own) === said));
}
