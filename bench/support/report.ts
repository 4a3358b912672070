export interface Row {
  what: string;
  target?: string;
  earshot: string;
  peer?: string;
}

export function progress(message: string): void {
  process.stderr.write(`[${Math.round(process.uptime())} s] ${message}\n`);
}

export function percent(flags: readonly boolean[]): number {
  return (100 * flags.filter(Boolean).length) / flags.length;
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

export function table(rows: readonly Row[]): string {
  const lines = rows.map(
    ({ what, target = "", earshot, peer = "" }) => `| ${what} | ${target} | ${earshot} | ${peer} |`,
  );
  return ["| What | Target | Earshot | Peer |", "|---|---|---|---|", ...lines].join("\n");
}
