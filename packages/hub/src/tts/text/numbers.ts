import { type Language, languageFor } from "#shared/language/language";
import { type NumberLibrary, numberLibraryFor } from "#shared/language/number-library";
import type { SpeechData } from "./speech-data.js";

/** A longer number is taken for a code, and read digit by digit. */
const MOST_DIGITS = 12;

/** A pattern for any one of the texts, which prefers the longest. */
export function anyOf(texts: string[]): string {
  const escaped = texts
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return escaped.join("|") || "(?!)";
}

/** Writes a language's numbers in words, with their signs and units. */
export class NumberWriter {
  private readonly amount: RegExp;
  private readonly leadingCurrency: RegExp;

  private constructor(
    code: string,
    private readonly data: SpeechData,
    private readonly language: Language,
    private readonly library: NumberLibrary,
  ) {
    const parts = new Intl.NumberFormat(code).formatToParts(10_000.5);
    const [group, decimal] = ["group", "decimal"].map((kind) => parts.find(({ type }) => type === kind)?.value ?? "");
    const whole = `[1-9]\\d{0,2}(?:[${group.trim() || " "}]\\d{3})+(?!\\d)|\\d+`;
    // Programs write a decimal point in every language. Further points make an address or a version.
    const fraction = `(?:\\.\\d+)+|[${decimal}]\\d+`;
    const unit = anyOf(Object.keys({ ...data.units, ...data.currencies }));
    const sign = "(?<![\\p{L}\\d])-";
    // An apostrophe or a hyphen after a letter shows that it is no unit, as in "2 l'après-midi".
    const end = "(?![\\p{L}\\d]|(?<=\\p{L})['-]\\p{L})";
    this.amount = new RegExp(`(${sign})?(${whole})(${fraction})?(?: ?(${unit})${end})?`, "gu");
    this.leadingCurrency = new RegExp(`(${anyOf(Object.keys(data.currencies))}) ?(\\d+(?:[.,]\\d+)*)`, "gu");
  }

  /** Undefined for a language whose words for numbers are not known. */
  static for(code: string, data: SpeechData): NumberWriter | undefined {
    const library = numberLibraryFor(code);
    return library && new NumberWriter(code, data, languageFor(code), library);
  }

  ordinal(digits: string): string {
    return Number(digits) > 0 && digits.length <= MOST_DIGITS ? this.library.ordinal(Number(digits)) : digits;
  }

  write(text: string): string {
    return text
      .replace(this.leadingCurrency, "$2 $1")
      .replace(/(?<![\p{L}\d-])(\d{1,2})[-–](?=[1-9]\d{0,2}(?![\d-]))/gu, `$1 ${this.data.range} `)
      .replace(this.amount, (_, minus, whole: string, fraction = "", unit) => {
        const words = this.amountWords(whole.replace(/\D/g, ""), fraction.split(/\D/).slice(1), unit);
        return ` ${minus ? `${this.language.minus} ` : ""}${words} `;
      });
  }

  private amountWords(whole: string, fractions: string[], unit: string | undefined): string {
    const currency = this.data.currencies[unit ?? ""];
    const forms = currency ?? this.data.units[unit ?? ""];
    if (currency && fractions.length === 1 && fractions[0].length === 2) {
      const cents = Number(fractions[0]);
      return `${this.counted(whole, currency)} ${cents > 0 ? this.library.cardinal(cents) : ""}`;
    }
    if (forms && fractions.length === 0) return this.counted(whole, forms);
    const rest = fractions.map((digits) => (fractions.length > 1 ? this.cardinal(digits) : this.spelled(digits)));
    return `${[this.cardinal(whole), ...rest].join(` ${this.language.point} `)} ${forms?.[1] ?? ""}`;
  }

  /** The unit's singular shows the form that "one" takes before it, also at the end of a larger number. */
  private counted(digits: string, [one, several]: [string, string]): string {
    if (Number(digits) === 1) return one;
    const ending = new RegExp(`${this.library.cardinal(1)}$`);
    const words = this.cardinal(digits);
    return `${/^\p{L}+ /u.test(one) ? words.replace(ending, one.split(" ")[0]) : words} ${several}`;
  }

  private cardinal(digits: string): string {
    return /^0./.test(digits) || digits.length > MOST_DIGITS
      ? this.spelled(digits)
      : this.library.cardinal(Number(digits));
  }

  private spelled(digits: string): string {
    return [...digits].map((digit) => this.library.cardinal(Number(digit))).join(" ");
  }
}
