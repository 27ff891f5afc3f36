// Han and Powell's line search on the exact penalty function f + Σ weight · violation, with a second-order
// correction, which keeps curved constraints from rejecting good steps (the Maratos effect).
import { createVectors } from '../../core/per-variable.js';
import { dot, maxAbs } from '../../core/vector.js';
import { SHORTEST_STEP, SUFFICIENT_DECREASE, parabolaMinimum } from '../local/line-search.js';
import type { Problem } from '../local/problem.js';
import { addRow, rowDot } from '../quadratic/triangular.js';
import type { Constraints } from './constraints.js';

/** Each weight is at least this many times its multiplier. */
const WEIGHT_MARGIN = 1.5;

/** A step may move a variable by this many times its size. */
const LONGEST_STEP = 10;

const MAX_TRIALS = 40;

export class MeritSearch {
  /** The multipliers of the latest subproblem: bounds, then rows. */
  readonly multipliers: Float64Array;
  /** The move that the last successful search made. */
  readonly step: Float64Array;
  /** The change in the gradient of the Lagrangian over that move. */
  readonly change: Float64Array;
  /** The share of its first trial that the last search took. */
  share = 1;
  readonly #problem: Problem;
  readonly #constraints: Constraints;
  readonly #weights: Float64Array;
  /** The violation that a step may not exceed, since far from the constraints the merit may fall without end. */
  readonly #caps: Float64Array;
  readonly #point: Float64Array;
  readonly #gradient: Float64Array;
  readonly #values: Float64Array;
  readonly #normals: Float64Array;
  #value = NaN;

