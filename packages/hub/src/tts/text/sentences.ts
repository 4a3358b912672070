/** A neural voice's time and memory grow with a sentence's length, so a longer one is cut at a comma or a space. */
const MOST_CHARACTERS = 240;
const PIECE = new RegExp(
  `.{1,${MOST_CHARACTERS}}$|.{60,${MOST_CHARACTERS}}[,;:] |.{1,${MOST_CHARACTERS}} |.{${MOST_CHARACTERS}}`,
  "gu",
);

/** A full stop before a small letter ends no sentence. */
export function sentencesOf(text: string): string[] {
  return text
    .replace(/\s+/g, " ")
    .split(/(?<=[!?]["'»”)]*) (?![!?»])|(?<=\.["'»”)]*) (?![\p{Ll}»])|(?<=[。！？])/u)
    .flatMap((sentence) => sentence.match(PIECE) ?? [])
    .map((sentence) => sentence.trim())
    .filter(Boolean);
}
