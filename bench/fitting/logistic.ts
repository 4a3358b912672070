export interface Example {
  evidence: object;
  isTrue: boolean;
  /** How many ordinary examples it counts for. */
  weight: number;
  /** Where it came from. */
  set?: string;
}

const [RIDGE, ROUNDS, DAMPING] = [0.3, 60, 0.5];

/** Logistic regression by Newton's method, on standardised features with a small ridge. */
export function fitLogistic(examples: Example[], names: string[]): Record<string, number> {
  const columns = names.map((name) => examples.map(({ evidence }): number => Reflect.get(evidence, name)));
  const means = columns.map(mean);
  const spreads = columns.map((column, at) => Math.sqrt(mean(column.map((value) => (value - means[at]) ** 2))) || 1);
  const rows = examples.map((_, row) => [...columns.map((column, at) => (column[row] - means[at]) / spreads[at]), 1]);
  let weights = rows[0].map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    // The Hessian, with the gradient as its last column.
    const system = weights.map((weight, i) => [...weights.map((_, j) => (i === j ? RIDGE : 0)), -RIDGE * weight]);
    for (const [index, row] of rows.entries()) {
      const { isTrue, weight } = examples[index];
      const estimate = 1 / (1 + Math.exp(-dot(row, weights)));
      const terms = [...row.map((value) => estimate * (1 - estimate) * value), Number(isTrue) - estimate];
      for (const [i, value] of row.entries())
        for (const [j, term] of terms.entries()) system[i][j] += weight * value * term;
    }
    const step = solve(system);
    weights = weights.map((weight, at) => weight + DAMPING * step[at]);
  }
  const raw = spreads.map((spread, at) => weights[at] / spread);
  const entries = [
    ...names.map((name, at) => [name, raw[at]] as const),
    ["bias", weights[names.length] - dot(raw, means)] as const,
  ];
  return Object.fromEntries(entries.map(([name, weight]) => [name, Number(weight.toPrecision(3))]));
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function dot(a: number[], b: number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at], 0);
}

/** Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting. */
function solve(system: number[][]): number[] {
  for (const pivot of system.keys()) {
    const unit = system[pivot].map((value) => value / system[pivot][pivot]);
    for (const [at, row] of system.entries())
      system[at] = at === pivot ? unit : row.map((value, column) => value - row[pivot] * unit[column]);
  }
  return system.map((row) => row[system.length]);
}
