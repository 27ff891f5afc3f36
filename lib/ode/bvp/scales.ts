// The sizes of a boundary-value problem's unknowns, on which its tolerances and difference steps rest.
import { MIN_NORMAL } from '../../core/float.js';
import { maxAbs } from '../../core/vector.js';
import type { Tolerance } from '../ivp/options.js';

/** Where an entry is below this share of its largest magnitude, its tolerance stops falling, unless it has an atol. */
export const FLOOR_SHARE = 0.01;
/** Even then it is not asked to be nearer than this share of that magnitude. */
const ROUNDING = 1e-15;

/** An entry that stays below this share of the largest one cannot be told from zero. */
const ZERO_SHARE = 1e-12;
/** Such an entry is taken to have this share of the largest one's size, or of 1 if that is less. */
const ASSUMED_SHARE = 1e-3;

/** Entries 0 to `states` − 1 are those of y; the parameters follow. */
export class Scales {
  /** The size of each entry, which is never 0. */
  readonly typical: Float64Array;
  readonly #states: number;
  readonly #rtol: Float64Array;
  readonly #atol: Float64Array;
  /** The rounding error of an entry that is zero, and 0 for any other. */
  readonly #noise: Float64Array;
  readonly #parameterFloor: Float64Array;
  #firstSize = NaN;
  /** No relative tolerance counts as below this. It is raised on the way to the real problem. */
  leastRtol = 0;

  constructor(states: number, parameters: Float64Array, rtol: Tolerance, atol: Tolerance) {
    const length = states + parameters.length;
    const tightest = typeof rtol === 'number' ? rtol : rtol.reduce((a, b) => Math.min(a, b));
    this.#states = states;
    this.typical = new Float64Array(length);
    this.#noise = new Float64Array(length);
    this.#rtol = this.typical.map((_, j) => (typeof rtol === 'number' || j >= states ? tightest : rtol[j]));
    this.#atol = this.typical.map((_, j) => (j >= states ? 0 : typeof atol === 'number' ? atol : atol[j]));
    this.#parameterFloor = parameters.map((p) => FLOOR_SHARE * (Math.abs(p) || 1));
  }

  get tightestRtol(): number {
    return Math.max(this.leastRtol, Math.min(...this.#rtol));
  }

  /** Measures x, and x + step if given: a vector with y at every `stride` places, and the parameters at its end. */
  measure(x: Float64Array, stride: number, step?: Float64Array): void {
    const { typical } = this;
    const states = this.#states;
    const first = x.length - (typical.length - states);
    const sizeAt = (k: number): number => Math.max(Math.abs(x[k]), step ? Math.abs(x[k] + step[k]) : 0);
    typical.fill(0);
    for (let start = 0; start < first; start += stride) {
      for (let j = 0; j < states; j++) typical[j] = Math.max(typical[j], sizeAt(start + j));
    }
    const largest = maxAbs(typical);
    if (Number.isNaN(this.#firstSize)) this.#firstSize = largest;
    // A solution that is zero throughout has only the guess to be small against.
    const overall = Math.max(largest, ZERO_SHARE * this.#firstSize);
    for (let j = 0; j < states; j++) {
      const isZero = typical[j] <= ZERO_SHARE * overall;
      this.#noise[j] = isZero ? ZERO_SHARE * overall : 0;
      if (isZero) typical[j] = Math.max(typical[j], ASSUMED_SHARE * Math.min(overall, 1)) || 1;
    }
    this.#parameterFloor.forEach((floor, k) => (typical[states + k] = Math.max(sizeAt(first + k), floor)));
  }

  /** The error allowed in entry j where it has this value. */
  tolerance(j: number, value = this.typical[j]): number {
    const rtol = Math.max(this.#rtol[j], this.leastRtol);
    const atol = this.#atol[j];
    const floor = (atol > 0 && this.leastRtol === 0 ? ROUNDING : FLOOR_SHARE * rtol) * this.typical[j];
    return atol + Math.max(rtol * Math.abs(value), floor) + this.#noise[j] + MIN_NORMAL;
  }
}
