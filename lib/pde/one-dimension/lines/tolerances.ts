// The error control of a run. The default `atol` follows the size of each unknown, so that units do not matter.
import { maxAbs } from '../../../core/vector.js';
import { checkLength } from '../../../core/vector-input.js';
import { Control } from '../../../ode/methods/system.js';
import type { CheckedProblem } from './problem.js';
import type { Space } from './space.js';

/** The default `atol`, over `rtol`: as a share of an unknown's own size, and of the greatest until it has one. */
const OWN_SHARE = 1e-2;
const BORROWED_SHARE = 1e-3;

export class Tolerances {
  readonly control: Control;
  /** For each entry of y, its component or, after those, its coupled unknown. */
  readonly #unknowns: Int32Array;
  /** The default `atol` over `rtol`, for each unknown. */
  readonly #levels: Float64Array;
  /** The unknowns that started at zero, if `atol` is the default. */
  readonly #rising: number[];

  /** `expected` stands for the size of the solution if y is all zero. */
  constructor(where: string, problem: CheckedProblem, { size, components }: Space, y: Float64Array, expected: number) {
    const count = components + y.length - size;
    const unknowns = new Int32Array(y.length).map((_, k) => (k < size ? k % components : components + k - size));
    const spread = (name: string, tolerance: number | Float64Array): Float64Array => {
      if (typeof tolerance === 'number') return new Float64Array(y.length).fill(tolerance);
      checkLength(where, name, tolerance, count);
      return y.map((_, k) => tolerance[unknowns[k]]);
    };
    this.#unknowns = unknowns;
    const sizes = this.#sizesOf(y, count);
    const levels = (this.#levels = sizes.map((own) => OWN_SHARE * own || BORROWED_SHARE * (maxAbs(sizes) || expected)));
    const { times, atol } = problem;
    this.#rising = atol === undefined ? [...sizes.keys()].filter((i) => sizes[i] === 0) : [];
    const rtol = spread('rtol', problem.rtol ?? 1e-6);
    const absolute = atol === undefined ? rtol.map((r, k) => r * levels[unknowns[k]]) : spread('atol', atol);
    this.control = new Control(y.length, rtol, absolute);
    this.control.maxStep = problem.maxStep ?? (times[times.length - 1] - times[0]) / 10;
    this.control.firstStep = problem.firstStep ?? 0;
    this.control.maxOrder = problem.maxOrder ?? Infinity;
  }

  /** Lets the default `atol` of the unknowns that started at zero grow with them. */
  follow(y: Float64Array): void {
    if (this.#rising.length === 0) return;
    const levels = this.#levels;
    const sizes = this.#sizesOf(y, levels.length);
    const { rtol, atol } = this.control;
    for (const i of this.#rising) {
      if (!(OWN_SHARE * sizes[i] > 2 * levels[i])) continue;
      levels[i] = OWN_SHARE * sizes[i];
      for (let k = 0; k < y.length; k++) if (this.#unknowns[k] === i) atol[k] = Math.max(atol[k], rtol[k] * levels[i]);
    }
  }

  #sizesOf(y: Float64Array, count: number): Float64Array {
    const unknowns = this.#unknowns;
    const sizes = new Float64Array(count);
    for (let k = 0; k < y.length; k++) sizes[unknowns[k]] = Math.max(sizes[unknowns[k]], Math.abs(y[k]));
    return sizes;
  }
}
