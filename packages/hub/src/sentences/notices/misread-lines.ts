// Lines that are valid, but most likely do not mean what their writer thinks.
import { type Fault, oncePerFile } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";
import { languageFor } from "#shared/language/language";

interface Mistake {
  pattern: RegExp;
  explain(match: string[]): [cause: string, fix: string] | undefined;
}

const CLOCK_TIME: Mistake = {
  pattern: /(?<=^|[\s(|[])([01]?\d|2[0-3]):(?!\1\b)([0-5]\d)(?!\d)/,
  explain: ([time, hour, minutes]) => [
    `in "${time}" only "${hour}" is heard, and "${minutes}" replaces it`,
    `For a time, write the words and then its value, as in (seven thirty):7:30. For a replacement, write (${hour}):${minutes}`,
  ],
};

const IN_SENTENCES: Mistake[] = [
  CLOCK_TIME,
  {
    // A word that is a whole choice or rule, as in "(hall {room} | …", is meant to be tagged.
    pattern: /(?<=^|\s)(?=[\p{L}[])(?<![(|=]\s*)(\p{L}[\p{L}'-]*|\[\p{L}+\])\s+\{([^{}:]+)\}/u,
    explain: ([, word, tag]) => [
      `{${tag}} tags only "${word}", which becomes its value`,
      `Put the values before it, as in ($${tag.split("!")[0]}){${tag}}, or write ${word}{${tag}} if that is meant`,
    ],
  },
  {
    pattern: /(?<=^|[\s(|[])(\p{Ll}{2,}) ?\/ ?(\p{Ll}{2,})(?![\p{L}:])/u,
    explain: ([both, one, other]) => [
      `"${both}" is heard as both words in a row`,
      `Write (${one} | ${other}) for a choice`,
    ],
  },
  {
    pattern: /(?:[([]|^[^=]*=)\s*([\p{L}\d ]+), *([\p{L}][\p{L}\d ]*)(?=[,)\]]|$)/u,
    explain: ([, one, other]) => [
      `"${one}, ${other}" is heard as one phrase`,
      `Write (${one} | ${other}) for a choice`,
    ],
  },
  {
    pattern: /(?<=^|\s)(\p{L}+)[([](e?s|x)[)\]]/u,
    explain: ([both, word, ending]) => [
      `in "${both}", "${ending}" is heard as a word of its own`,
      `Write (${word} | ${word}${ending})`,
    ],
  },
  {
    pattern: /\S;\s*(\p{L}.*)/u,
    explain: ([, rest]) => [
      `"${rest}" after the ";" must be said too`,
      'Put a space before the ";" to begin a comment',
    ],
  },
];

function inValues(count: number, articles: readonly string[]): Mistake[] {
  return [
    CLOCK_TIME,
    {
      pattern: /^([^\s:()[\]{}|]+(?:\s+[^\s:()[\]{}|]+)+):([^\s()]+)$/,
      explain: ([, words, value]) => [
        `only the last word of "${words}" is replaced`,
        `Write (${words}):${value} to replace all of it`,
      ],
    },
    {
      pattern: /^(?:[^:()[\]{}]*\s)?([^\s:()[\]{}]+):\s+\S/,
      // "the: kettle" is the usual way to drop an article.
      explain: ([, word]) =>
        articles.includes(word)
          ? undefined
          : [`the colon drops "${word}" from the value`, "Leave the colon out, or write (what is said):(the value)"],
    },
    {
      // One comma is common in a name, such as "Earth, Wind and Fire".
      pattern:
        count === 1 ? /^[^,;\t:()|]+[,;\t] *\p{L}[^:()|]*$/u : /^[^,;\t:()|]+([,;\t] *\p{L}[^,;\t:()|]*){2,},?$/u,
      explain: ([line]) => [
        `"${line}" is one value`,
        "Put each value on its own line, or put a single name in parentheses",
      ],
    },
    {
      pattern: /^#\d.*/,
      explain: ([line]) => [
        `"${line}" is a value`,
        'For a comment, put a space after the "#". For a value, put it in parentheses',
      ],
    },
    {
      pattern: /^(\d+)\. +(\p{L}.*)/u,
      explain: ([, number, value]) => [
        `the number ${number} must be said before "${value}"`,
        "Do not number the lines",
      ],
    },
    {
      pattern: /^(\[[^[\]|]+\]$|[\w-]+ *=)/,
      explain: ([start]) => [`"${start}" is read as a value: a slot file has no headers or rules`, "Leave it out"],
    },
  ];
}

function findMistakes(lines: Line[], mistakes: Mistake[]): Fault[] {
  // What is only written out, and never said, may hold any signs.
  const said = lines.map(({ text }) => text.replace(/(?<=\{[^{}:]{0,50}:)[^{}]+|(?<=:\()[^()]+/g, "…"));
  return mistakes.flatMap(({ pattern, explain }) =>
    oncePerFile(
      lines.flatMap(({ file, line }, index) => {
        const match = pattern.exec(said[index]);
        const [cause, fix] = (match && explain(match)) ?? [];
        return cause && fix ? { file, line, cause, fix } : [];
      }),
    ),
  );
}

export function misreadSentences(lines: Line[]): Fault[] {
  return findMistakes(lines, IN_SENTENCES);
}

/** Checks the lines of one slot. */
export function misreadValues(lines: Line[], languageCode: string): Fault[] {
  return findMistakes(lines, inValues(lines.length, languageFor(languageCode).articles));
}