  constructor(problem: Problem, constraints: Constraints) {
    const { where, n } = problem;
    this.#problem = problem;
    this.#constraints = constraints;
    this.multipliers = new Float64Array(n + constraints.count);
    [this.step, this.change, this.#point, this.#gradient] = createVectors(where, 4, n);
    [this.#weights, this.#caps, this.#values] = createVectors(where, 3, constraints.count);
    this.#normals = constraints.program.matrix.slice();
  }

  /** Takes the multipliers of the subproblem just solved, and moves the weights towards them. */
  reweigh(isAfresh: boolean): void {
    const { program, linearCount, count } = this.#constraints;
    this.multipliers.set(program.multipliers);
    for (let row = linearCount; row < count; row++) {
      const needed = WEIGHT_MARGIN * Math.abs(this.multipliers[this.#problem.n + row]);
      this.#widenCap(row);
      this.#weights[row] = isAfresh ? needed : Math.max(needed, (this.#weights[row] + needed) / 2);
    }
  }

  /** A cap is the size of the constraint's terms, as seen from points that nearly satisfy it. */
  #widenCap(row: number): void {
    const constraints = this.#constraints;
    const { lower, upper, values } = constraints;
    if (this.#caps[row] > 0 && constraints.violation(row) > this.#caps[row] / 100) return;
    const distance = Math.min(Math.abs(values[row] - lower[row]), Math.abs(values[row] - upper[row]));
    this.#caps[row] = Math.max(
      this.#caps[row],
      distance + constraints.sensitivity(row, (i) => this.#problem.sizeOf(i)),
    );
  }

  #exceedsCap(row: number): boolean {
    const constraints = this.#constraints;
    return constraints.violation(row, this.#values) > Math.max(this.#caps[row] || Infinity, constraints.violation(row));
  }

  #penalty(values: Float64Array): number {
    return this.#weights.reduce((sum, weight, row) => sum + weight * this.#constraints.violation(row, values), 0);
  }

  get merit(): number {
    return this.#problem.value + this.#penalty(this.#constraints.values);
  }

  /** The error in the merit, including what the rounding of x does to f across the active constraints. */
  get rounding(): number {
    const { n, rounding } = this.#problem;
    const constraints = this.#constraints;
    return constraints.values.reduce(
      (sum, _, row) => sum + 4 * Math.abs(this.multipliers[n + row]) * constraints.rounding(row),
      rounding,
    );
  }

  /** The slope of the merit along a step that satisfies the linearised constraints. */
  slope(direction: Float64Array): number {
    return dot(this.#problem.gradient, direction) - this.#penalty(this.#constraints.values);
  }

  /** The merit at x + length · direction, which becomes the trial point. */
  trial(length: number, direction: Float64Array): number {
    const problem = this.#problem;
    problem.stepTo(length, direction, this.#point);
    this.#value = Infinity;
    if (!this.#constraints.evaluate(this.#point, this.#values)) return Infinity;
    if (this.#caps.some((_, row) => this.#exceedsCap(row))) return Infinity;
    this.#value = problem.valueAt(this.#point);
    return this.#value + this.#penalty(this.#values);
  }

  /** Solves the subproblem again, with the curvature of the constraints that the trial showed; then tries that. */
  correctedTrial(factor: Float64Array, linear: Float64Array): number {
    const { x } = this.#problem;
    const { program } = this.#constraints;
    const step = this.#point.map((entry, i) => entry - x[i]);
    this.#constraints.linearize(this.#values.map((value, row) => value - rowDot(program.matrix, row, step)));
    return program.solve(factor, linear) === 'optimal' ? this.trial(1, program.x) : Infinity;
  }

  /** Moves to a point of lower merit along the step of the subproblem (factor, linear); false if there is none. */
  run(direction: Float64Array, factor: Float64Array, linear: Float64Array): boolean {
    const problem = this.#problem;
    const { merit, rounding } = this;
    const slope = this.slope(direction);
    const reach = maxAbs(direction.map((entry, i) => entry / problem.sizeOf(i)));
    const first = Math.min(1, LONGEST_STEP / reach, (problem.settings.maxStep ?? Infinity) / maxAbs(direction));
    const shortest = Math.max(SHORTEST_STEP / problem.inTolerances(direction), rounding / 4 / -slope);
    for (let k = 0, length = first; k < MAX_TRIALS && slope < 0 && (k === 0 || length > shortest); k++) {
      const isEnough = (value: number): boolean =>
        value < merit && value <= merit + SUFFICIENT_DECREASE * length * slope;
      const value = this.trial(length, direction);
      const isCurved = length === 1 && value < Infinity && this.#penalty(this.#values) > 0;
      this.share = length / first;
      if ((isEnough(value) || (isCurved && isEnough(this.correctedTrial(factor, linear)))) && this.accept())
        return true;
      const best = parabolaMinimum(0, merit, slope, length, value);
      length = value < Infinity && best > 0 ? Math.min(Math.max(best, length / 10), length / 2) : length / 4;
    }
    return false;
  }

  /** Moves to the trial point, unless a derivative is not finite there. */
  accept(): boolean {
    const problem = this.#problem;
    const constraints = this.#constraints;
    const { n, x, gradient } = problem;
    const { matrix } = constraints.program;
    if (!problem.gradientAt(this.#point, this.#value, this.#gradient)) return false;
    if (!constraints.differentiate(this.#point, this.#values, this.#normals)) return false;
    for (let i = 0; i < n; i++) {
      this.step[i] = this.#point[i] - x[i];
      this.change[i] = this.#gradient[i] - gradient[i];
    }
    for (let row = constraints.linearCount; row < constraints.count; row++) {
      addRow(-this.multipliers[n + row], this.#normals, row, this.change);
      addRow(this.multipliers[n + row], matrix, row, this.change);
    }
    problem.moveTo(this.#point, this.#value, this.#gradient);
    constraints.values.set(this.#values);
    matrix.set(this.#normals);
    problem.violation = constraints.largestViolation();
    return true;
  }

  /**
   * Whether the trial point is as feasible as x, apart from a small share of a move of the given relative length. A
   * constraint with no multiplier has no weight either, so the merit alone would not notice its violation.
   */
  isTrialNearlyFeasible(distance: number): boolean {
    const problem = this.#problem;
    const constraints = this.#constraints;
    const allowed = (i: number): number => problem.toleranceOf(i) + 1e-3 * distance * distance * problem.sizeOf(i);
    return this.#values.every((_, row) => {
      const slack = constraints.sensitivity(row, allowed) + constraints.rounding(row);
      return constraints.violation(row, this.#values) <= Math.max(constraints.violation(row), slack);
    });
  }
}
