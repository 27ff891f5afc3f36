// The measured Hessian of the Lagrangian, made positive definite without changing it along the active constraints.
import { patternless } from '../../core/per-variable.js';
import { axpy } from '../../core/vector.js';
import { DenseCurvature } from '../local/curvature.js';
import type { Problem } from '../local/problem.js';
import { factorShifted, rowDot } from '../quadratic/triangular.js';
import type { Constraints } from './constraints.js';

/** The stiffnesses that are tried across the active constraints, relative to the Hessian's diagonal. */
const STIFFNESSES = [1, 9, 90, 900, 9000];

export class Lagrangian {
  readonly model: DenseCurvature;
  /** The linear term of the subproblem that goes with the model's factor. */
  readonly linear: Float64Array;
  /** The multipliers in the last measured Hessian. */
  readonly measuredWith: Float64Array;
  readonly #problem: Problem;
  readonly #constraints: Constraints;
  readonly #multipliers: Float64Array;

  /** `multipliers` is read at every use. */
  constructor(problem: Problem, constraints: Constraints, multipliers: Float64Array) {
    this.#problem = problem;
    this.#constraints = constraints;
    this.#multipliers = multipliers;
    this.measuredWith = multipliers.slice();
    this.model = new DenseCurvature(problem);
    this.linear = new Float64Array(problem.n);
  }

  /** A blend of f and the active constraints in which, unlike the Lagrangian, no one's slope cancels another's. */
  readonly blend = (point: Float64Array): number => this.#valueAt(point, (k) => -0.6 - 0.3 * patternless(k));

  /** f − Σ share · multiplier · (constraint − its value at x), over the nonlinear constraints. */
  #valueAt(point: Float64Array, shareOf: (k: number) => number): number {
    const { nonlinear, linearCount, values } = this.#constraints;
    return nonlinear.reduce((sum, { valueAt }, k) => {
      const multiplier = shareOf(k) * this.#multipliers[this.#problem.n + linearCount + k];
      return multiplier === 0 ? sum : sum - multiplier * (valueAt(point) - values[linearCount + k]);
    }, this.#problem.valueAt(point));
  }

  #measureHessian(): boolean {
    const problem = this.#problem;
    const constraints = this.#constraints;
    const { n, differences, settings } = problem;
    const { hessian } = this.model;
    const multipliers = this.#multipliers.subarray(n + constraints.linearCount);
    const curved = constraints.nonlinear
      .map((constraint, k) => ({ ...constraint, k }))
      .filter(({ k }) => multipliers[k] !== 0);
    if (curved.length === 0) return problem.hessianAt(hessian);
    if (!settings.gradient || curved.some(({ gradient }) => !gradient)) {
      return differences.hessianFromValues((point) => this.#valueAt(point, () => 1), problem.value, hessian);
    }
    const [here, normal] = [problem.gradient.slice(), new Float64Array(n)];
    for (const { k } of curved) axpy(-multipliers[k], constraints.normal(constraints.linearCount + k), here);
    const gradientAt = (point: Float64Array, out: Float64Array): void => {
      problem.gradientAt(point, NaN, out);
      for (const { k, gradient, name } of curved) {
        if (gradient) problem.callGradient(name, gradient, point, normal);
        axpy(-multipliers[k], normal, out);
      }
    };
    return differences.hessianFromGradient(gradientAt, here, hessian);
  }

  /** Measures and factors the Hessian, for the subproblem last solved. False if it is not finite. */
  measure(): boolean {
    const problem = this.#problem;
    const { n } = problem;
    const { model, linear } = this;
    const { program, lower, upper, count } = this.#constraints;
    this.measuredWith.set(this.#multipliers);
    if (!this.#measureHessian()) return false;
    const slopes = problem.gradient.map(Math.abs);
    for (let row = 0; row < count; row++) {
      axpy(Math.abs(this.#multipliers[n + row]), this.#constraints.normal(row).map(Math.abs), slopes);
    }
    model.reduce(this.#multipliers, slopes);
    linear.set(problem.gradient);
    const { reduced, weights, free, factor } = model;
    for (const stiffness of STIFFNESSES) {
      if (factorShifted(reduced, -1e-4, weights, factor)) break;
      for (let row = 0; row < count; row++) {
        if (this.#multipliers[n + row] === 0 && lower[row] < upper[row]) continue;
        // Adds ½ ρ (normal · step − target)², which vanishes wherever the constraint is active.
        const normal = this.#constraints.normal(row).map((entry, i) => entry * free[i]);
        const rho = stiffness / normal.reduce((sum, entry, i) => sum + (entry * entry) / weights[i], 0);
        if (!(rho < Infinity)) continue;
        axpy(-rho * rowDot(program.matrix, row, program.x), normal, linear);
        normal.forEach((entry, i) => axpy(rho * entry, normal, reduced.subarray(i * n, (i + 1) * n)));
      }
    }
    return model.factorize();
  }
}
