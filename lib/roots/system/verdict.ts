// Decides whether the current point is a root, in ways that do not depend on the scale of any equation or variable.
// A small residual may be mere scaling, and a short step a poor Jacobian, so neither is enough.
import { EPSILON } from '../../core/float.js';
import { createVectors, patternless } from '../../core/per-variable.js';
import { axpy, maxAbs } from '../../core/vector.js';
import { drive } from '../scalar/open.js';
import { hasUnderflowed } from '../scalar/underflow.js';
import { type Equations, type Failure, WHERE } from './equations.js';
import type { Linearization } from './linearization.js';

/** The multiples of Newton's correction at which the residual is expected to have grown again. */
const OVERSHOOTS = [4, 1024];

/** A residual within this many rounding errors of its terms is as small as it can be made. */
const ROUNDING_MARGIN = 256 * EPSILON;

/** A run that stalls after x has grown this much was on its way to infinity. */
const RUNAWAY = 1e8;

const UNDERFLOWING = 1e-300;

/** The relative distance from a multiple root at which an iteration may stall, since f is rounded. */
const MULTIPLE_ROOT_WIDTH = 64 * Math.sqrt(EPSILON);

/** Noise is at most this share of the change in a residual over the relative distances that follow; more is structure. */
const LOUDEST_NOISE = 0.02;
const RELIEF_DISTANCES = [1e-6, 1e-3, 0.1, -0.1, 1, -1];

/** A residual within this many times the noise is as small as it can be made. */
const NOISE_MARGIN = 4;

const isTiny = (value: number): boolean => Math.abs(value) < UNDERFLOWING;

export class Judge {
  readonly #equations: Equations;
  readonly #linearization: Linearization;
  /** The size of the terms of each equation at the start, and now. */
  readonly #firstTerms: Float64Array;
  readonly #terms: Float64Array;
  readonly #point: Float64Array;
  readonly #values: Float64Array;
  #hasStarted = false;

  constructor(equations: Equations, linearization: Linearization) {
    this.#equations = equations;
    this.#linearization = linearization;
    [this.#firstTerms, this.#terms, this.#point, this.#values] = createVectors(WHERE, 4, equations.n);
  }

  /** Fills `out` with the size of the terms of each equation, if no variable is below its typical size. */
  #measureTerms(out: Float64Array): Float64Array {
    const sizes = this.#point;
    for (let j = 0; j < sizes.length; j++) sizes[j] = this.#equations.sizeOf(j);
    return this.#linearization.measureTerms(sizes, out);
  }

  /** The largest of the values, each against the terms of its equation as last measured. */
  #weigh(values: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < values.length; i++)
      largest = Math.max(largest, values[i] && Math.abs(values[i]) / this.#terms[i]);
    return largest;
  }

