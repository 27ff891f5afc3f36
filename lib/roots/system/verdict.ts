// Decides whether the current point is a root, in ways that do not depend on the scale of any equation or variable.
// A small residual may be mere scaling, and a short step a poor Jacobian, so neither is enough.
import { EPSILON } from '../../core/float.js';
import { createVectors, patternless } from '../../core/per-variable.js';
import { type Equations, type Failure, WHERE } from './equations.js';
import type { Linearization } from './linearization.js';

/** The multiples of Newton's correction at which the residual is expected to have grown again. */
const OVERSHOOTS = [4, 1024];

/** A residual within this many rounding errors of its terms is as small as it can be made. */
const ROUNDING_MARGIN = 256 * EPSILON;

/** A run that stalls after x has grown this much was on its way to infinity. */
const RUNAWAY = 1e8;

const UNDERFLOWING = 1e-300;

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

  /** Whether some residual is zero only because it has underflowed on the way out from `start`, as exp(−x) does. */
  hasUnderflowed(start: Float64Array): boolean {
    const { x, residuals, evaluate } = this.#equations;
    const isTiny = (value: number): boolean => Math.abs(value) < UNDERFLOWING;
    if (!residuals.some(isTiny) || x.every((entry, j) => entry === start[j])) return false;
    const [point, values] = [this.#point, this.#values];
    const sampleAt = (share: number): void => {
      for (let j = 0; j < x.length; j++) point[j] = start[j] + share * (x[j] - start[j]);
      evaluate(point, values);
    };
    sampleAt(1.001);
    const row = values.findIndex((value, i) => isTiny(value) && isTiny(residuals[i]));
    let [inside, outside, last] = [0, 1, Infinity];
    for (let k = 0; k < 30 && row >= 0 && !isTiny(last); k++) {
      const middle = (inside + outside) / 2;
      sampleAt(middle);
      if (values[row] === 0) outside = middle;
      else [inside, last] = [middle, values[row]];
      // A residual that is zero most of the way is simply an equation that the start satisfied.
      if (outside < 0.01) break;
    }
    return isTiny(last);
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
    const exact = this.#linearization.measureTerms(x.map(Math.abs), this.#values);
    const broad = this.#measureTerms(this.#terms);
    const noise = this.#measureNoise();
    const isRoot = residuals.every((residual, i) => {
      // At a multiple root the Jacobian vanishes too, and x is determined to half its digits.
      const atMultipleRoot = Math.min(8 * Math.sqrt(EPSILON) * broad[i], 16 * EPSILON * this.#firstTerms[i]);
      return Math.abs(residual) <= Math.max(ROUNDING_MARGIN * exact[i], atMultipleRoot, 4 * noise[i]);
    });
    if (equations.growth > RUNAWAY) return 'diverged';
    return isRoot ? 'solved' : this.#linearization.isSingular ? 'singular' : 'stalled';
  }

  /** Third differences of closely spaced values, in which the smooth part cancels; the lesser of two, to ignore a jump. */
  #measureNoise(): Float64Array {
    const equations = this.#equations;
    const { x, n } = equations;
    const spacing = x.map((_, j) => 1e-10 * equations.sizeOf(j) * patternless(j));
    const point = new Float64Array(n);
    const [ahead, behind] = [1, -1].map((side) => {
      const sum = new Float64Array(n);
      const values = new Float64Array(n);
      [1, -3, 3, -1].forEach((weight, k) => {
        equations.stepTo(side * (k + 1), spacing, point);
        equations.evaluate(point, values);
        values.forEach((value, i) => (sum[i] += weight * value));
      });
      return sum;
    });
    return ahead.map((entry, i) => Math.min(Math.abs(entry), Math.abs(behind[i]), Number.MAX_VALUE) || 0);
  }
}
