// What every integrator is given: its tolerances and limits, its counters, and for y′ = f(t, y) the function itself.
import { type VectorReturn, takeVector } from '../../core/callback.js';
import { ArgumentError } from '../../core/errors.js';
import { allocate } from '../../core/memory.js';

/** The right-hand side of y′ = f(t, y). It fills `dydt`, which starts at zero, or returns an array. */
export type OdeFunction = (t: number, y: Float64Array, dydt: Float64Array) => VectorReturn;

/** A relative error below this is lost in the rounding of one step. */
export const MIN_RTOL = 1e-15;

/** Keeps a weight positive where both a component and its absolute tolerance are zero. */
const MIN_ATOL = 1e-290;

/** `count` zeroed vectors of length n, side by side in `buffer`. */
export function vectors(where: string, count: number, n: number, buffer = allocate(where, count * n)): Float64Array[] {
  const views: Float64Array[] = [];
  for (let j = 0; j < count; j++) views.push(buffer.subarray(j * n, (j + 1) * n));
  return views;
}

/** For short vectors a loop is several times faster than `TypedArray.set`. */
export function copy(from: Float64Array, to: Float64Array): void {
  const n = to.length;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    to[i] = from[i];
    to[i + 1] = from[i + 1];
    to[i + 2] = from[i + 2];
    to[i + 3] = from[i + 3];
  }
  for (; i < n; i++) to[i] = from[i];
}

/** Running totals, which the integrators of one run share. */
export class Counters {
  steps = 0;
  rejected = 0;
  evaluations = 0;
  jacobians = 0;
  factorizations = 0;
}

/** The accuracy asked of each step. Any field may be changed between steps. */
export class Control {
  readonly rtol: Float64Array;
  readonly atol: Float64Array;
  maxStep = Infinity;
  /** The length of the first step, or 0 to have it chosen. */
  firstStep = 0;
  /** A cap on the order of the Adams and BDF methods. */
  maxOrder = Infinity;
  /** Whether every step is to be interpolated. */
  dense = false;
  /** Whether steps are held under the `StepCeiling`. An owner that has surveyed f, and sets `maxStep`, can do without. */
  hasCeiling = true;

  constructor(size: number, rtol: number | Float64Array, atol: number | Float64Array) {
    this.rtol = new Float64Array(size);
    this.atol = new Float64Array(size);
    this.setTolerances(rtol, atol);
  }

  setTolerances(rtol: number | Float64Array, atol: number | Float64Array): void {
    for (let i = 0; i < this.rtol.length; i++) {
      this.rtol[i] = Math.max(typeof rtol === 'number' ? rtol : rtol[i], MIN_RTOL);
      this.atol[i] = Math.max(typeof atol === 'number' ? atol : atol[i], MIN_ATOL);
    }
  }

  /** The error allowed in each component over a step from `from` to `to`; NaN where `to` is not finite. */
  weigh(from: Float64Array, to: Float64Array, weights: Float64Array): void {
    const { rtol, atol } = this;
    for (let i = 0; i < weights.length; i++) {
      const before = Math.abs(from[i]);
      const after = Math.abs(to[i]);
      weights[i] = atol[i] + rtol[i] * (before > after ? before : after) + (after - after);
    }
  }
}

/** What all systems of equations have in common. */
export interface System {
  /** The public function, for messages. */
  readonly where: string;
  readonly size: number;
  readonly counters: Counters;
}

/** y′ = f(t, y), with its calls counted and its results checked. */
export class ExplicitSystem implements System {
  readonly where: string;
  readonly size: number;
  readonly counters: Counters;
  readonly #f: OdeFunction;
  readonly #scratch: Float64Array;

  constructor(where: string, size: number, f: OdeFunction, counters = new Counters()) {
    this.where = where;
    this.size = size;
    this.counters = counters;
    this.#f = f;
    this.#scratch = new Float64Array(size);
  }

  /** out = f(t, y), where the caller has no further use for `y`: the function may change it. */
  consume(t: number, y: Float64Array, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = 0;
    this.counters.evaluations++;
    this.call(t, y, out);
  }

  /** As `consume`, for a caller that has cleared `out` and counted the call, which is cheaper for many at once. */
  call(t: number, y: Float64Array, out: Float64Array): void {
    const f = this.#f;
    const returned = f(t, y, out);
    if (returned !== undefined) takeResult(this.where, 'f', f, 3, returned, out);
  }

  /** out = f(t, y), leaving `y` alone. */
  evaluate(t: number, y: Float64Array, out: Float64Array): void {
    copy(y, this.#scratch);
    this.consume(t, this.#scratch, out);
  }
}

/**
 * Takes the result of a callback whose `out` is its argument number `place`, counted from 1. A returned number is
 * ignored, so `(t, y) => -y[0]`, which cannot have filled `out`, would otherwise pass for zero.
 */
export function takeResult(
  where: string,
  name: string,
  callback: { length: number },
  place: number,
  returned: unknown,
  out: Float64Array,
): void {
  if (typeof returned === 'number' && callback.length > 0 && callback.length < place) {
    throw new ArgumentError(
      `${where}: ${name} must fill its argument number ${place} or return an array, but it returned a number`,
    );
  }
  takeVector(where, name, returned, out);
}
