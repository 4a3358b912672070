const ISO_DATE = /(?<![\d-])(\d{4})-(\d\d)-(\d\d)(?![\d-])(?:T(\d\d:\d\d)[\d:.]*\d?(?:Z|[+-]\d\d:\d\d)?(?<!\.))?/g;
const LOCAL_DATE = /(?<![\d./-])(\d\d?)([./-])(\d\d?)\2(\d{4})(?!\d|[./-]\d)/g;

/** Rewrites dates such as 2026-03-01 and 1/3/2026 with the month's name, in the order of the locale. */
export function withMonthNames(text: string, locale: string): string {
  const long = (year: number, month: number, day: number): string | undefined => {
    const date = new Date(year, month - 1, day);
    const exists = date.getMonth() === month - 1 && date.getDate() === day;
    return exists ? date.toLocaleDateString(locale, { dateStyle: "long" }) : undefined;
  };
  return text
    .replace(ISO_DATE, (written, year, month, day, time) => {
      const date = long(+year, +month, +day);
      return date === undefined ? written : [date, time].filter(Boolean).join(", ");
    })
    .replace(LOCAL_DATE, (written, first, _, second, year) => {
      const isMonthFirst = new Intl.DateTimeFormat(locale).formatToParts(0)[0].type === "month";
      const [day, month] = isMonthFirst ? [+second, +first] : [+first, +second];
      return long(+year, month, day) ?? long(+year, day, month) ?? written;
    });
}
