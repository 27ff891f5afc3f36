// The linear programs of discrete minimax approximation, which have few variables and many constraints, by the dual
// simplex method. The basis is factored afresh at each exchange, so the answer is good to rounding, not to a tolerance.
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { maxAbs } from '../../core/vector.js';
import { DenseLu } from '../../linalg/kernels/lu.js';

const EXCHANGES_PER_VARIABLE = 60;

/** Smaller entries of the entering row, relative to its largest, would make a nearly singular basis. */
const LEAST_PIVOT = 1e-11;

/** Multipliers this small, relative to the largest, count as zero, which lets the ratio test prefer a large pivot. */
const MULTIPLIER_SLACK = 1e-13;

/** Factors the rows of `a` that `basis` lists, or their transpose. */
export function factorRows(a: Matrix, basis: readonly number[], lu: DenseLu, transposed: boolean): boolean {
  const n = a.cols;
  basis.forEach((row, i) => {
    for (let j = 0; j < n; j++) lu.data[transposed ? j * n + i : i * n + j] = a.data[row * n + j];
  });
  return lu.factor();
}

/** Minimise the last variable subject to rows · z ≤ limits. */
export class MinimaxProgram {
  readonly rows: Matrix;
  readonly limits: Float64Array;
  readonly #factors: DenseLu;

  constructor(constraints: number, variables: number) {
    this.rows = new Matrix(constraints, variables);
    this.limits = new Float64Array(constraints);
    this.#factors = new DenseLu(variables);
  }

  /** The Lagrange multipliers of these constraints, as many as there are variables, or undefined if they are dependent. */
  multipliers(basis: readonly number[]): Float64Array | undefined {
    if (!factorRows(this.rows, basis, this.#factors, true)) return undefined;
    const multipliers = new Float64Array(basis.length).fill(-1, -1);
    this.#factors.solve(multipliers);
    return multipliers;
  }

  /** The last vertex reached from a basis whose multipliers are not negative: the optimum, unless rounding stalls it. */
  solve(basis: number[]): Float64Array {
    const z = new Float64Array(basis.length);
    for (
      let budget = EXCHANGES_PER_VARIABLE * basis.length;
      budget > 0 && factorRows(this.rows, basis, this.#factors, false);
      budget--
    ) {
      basis.forEach((row, i) => (z[i] = this.limits[row]));
      this.#factors.solve(z);
      const entering = this.#mostViolated(z, basis);
      if (entering < 0) break;
      const leaving = this.#ratioTest(basis, entering);
      if (leaving < 0) break;
      basis[leaving] = entering;
    }
    return z;
  }

  #mostViolated(z: Float64Array, basis: readonly number[]): number {
    const { data, rows, cols } = this.rows;
    let worst = -1;
    let largest = 0;
    for (let i = 0; i < rows; i++) {
      let excess = -this.limits[i];
      let size = Math.abs(excess);
      for (let j = 0; j < cols; j++) {
        const term = data[i * cols + j] * z[j];
        excess += term;
        size += Math.abs(term);
      }
      if (excess > largest && excess > 4 * EPSILON * size && !basis.includes(i)) {
        worst = i;
        largest = excess;
      }
    }
    return worst;
  }

  /** The place in the basis whose multiplier reaches zero first as the entering one grows (Harris's two passes). */
  #ratioTest(basis: readonly number[], entering: number): number {
    const multipliers = this.multipliers(basis)?.map((value) => Math.max(value, 0));
    if (!multipliers) return -1;
    const rates = this.rows.row(entering);
    this.#factors.solve(rates);
    const slack = MULTIPLIER_SLACK * maxAbs(multipliers);
    const least = LEAST_PIVOT * maxAbs(rates);
    const eligible = Array.from(rates.keys()).filter((i) => rates[i] > least);
    const reach = Math.min(...eligible.map((i) => (multipliers[i] + slack) / rates[i]));
    return eligible
      .filter((i) => multipliers[i] <= reach * rates[i])
      .reduce((best, i) => (best < 0 || rates[i] > rates[best] ? i : best), -1);
  }
}