  /** Forms a Jacobian at the current point. False if it is not finite. */
  refresh(): boolean {
    if (!this.#linearization.refresh()) return false;
    if (this.#hasStarted) return true;
    this.#hasStarted = true;
    const terms = this.#measureTerms(this.#firstTerms);
    for (let i = 0; i < terms.length; i++) terms[i] += Math.abs(this.#equations.residuals[i]);
    return true;
  }

  /** Whether some residual is zero only because it has underflowed, as exp(−x) does, in a run that began at `start`. */
  hasUnderflowed(start: Float64Array): boolean {
    const equations = this.#equations;
    const { x, residuals } = equations;
    if (!residuals.some(isTiny)) return false;
    const aside = this.#patternlessStep();
    const beside = this.#sample(MULTIPLE_ROOT_WIDTH, aside);
    const row = residuals.findIndex((value, i) => isTiny(value) && isTiny(beside[i]));
    if (row < 0) return false;
    // f is most likely to be in range on the way back to the start, or to the origin.
    const lines = [x.map((entry, j) => start[j] - entry), x.map((entry) => -entry), aside];
    return lines.some(
      (line) => maxAbs(line) > 0 && drive(hasUnderflowed(0, 1 / 64), (t) => this.#sample(t, line)[row]),
    );
  }

  /** A step of about each variable's size, with no pattern. */
  #patternlessStep(variant = 0): Float64Array {
    const equations = this.#equations;
    return equations.x.map((_, j) => equations.sizeOf(j) * patternless(j + variant));
  }

  /** The residuals at x + length · step, valid until the next sample. */
  #sample(length: number, step: Float64Array): Float64Array {
    this.#equations.stepTo(length, step, this.#point);
    this.#equations.evaluate(this.#point, this.#values);
    return this.#values;
  }

  /**
   * For a correction within the tolerances, from a fresh Jacobian: overshooting must make the residual rise again, as
   * it does not beside a pole or with a Jacobian that is far too steep. If so, applies the correction.
   */
  confirms(correction: Float64Array): boolean {
    const equations = this.#equations;
    const { x, residuals, n } = equations;
    const [point, values] = [this.#point, this.#values];
    this.#measureTerms(this.#terms);
    const present = this.#weigh(residuals);
    let resolution = 0;
    for (let j = 0; j < n; j++)
      resolution = Math.max(resolution, correction[j] && Math.abs(correction[j] / (EPSILON * x[j])));
    const rises = OVERSHOOTS.some((multiple) => {
      equations.stepTo(multiple / Math.min(resolution, 1), correction, point);
      return equations.evaluate(point, values) < Infinity && this.#weigh(values) >= 2 * present;
    });
    if (!rises) return false;
    equations.stepTo(1, correction, point);
    const norm = equations.evaluate(point, values);
    if (this.#weigh(values) < present) equations.moveTo(point, values, norm);
    return true;
  }

  /** When no step helps and the Jacobian is fresh: a root if each residual is down to its rounding or noise. */
  atStall(): 'solved' | Failure {
    const equations = this.#equations;
    const { x, residuals } = equations;
    if (equations.growth > RUNAWAY) return 'diverged';
    const exact = this.#linearization.measureTerms(x.map(Math.abs), new Float64Array(x.length));
    const broad = this.#measureTerms(this.#terms);
    const [noise, bend] = [this.#measureNoise(), this.#measureBend()];
    const isRoot = residuals.every((residual, i) => {
      // At a multiple root the Jacobian vanishes too, and x is determined to half its digits.
      const atMultipleRoot = Math.min(
        8 * Math.sqrt(EPSILON) * broad[i],
        16 * EPSILON * this.#firstTerms[i],
        bend[i] + ROUNDING_MARGIN * broad[i],
      );
      return Math.abs(residual) <= Math.max(ROUNDING_MARGIN * exact[i], atMultipleRoot, NOISE_MARGIN * noise[i]);
    });
    return isRoot ? 'solved' : this.#linearization.isSingular ? 'singular' : 'stalled';
  }

  /** The size of Σ weights[k] · f(x + (first + k) · spacing · step). */
  #difference(weights: number[], first: number, spacing: number, step: Float64Array): Float64Array {
    const sum = new Float64Array(step.length);
    weights.forEach((weight, k) => axpy(weight, this.#sample((first + k) * spacing, step), sum));
    return sum.map(Math.abs);
  }

  /** What curvature adds to each residual over the width of a multiple root; along two lines, since one may be level. */
  #measureBend(): Float64Array {
    const [one, other] = [0, 1].map((variant) =>
      this.#difference([1, -2, 1], -1, MULTIPLE_ROOT_WIDTH, this.#patternlessStep(variant)),
    );
    // Where f is undefined on one side, its curvature sets no limit.
    return one.map((entry, i) => (entry + other[i] < Infinity ? entry + other[i] : Infinity));
  }

  /** Third differences of closely spaced values, in which the smooth part cancels; the lesser of two, to ignore a jump. */
  #measureNoise(): Float64Array {
    const { residuals } = this.#equations;
    const step = this.#patternlessStep();
    const [ahead, behind] = [1e-10, -1e-10].map((spacing) => this.#difference([1, -3, 3, -1], 1, spacing, step));
    const noise = ahead.map((entry, i) => Math.min(entry, behind[i], Number.MAX_VALUE) || 0);
    // f is tried no further away than it must be, since it may not be defined there.
    const relief = new Float64Array(step.length);
    const isInDoubt = (level: number, i: number): boolean =>
      Math.abs(residuals[i]) <= NOISE_MARGIN * level &&
      Math.abs(residuals[i]) > NOISE_MARGIN * LOUDEST_NOISE * relief[i];
    for (const distance of RELIEF_DISTANCES) {
      if (!noise.some(isInDoubt)) break;
      const values = this.#sample(distance, step);
      values.forEach((value, i) => (relief[i] = Math.max(relief[i], Math.abs(value - residuals[i]) || 0)));
    }
    return noise.map((level, i) => Math.min(level, LOUDEST_NOISE * relief[i]));
  }
}
