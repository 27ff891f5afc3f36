// The linear and nonlinear constraints of a problem, and their linearisation as a quadratic program in the step.
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { createVectors } from '../../core/per-variable.js';
import { findNonFinite } from '../../core/vector-input.js';
import { checkLimitPair, toRows } from '../limits.js';
import type { Problem } from '../local/problem.js';
import type { Gradient, Objective } from '../options.js';
import { DualActiveSet } from '../quadratic/dual-active-set.js';
import { rowDot } from '../quadratic/triangular.js';

/** The relative error of a differenced normal. Allowing for it keeps dependent constraints from seeming independent. */
const FORWARD_ERROR = 1e-6;
const CENTRAL_ERROR = 1e-8;

/** A point that passes for feasible may be up to this many tolerances from the constraints. */
const NEARBY = 200;

interface Nonlinear {
  readonly valueAt: Objective;
  readonly gradient: Gradient | undefined;
  readonly name: string;
}

/** Rows count the linear constraints first. */
export class Constraints {
  readonly linearCount: number;
  readonly count: number;
  readonly nonlinear: Nonlinear[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** At the problem's current point. */
  readonly values: Float64Array;
  /** Its matrix holds the normals at the current point. */
  readonly program: DualActiveSet;
  readonly #problem: Problem;

  constructor(problem: Problem) {
    const { where, n, settings } = problem;
    const { constraints = [] } = settings;
    const rows = toRows(where, settings.linear, n);
    this.#problem = problem;
    this.linearCount = rows.matrix.rows;
    this.count = this.linearCount + constraints.length;
    this.program = new DualActiveSet(where, n, this.count);
    this.program.matrix.set(rows.matrix.data);
    [this.lower, this.upper, this.values] = createVectors(where, 3, this.count);
    this.lower.set(rows.lower);
    this.upper.set(rows.upper);
    this.nonlinear = constraints.map(({ fn, gradient, lower, upper }, k) => {
      const name = `constraints[${k}]`;
      if (lower === undefined && upper === undefined) throw new ArgumentError(`${where}: ${name} needs lower or upper`);
      const row = this.linearCount + k;
      this.lower[row] = lower ?? -Infinity;
      this.upper[row] = upper ?? Infinity;
      checkLimitPair(where, (limit) => `${name}.${limit}`, this.lower[row], this.upper[row]);
      const label = `${name}.fn`;
      return { valueAt: (point) => problem.call(label, fn, point), gradient, name: `${name}.gradient` };
    });
  }

  /** Returns whether every value is finite. */
  evaluate(point: Float64Array, out: Float64Array): boolean {
    for (let i = 0; i < this.linearCount; i++) out[i] = rowDot(this.program.matrix, i, point);
    this.nonlinear.forEach(({ valueAt }, k) => (out[this.linearCount + k] = valueAt(point)));
    return findNonFinite(out) < 0;
  }

  normal(row: number, matrix = this.program.matrix): Float64Array {
    const { n } = this.#problem;
    return matrix.subarray(row * n, (row + 1) * n);
  }

  /** Fills the nonlinear rows of `matrix` with the normals at a point. Returns whether they are finite. */
  differentiate(point: Float64Array, values: Float64Array, matrix: Float64Array): boolean {
    const problem = this.#problem;
    return this.nonlinear.every(({ valueAt, gradient, name }, k) => {
      const row = this.linearCount + k;
      return gradient
        ? problem.callGradient(name, gradient, point, this.normal(row, matrix))
        : problem.differences.gradient(valueAt, point, values[row], this.normal(row, matrix));
    });
  }

  violation(row: number, values = this.values): number {
    return Math.max(this.lower[row] - values[row], values[row] - this.upper[row], 0);
  }

  largestViolation(values = this.values): number {
    return values.reduce((largest, _, row) => Math.max(largest, this.violation(row, values)), 0);
  }

  /** How much a constraint changes when each variable i moves by `distance(i)`. */
  sensitivity(row: number, distance: (i: number) => number): number {
    const { n } = this.#problem;
    let sum = 0;
    for (let i = 0; i < n; i++) sum += Math.abs(this.program.matrix[row * n + i] * distance(i));
    return sum;
  }

  /** The rounding error in a constraint's value. */
  rounding(row: number): number {
    return 2 * EPSILON * (Math.abs(this.values[row]) + this.sensitivity(row, (i) => this.#problem.x[i]));
  }

  /** Whether a move of `margin` times the tolerances could mend each constraint. */
  isFeasible(margin: number): boolean {
    const distance = (i: number): number => margin * this.#problem.toleranceOf(i);
    return this.values.every(
      (_, row) => this.violation(row) <= this.sensitivity(row, distance) + 4 * this.rounding(row),
    );
  }

  /** Whether some multiplier times its normal changes by much of the gradient of f, within a few tolerances of x. */
  isUnsteady(multipliers: Float64Array): boolean {
    const problem = this.#problem;
    if (!multipliers.some((multiplier, row) => row >= this.linearCount && multiplier !== 0)) return false;
    const step = problem.x.map((_, i) => problem.inward(i) * problem.toleranceOf(i));
    const [point, values, normals] = [step.slice(), this.values.slice(), this.program.matrix.slice()];
    problem.stepTo(NEARBY, step, point);
    if (!this.evaluate(point, values) || !this.differentiate(point, values, normals)) return false;
    const slopes = problem.gradient.reduce((sum, slope, i) => sum + Math.abs(slope * step[i]), 0);
    return multipliers.some((multiplier, row) => {
      const here = this.normal(row);
      const change = this.normal(row, normals).reduce(
        (sum, entry, i) => sum + Math.abs((entry - here[i]) * step[i]),
        0,
      );
      return Math.abs(multiplier) * change > slopes / 4;
    });
  }

  isAtLimit(row: number): boolean {
    const distance = Math.min(this.values[row] - this.lower[row], this.upper[row] - this.values[row]);
    return distance <= this.sensitivity(row, (i) => this.#problem.toleranceOf(i)) + this.rounding(row);
  }

  /** Sets the program's limits on a step from the current point, for constraints that have the given values there. */
  linearize(values = this.values): void {
    const { n, x, lower, upper, differences } = this.#problem;
    const { program, linearCount } = this;
    for (let i = 0; i < n; i++) {
      program.lower[i] = lower[i] - x[i];
      program.upper[i] = upper[i] - x[i];
    }
    for (let row = 0; row < this.count; row++) {
      const isExact = row < linearCount || this.nonlinear[row - linearCount].gradient;
      program.lower[n + row] = this.lower[row] - values[row];
      program.upper[n + row] = this.upper[row] - values[row];
      program.limitErrors[n + row] = this.rounding(row);
      program.normalErrors[n + row] = isExact ? 0 : differences.central ? CENTRAL_ERROR : FORWARD_ERROR;
    }
  }
}
