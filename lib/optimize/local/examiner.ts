// The test of optimality. A quasi-Newton method that takes a short step may only have a poor model, so nothing is
// reported as converged until a Hessian measured at x agrees: Newton's step must be within the tolerance, or its
// decrease within the noise of f, and f must not fall along the direction of least curvature. All three are
// unchanged by scaling f or any variable. If the test fails, its step is taken, and the method carries on.

import { createVectors } from '../../core/per-variable.js';
import { dot, maxAbs } from '../../core/vector.js';
import { DenseCurvature, MatrixFreeCurvature, type SecondOrderModel } from './curvature.js';
import type { LineSearch } from './line-search.js';
import { Halt, type Problem } from './problem.js';

/** Up to this many variables, dense matrices are cheap. */
export const DENSE_LIMIT = 100;

/** A decrease of this many times the noise could still be missed by a line search. */
export const NOISE_MARGIN = 100;

/** The distances at which f is sampled along the direction of least curvature, relative to the variables' lengths. */
const POLL_DISTANCES = [1e-3];
const DOUBTFUL_POLL_DISTANCES = [0.3, 0.03, 1e-3, 1e-5];

/** The samples along a direction, both ways: the multiple of it to take, and the relative distance that this is. */
export function planPoll(
  problem: Problem,
  direction: Float64Array,
  isDoubtful: boolean,
): { length: number; distance: number }[] {
  const size = problem.inNeighborhoods(direction);
  if (!(size > 0 && size < Infinity)) return [];
  return (isDoubtful ? DOUBTFUL_POLL_DISTANCES : POLL_DISTANCES).flatMap((distance) =>
    [1, -1].map((sign) => ({ length: (sign * distance) / size, distance })),
  );
}

const MAX_POLISHING_STEPS = 8;

/** Calibration takes several values of f for each variable, which would dwarf a large run with a gradient. */
const CALIBRATION_LIMIT = 1000;

const ROUGH = "f has a kink or is very noisy at x, where optimality cannot be tested; try method 'nelder-mead'";

const MAX_REUSES = 3;

/**
 * Along a valley of equal minima, the Hessian's error makes Newton's step long and useless. A step that fails is
 * therefore retried, and finally judged, with these shares of the diagonal added.
 */
export const STIFFENINGS = [1e-6, 1e-3];

/** Whether Newton's step, which promises the given decrease, is within the rounding of f or the tolerance on x. */
export function isNegligible(
  problem: Problem,
  model: SecondOrderModel,
  step: Float64Array,
  decrease: number,
  rounding: number,
): boolean {
  const isShort = problem.inTolerances(step) <= 1 || decrease <= model.finest;
  // A short step that would still gain much shows that a variable's scale has been misjudged.
  return decrease <= rounding || (isShort && decrease <= problem.rtol * Math.abs(problem.firstValue - problem.value));
}

export class Examiner {
  readonly model: SecondOrderModel;
  readonly #problem: Problem;
  readonly #search: LineSearch;
  readonly #step: Float64Array;
  readonly #point: Float64Array;
  readonly #gradient: Float64Array;
  #tests = 0;
  /** Whether f behaved as the model predicts during the last poll. */
  #isBorneOut = true;

