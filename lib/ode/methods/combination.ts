// Linear combinations of stage vectors: the inner loop of the Runge-Kutta methods.

/** Σ weights[j] · (stage j), with the zero weights left out. The stages lie side by side in one array. */
export class Combination {
  readonly #weights: number[] = [];
  readonly #stages: number[] = [];

  constructor(weights: readonly number[]) {
    weights.forEach((weight, stage) => {
      if (weight === 0) return;
      this.#weights.push(weight);
      this.#stages.push(stage);
    });
  }

  /** out = base + h · Σ. Four components are summed at once, so that each weight is loaded once for all four. */
  apply(base: Float64Array, h: number, stages: Float64Array, out: Float64Array): void {
    const weights = this.#weights;
    const indices = this.#stages;
    const n = out.length | 0;
    let i = 0;
    for (; i + 4 <= n; i += 4) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let j = 0; j < weights.length; j++) {
        const weight = weights[j];
        const place = (Math.imul(indices[j], n) + i) | 0;
        a += weight * stages[place];
        b += weight * stages[(place + 1) | 0];
        c += weight * stages[(place + 2) | 0];
        d += weight * stages[(place + 3) | 0];
      }
      out[i] = base[i] + h * a;
      out[i + 1] = base[i + 1] + h * b;
      out[i + 2] = base[i + 2] + h * c;
      out[i + 3] = base[i + 3] + h * d;
    }
    for (; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < weights.length; j++) sum += weights[j] * stages[(Math.imul(indices[j], n) + i) | 0];
      out[i] = base[i] + h * sum;
    }
  }
}

const made = new WeakMap<readonly (readonly number[])[], Combination[]>();

/** The combination for each row of a table of coefficients, made on first use. */
export function combinationsOf(rows: readonly (readonly number[])[]): Combination[] {
  let combinations = made.get(rows);
  if (!combinations) made.set(rows, (combinations = rows.map((row) => new Combination(row))));
  return combinations;
}
