import { straightenQuotes } from "../base/text-file.js";

const BEFORE_VALUE = /(?<=^|:|-[ \t]|[[{,]|!env)[ \t]*/;
const AFTER_VALUE = /(?=[ \t]*(?:$|[,:\]}])|[ \t]+#)/;
/** Straight quotes may span lines, unless a line ends with a curled one. Then come quotes of any kind, on one line. */
const QUOTED_VALUES = [
  /"(?:[^"\\\n]|\\[\s\S]|(?<![“”])\n)*"/,
  /'(?:[^'\n]|''|(?<![‘’])\n)*'/,
  /["“”„](?<double>(?:“[^“”\n]*”|[^“\n])*?)["“”]/,
  /['‘’](?<single>.*?)['‘’]/,
];

const COMMENT_VALUE_OR_QUOTE = new RegExp(
  [
    /(?<=^|\s)#.*/.source,
    `${BEFORE_VALUE.source}(?:${QUOTED_VALUES.map(({ source }) => source).join("|")})${AFTER_VALUE.source}`,
    /(?<lone>[‘’“”])/.source,
  ].join("|"),
  "gm",
);

/** Word processors curl every quote. Within a quoted value they are text; everywhere else they mean straight ones. */
export function withStraightDelimiters(yaml: string): string {
  return yaml.replace(COMMENT_VALUE_OR_QUOTE, (whole: string, ...rest) => {
    const { double, single, lone }: Record<string, string | undefined> = rest.at(-1);
    const space = whole.slice(0, whole.search(/\S/));
    if (double !== undefined) return `${space}"${double}"`;
    if (single !== undefined) return `${space}'${single}'`;
    return lone ? straightenQuotes(lone) : whole;
  });
}
