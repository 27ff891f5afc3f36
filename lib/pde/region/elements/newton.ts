// Newton's method for the finite element equations, damped by Deuflhard's natural monotonicity test: a step is good
// if the next correction, from the same factors, is smaller. That needs no scaling between materials.
import { allocate } from '../../../core/memory.js';
import { SingularMatrixError } from '../../../core/errors.js';
import { axpy, dot, maxAbs, norm2, scaleVector } from '../../../core/vector.js';
import { multiplyVector } from '../../../sparse/csr/arithmetic.js';
import { withValues } from '../../../sparse/csr/storage.js';
import { type DirectSolver, factorAnyhow } from '../../../sparse/direct/direct-solver.js';
import type { Assembly } from './assembly.js';

const ROW_SUM_ROUNDING = 1e-14;
const LEAST_DAMPING = 1e-12;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** The factors of the Jacobian, with the Dirichlet conditions. */
class Corrector {
  readonly #assembly: Assembly;
  readonly #solver: DirectSolver;
  /** If nothing fixes the level of u, the first unknown is anchored, and this is the response to a unit source. */
  readonly #response: Float64Array | undefined;

  constructor(assembly: Assembly) {
    const { where, jacobian, edges, mass } = assembly;
    const { rows, rowStarts, columnIndices } = jacobian;
    const matrix = withValues(jacobian, jacobian.values.slice());
    const { values } = matrix;
    const isGiven = new Uint8Array(rows);
    for (const unknown of edges.given.keys()) isGiven[unknown] = 1;
    let isFloating = edges.given.size === 0;
    for (let i = 0; i < rows; i++) {
      let [sum, size] = [0, 0];
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        sum += values[k];
        size += Math.abs(values[k]);
        if (isGiven[i] || isGiven[columnIndices[k]]) values[k] = columnIndices[k] === i ? 1 : 0;
      }
      isFloating &&= Math.abs(sum) <= ROW_SUM_ROUNDING * size;
    }
    if (isFloating) values[0] *= 2;
    this.#assembly = assembly;
    this.#solver = factorAnyhow(where, matrix, 'auto', (lu) => {
      if (lu.factor(matrix) || lu.rcond < Number.EPSILON) {
        throw new SingularMatrixError(
          `${where}: the equations are singular; does each piece of the mesh have a condition on u?`,
        );
      }
    });
    if (isFloating) this.#solver.solve(mass, (this.#response = allocate(where, rows)));
  }

  get isFloating(): boolean {
    return this.#response !== undefined;
  }

  /** Fills Newton's correction to u, and returns the constant that had to be taken from the source. */
  correct(u: Float64Array, residual: Float64Array, out: Float64Array): number {
    const { jacobian, edges, mass } = this.#assembly;
    const gaps = new Float64Array(u.length);
    for (const [unknown, value] of edges.given) gaps[unknown] = value - u[unknown];
    multiplyVector(jacobian, gaps, out);
    axpy(1, residual, out);
    scaleVector(-1, out);
    for (const unknown of edges.given.keys()) out[unknown] = gaps[unknown];
    this.#solver.solve(out, out);
    if (!this.#response) return 0;
    const constant = out[0] / this.#response[0];
    axpy(-constant, this.#response, out);
    const mean = (dot(mass, u) + dot(mass, out)) / sumOf(mass);
    for (let i = 0; i < out.length; i++) out[i] -= mean;
    return constant;
  }

  release(): void {
    this.#solver.release();
  }
}

export interface NewtonStep {
  /** The share of the correction that was taken, or 0 if none helped. */
  damping: number;
  /** The largest entry of the next correction, which estimates the error. */
  error: number;
  isConverged: boolean;
  /** If nothing fixes the level of u: the constant taken from the source, and the mean size of the data. */
  balance: { constant: number; magnitude: number } | undefined;
}

/** Improves u in place. `tolerance` turns the size of u into the error allowed. */
export function newtonStep(assembly: Assembly, u: Float64Array, tolerance: (size: number) => number): NewtonStep {
  const [residual, step, next, trial] = [0, 1, 2, 3].map(() => allocate(assembly.where, u.length));
  assembly.linearize(u, residual);
  const corrector = new Corrector(assembly);
  try {
    corrector.correct(u, residual, step);
    const length = norm2(step);
    for (let damping = 1; damping >= LEAST_DAMPING; damping /= 2) {
      trial.set(u);
      axpy(damping, step, trial);
      // The bound keeps the correction for a wild trial from overflowing.
      if (!assembly.residual(trial, residual) || !(maxAbs(residual) < 1e200)) continue;
      const constant = corrector.correct(trial, residual, next);
      const error = maxAbs(next);
      const isConverged = damping === 1 && error <= tolerance(maxAbs(trial));
      if (!isConverged && !(norm2(next) <= (1 - damping / 4) * length)) continue;
      u.set(trial);
      if (isConverged) axpy(1, next, u);
      const balance = corrector.isFloating ? { constant, magnitude: sizeOfData(assembly, u, residual) } : undefined;
      return { damping, error, isConverged, balance };
    }
    return { damping: 0, error: maxAbs(step), isConverged: false, balance: undefined };
  } finally {
    corrector.release();
  }
}

/** The source and the boundary flux are what the residual has besides J·u. */
function sizeOfData({ jacobian, mass }: Assembly, u: Float64Array, residual: Float64Array): number {
  const product = new Float64Array(u.length);
  multiplyVector(jacobian, u, product);
  return sumOf(product.map((value, i) => Math.abs(value - residual[i]))) / sumOf(mass);
}
