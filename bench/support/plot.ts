import { mkdirSync, writeFileSync } from "node:fs";
import { packageFile } from "#shared/base/package-file";

interface Axis {
  label: string;
  /** The first and last are the ends of the axis. */
  ticks: [value: number, label: string][];
}

export interface Series {
  name: string;
  points: [x: number, y: number][];
  /** Points to draw as dots. */
  marks: [x: number, y: number][];
}

export interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

const [WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM] = [460, 380, 56, 36, 440, 270];
const COLOURS = ["#0072b2", "#d55e00", "#009e73"];

export function ticks(...values: number[]): Axis["ticks"] {
  return values.map((value) => [value, String(value)]);
}

/** Writes bench/out/<name>.svg, with the panels side by side. */
export function savePlot(name: string, panels: Panel[]): void {
  const width = WIDTH * panels.length;
  const drawn = panels.map(
    (panel, index) => `<svg x="${index * WIDTH}" width="${WIDTH}" height="${HEIGHT}">\n${draw(panel)}\n</svg>`,
  );
  const head = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${HEIGHT}" font-family="sans-serif" font-size="13">`;
  mkdirSync(packageFile("bench/out"), { recursive: true });
  writeFileSync(
    packageFile(`bench/out/${name}.svg`),
    [head, '<rect width="100%" height="100%" fill="white"/>', ...drawn, "</svg>\n"].join("\n"),
  );
}

function scale({ ticks }: Axis, from: number, to: number): (value: number) => number {
  const [least, most] = [ticks[0][0], ticks[ticks.length - 1][0]];
  return (value) => Math.round(from + ((to - from) * (value - least)) / (most - least));
}

function draw({ title, x, y, series }: Panel): string {
  const [across, up] = [scale(x, LEFT, RIGHT), scale(y, BOTTOM, TOP)];
  const text = (at: string, anchor: string, content: string): string =>
    `<text ${at} text-anchor="${anchor}">${content}</text>`;
  const isInside = ([a, b]: number[]): boolean => across(a) <= RIGHT && up(b) >= TOP && up(b) <= BOTTOM;
  return [
    text(`x="${LEFT}" y="20" font-weight="bold"`, "start", title),
    text(`x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 38}"`, "middle", x.label),
    text(`transform="translate(16 ${(TOP + BOTTOM) / 2}) rotate(-90)"`, "middle", y.label),
    ...x.ticks.map(([value, label]) => text(`x="${across(value)}" y="${BOTTOM + 18}"`, "middle", label)),
    ...y.ticks.map(
      ([value, label]) =>
        `<path d="M${LEFT} ${up(value)}H${RIGHT}" stroke="#ddd"/>${text(`x="${LEFT - 8}" y="${up(value) + 4}"`, "end", label)}`,
    ),
    ...series.flatMap(({ name, points, marks }, index) => {
      const line = [...new Set(points.filter(isInside).map(([a, b]) => `${across(a)},${up(b)}`))].join(" ");
      return [
        `<polyline points="${line}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"/>`,
        ...marks
          .filter(isInside)
          .map(([a, b]) => `<circle cx="${across(a)}" cy="${up(b)}" r="4" fill="${COLOURS[index]}"/>`),
        text(`x="${LEFT}" y="${BOTTOM + 62 + 17 * index}" fill="${COLOURS[index]}"`, "start", `● ${name}`),
      ];
    }),
  ].join("\n");
}
