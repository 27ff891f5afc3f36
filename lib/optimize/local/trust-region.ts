// Newton's method in a trust region. The step solves (H + shift · D) p = −g with the shift that puts it on the
// region's edge, and follows negative curvature in the hard case (Moré and Sorensen, SIAM J. Sci. Stat. Comput. 4
// (1983) 553-572). With bounds it is taken in the free variables, and projected.
import { createVectors } from '../../core/per-variable.js';
import { axpy, dot, maxAbs } from '../../core/vector.js';
import {
  factorShifted,
  factorWithLeastShift,
  rowDot,
  solveFactored,
  solveTransposed,
} from '../quadratic/triangular.js';
import { DenseCurvature, inverseIteration } from './curvature.js';
import { Watch } from './descent.js';
import { Examiner } from './examiner.js';
import { LineSearch, SUFFICIENT_DECREASE } from './line-search.js';
import type { Problem } from './problem.js';

/** The step's length need match the radius only this closely. */
const EDGE_TOLERANCE = 0.1;

const MAX_SHIFTS = 30;
const MAX_REJECTIONS = 60;

export class TrustRegion {
  readonly #problem: Problem;
  readonly #model: DenseCurvature;
  readonly #watch: Watch;
  /** D: the squared norm of a step is Σ weights[i] · step[i]². */
  readonly #weights: Float64Array;
  readonly #step: Float64Array;
  readonly #work: Float64Array;
  readonly #point: Float64Array;
  #radius: number;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#model = new DenseCurvature(problem);
    this.#watch = new Watch(problem);
    [this.#weights, this.#step, this.#work, this.#point] = createVectors(problem.where, 4, problem.n);
    this.#radius = problem.settings.step === undefined ? 1 : problem.settings.step / maxAbs(problem.metric);
  }

  run(): void {
    const problem = this.#problem;
    const examiner = new Examiner(problem, new LineSearch(problem), this.#model);
    for (;;) {
      if (!this.#improve()) {
        if (examiner.isOptimal()) return;
        this.#radius = 1;
      }
      problem.advance();
    }
  }

  /** Takes one step; false if no worthwhile one is found. */
  #improve(): boolean {
    const problem = this.#problem;
    const { x, gradient, settings } = problem;
    const [step, point] = [this.#step, this.#point];
    if (!problem.hessianAt(this.#model.hessian)) return false;
    this.#model.reduce(gradient);
    for (let i = 0; i < x.length; i++) this.#weights[i] = 1 / problem.sizeOf(i) ** 2;
    for (let k = 0; k < MAX_REJECTIONS; k++) {
      if (!this.#solveSubproblem()) return false;
      const length = this.#norm(step);
      if (this.#watch.isDue(step, 1, -this.#model.predict(step), problem.rounding, !settings.gradient)) return false;
      problem.stepTo(Math.min(1, (settings.maxStep ?? Infinity) / maxAbs(step)), step, point);
      for (let i = 0; i < x.length; i++) step[i] = point[i] - x[i];
      const predicted = -this.#model.predict(step);
      const value = predicted > 0 ? problem.valueAt(point) : Infinity;
      const agreement = (problem.value - value) / Math.abs(predicted);
      const isAccepted = agreement > SUFFICIENT_DECREASE && problem.gradientAt(point, value, this.#work);
      if (!isAccepted || agreement < 0.25) this.#radius = length / 4;
      else if (agreement > 0.75) this.#radius = Math.min(Math.max(this.#radius, 2 * length), 1e6);
      if (!isAccepted) continue;
      problem.moveTo(point, value, this.#work);
      return true;
    }
    return false;
  }

  #norm(step: Float64Array): number {
    return Math.sqrt(step.reduce((sum, entry, i) => sum + this.#weights[i] * entry * entry, 0));
  }

  #solveSubproblem(): boolean {
    const { reduced, factor, free, weights: diagonal } = this.#model;
    const { gradient } = this.#problem;
    const [weights, step, work, radius] = [this.#weights, this.#step, this.#work, this.#radius];
    // Pivots are judged against the Hessian's own diagonal, so the region's weights are added separately.
    const shifted = reduced.slice();
    const n = step.length;
    const factorWith = (shift: number): boolean => {
      for (let i = 0; i < n; i++) shifted[i * (n + 1)] = reduced[i * (n + 1)] + shift * weights[i];
      return factorShifted(shifted, 0, diagonal, factor);
    };
    let shift = 0;
    if (!factorWith(0)) {
      const unit = maxAbs(diagonal.map((entry, i) => (free[i] * entry) / weights[i]));
      shift =
        unit *
        factorWithLeastShift(
          reduced,
          1e-14,
          weights.map((weight) => unit * weight),
          factor,
        );
      if (Number.isNaN(shift)) return false;
      for (let gap = shift / 2; gap > shift / 32; gap /= 2) if (factorWith(shift - gap)) shift -= gap;
      while (!factorWith(shift) && shift < Infinity) shift = 2 * shift || unit || 1;
    }
    for (let k = 0; k < MAX_SHIFTS; k++) {
      for (let i = 0; i < n; i++) step[i] = -free[i] * gradient[i];
      solveFactored(factor, step);
      const length = this.#norm(step);
      if (k === 0 && shift > 0 && length < radius) this.#addNegativeCurvature(length);
      if (length <= (1 + EDGE_TOLERANCE) * radius) return true;
      // Newton's method on 1 / radius − 1 / length, which is nearly linear in the shift.
      for (let i = 0; i < n; i++) work[i] = (weights[i] * step[i]) / length;
      solveTransposed(factor, work);
      shift += (length / radius - 1) / dot(work, work);
      if (!factorWith(shift)) return false;
    }
    return false;
  }

  #addNegativeCurvature(length: number): void {
    const { factor, free, reduced } = this.#model;
    const direction = this.#work;
    free.forEach((isFree, i) => (direction[i] = isFree * this.#problem.inward(i)));
    inverseIteration(factor, this.#weights, 8, direction);
    const curvature = direction.reduce((sum, entry, i) => sum + entry * rowDot(reduced, i, direction), 0);
    const diagonal = direction.reduce((sum, entry, i) => sum + entry * entry * this.#model.weights[i], 0);
    if (!(curvature < -1e-6 * diagonal)) return;
    const sign = dot(direction, this.#problem.gradient) > 0 ? -1 : 1;
    axpy((sign * (this.#radius - length)) / this.#norm(direction), direction, this.#step);
  }
}