  constructor(problem: Problem, search: LineSearch, model?: SecondOrderModel) {
    const isDense = problem.n <= DENSE_LIMIT || problem.settings.method === 'bfgs';
    this.model = model ?? (isDense ? new DenseCurvature(problem) : new MatrixFreeCurvature(problem));
    this.#problem = problem;
    this.#search = search;
    [this.#step, this.#point, this.#gradient] = createVectors(problem.where, 3, problem.n);
  }

  /** True if x is optimal, and false after moving to a lower point. Halts if neither can be done. */
  isOptimal(isCalibrating = !this.#problem.settings.gradient): boolean {
    const problem = this.#problem;
    const { model } = this;
    const { differences, settings } = problem;
    const isAffordable = !settings.gradient || problem.n <= CALIBRATION_LIMIT;
    if (isCalibrating && isAffordable) differences.calibrate(problem.valueAt, problem.value, problem.rounding);
    // A problem that has failed the test twice is hard enough to deserve the more accurate Hessian.
    differences.central ||= ++this.#tests > 2;
    const hasGradient =
      settings.gradient !== undefined || problem.gradientAt(problem.x, problem.value, problem.gradient);
    if (!hasGradient || !model.measure()) {
      if (!isCalibrating) return this.isOptimal(true);
      throw new Halt(
        'stalled',
        'f or its derivatives are not finite near x; give bounds that keep x where f is smooth',
      );
    }
    if (isCalibrating && differences.isRough && !settings.gradient) throw new Halt('stalled', ROUGH);
    const progress = this.#followModel();
    if (progress === 'moved') return false;
    let noise = problem.rounding;
    if (progress === 'stuck') {
      if (!isCalibrating) return this.isOptimal(true);
      for (const share of model.stiffen ? STIFFENINGS : []) {
        model.stiffen?.(share);
        if (this.#followModel() === 'moved') return false;
      }
      const decrease = -dot(problem.gradient, this.#step) / 2;
      noise = Math.max(noise, problem.noiseIn(problem.valueAt));
      if (!(decrease <= NOISE_MARGIN * noise + (differences.isRough ? 0 : model.coarsest))) {
        if (this.#poll(noise) || this.#descendSteeply()) return false;
        throw new Halt('stalled', differences.isRough ? ROUGH : this.#explainStall());
      }
    }
    if (this.#poll(noise)) return false;
    if (!this.#isBorneOut && !isCalibrating) return this.isOptimal(true);
    if (this.#isPlateau())
      throw new Halt('stalled', 'f is level all around x, so it shows no way down; start elsewhere');
    this.#polish(noise);
    return true;
  }

  /** Takes Newton's steps for as long as they are so short that the measured Hessian still holds. */
  #followModel(): 'settled' | 'moved' | 'stuck' {
    const problem = this.#problem;
    const step = this.#step;
    for (let k = 0; k < MAX_REUSES; k++) {
      this.model.newtonStep(step);
      if (isNegligible(problem, this.model, step, -dot(problem.gradient, step) / 2, problem.rounding)) return 'settled';
      if (!this.#search.run(step, 1, 0.9)) return 'stuck';
      if (this.model.isDoubtful || !problem.differences.isMinute(this.#search.step)) break;
      if (problem.isBounded && this.model.review?.() === false) break;
    }
    return 'moved';
  }

  #explainStall(): string {
    const cause = this.#problem.settings.gradient ? 'check that gradient matches f' : 'give a gradient, or noise';
    return `no lower point was found, although x is not optimal; ${cause}, and give bounds if f is undefined nearby`;
  }

  /** Nothing at all is known about a start, or a point of underflow, where f has neither slope nor curvature. */
  #isPlateau(): boolean {
    const { value, firstValue, gradient, x, lower, upper, curvature } = this.#problem;
    const isLevel = !(maxAbs(gradient) > 1e-290) && !(curvature ? maxAbs(curvature.hessian.data) > 1e-290 : true);
    const isUnderflow = value !== 0 && Math.abs(value) < 1e-290;
    return isLevel && (value === firstValue || isUnderflow) && x.some((_, i) => lower[i] < upper[i]);
  }

  /** Looks both ways along the direction of least curvature, which finds the way off a saddle or an inflection. */
  #poll(noise: number): boolean {
    const problem = this.#problem;
    const direction = this.#step;
    const point = this.#point;
    this.model.weakest(direction);
    this.#isBorneOut = true;
    for (const { length, distance } of planPoll(problem, direction, this.model.isDoubtful)) {
      problem.stepTo(-length, direction, point);
      const value = problem.valueAt(point);
      const margin = 8 * noise + distance * distance * this.model.coarsest;
      for (let i = 0; i < point.length; i++) this.#gradient[i] = point[i] - problem.x[i];
      const expected = this.model.predict?.(this.#gradient) ?? value - problem.value;
      this.#isBorneOut &&= Math.abs(value - problem.value - expected) <= Math.abs(expected) / 4 + margin;
      if (!(value < problem.value - margin) || !problem.gradientAt(point, value, this.#gradient)) continue;
      problem.moveTo(point, value, this.#gradient);
      return true;
    }
    return false;
  }

  /** The last resort, for when the measured Hessian is itself at fault. */
  #descendSteeply(): boolean {
    const problem = this.#problem;
    const { gradient, value } = problem;
    const direction = gradient.map((slope, i) => (problem.isPinned(i, slope) ? 0 : -slope * problem.sizeOf(i) ** 2));
    return (
      this.#search.run(direction, problem.firstStep(direction), 0.9) &&
      value - problem.value > NOISE_MARGIN * problem.rounding
    );
  }

  /** Newton's steps still gain digits in x after f has stopped showing a decrease. */
  #polish(noise: number): void {
    const problem = this.#problem;
    const ceiling = problem.value + 4 * noise;
    for (let k = 0, last = Infinity; k < MAX_POLISHING_STEPS && last > 1; k++) {
      this.model.newtonStep(this.#step);
      const length = problem.inTolerances(this.#step);
      if (!(length > 0 && length < last / 2)) return;
      problem.stepTo(1, this.#step, this.#point);
      const value = problem.valueAt(this.#point);
      if (!(value <= ceiling) || !problem.gradientAt(this.#point, value, this.#gradient)) return;
      problem.moveTo(this.#point, value, this.#gradient);
      last = length;
    }
  }
}
