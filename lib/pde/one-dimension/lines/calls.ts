// What the callbacks of one run share: copies of the coupled unknowns, and the record of where one gave NaN.
import { takeVector } from '../../../core/callback.js';
import { ArgumentError } from '../../../core/errors.js';
import { findNonFinite, isArrayLike } from '../../../core/vector-input.js';

/** Marks an entry that a callback has not set. It is too small to disturb one that adds to it. */
export const UNSET = 1.2345678e-301;

export class Calls {
  readonly where: string;
  t = NaN;
  /** What went wrong in the latest evaluation that failed, and where. */
  fault: string | undefined;
  #isFaultFresh = false;
  readonly #state: Float64Array;
  readonly #v: Float64Array;
  readonly #vt: Float64Array;

  constructor(where: string, coupledCount: number) {
    this.where = where;
    this.#state = new Float64Array(2 * coupledCount);
    this.#v = new Float64Array(coupledCount);
    this.#vt = new Float64Array(coupledCount);
  }

  /** Starts an evaluation. The coupled unknowns are the last entries of y. */
  begin(t: number, y: Float64Array, yp?: Float64Array): void {
    const count = this.#v.length;
    this.t = t;
    this.#isFaultFresh = false;
    for (let k = 0; k < count; k++) {
      this.#state[k] = y[y.length - count + k];
      this.#state[count + k] = yp ? yp[y.length - count + k] : 0;
    }
  }

  /** A fresh copy of the coupled unknowns. */
  get v(): Float64Array {
    return readRange(this.#state, 0, this.#v);
  }

  /** A fresh copy of their rates. */
  get vt(): Float64Array {
    return readRange(this.#state, this.#vt.length, this.#vt);
  }

  /** Moves what the callback `name` returned into `out`, and then checks it. */
  take(name: string, x: number, returned: unknown, out: Float64Array): boolean {
    if (returned !== undefined) takeVector(this.where, name, returned, out);
    return this.check(name, x, out);
  }

  /** Whether `values` are finite. If not, that is recorded; the integrator will try a shorter step. */
  check(name: string, x: number, values: Float64Array): boolean {
    const bad = findNonFinite(values);
    if (bad >= 0) this.report(`${name} gave ${values[bad]} in entry ${bad}`, x);
    return bad < 0;
  }

  report(fault: string, x: number): void {
    if (!this.#isFaultFresh) this.fault = `${fault} at ${Number.isNaN(x) ? '' : `x = ${x}, `}t = ${this.t}`;
    this.#isFaultFresh = true;
  }

  /** How many residuals a callback gives, of at most `room` that it can fill. They must be the first ones. */
  countResiduals(name: string, room: number, call: (out: Float64Array) => unknown): number {
    const out = new Float64Array(room).fill(UNSET);
    const returned = call(out);
    if (returned !== out && isArrayLike(returned)) return returned.length;
    const count = out.findLastIndex((value) => value !== UNSET) + 1;
    const gap = out.indexOf(UNSET);
    if (gap >= 0 && gap < count)
      throw new ArgumentError(`${this.where}: ${name} sets out[${count - 1}] but not out[${gap}]`);
    return count;
  }

  /** Refuses a callback that does not give `count` residuals. */
  checkResiduals(name: string, count: number, call: (out: Float64Array) => unknown): void {
    const found = this.countResiduals(name, count, call);
    if (found !== count)
      throw new ArgumentError(`${this.where}: ${name} must give ${count} residuals, but gives ${found}`);
  }
}

/** Fills `out` from `source`, starting at `start`, and returns it. */
export function readRange(source: Float64Array, start: number, out: Float64Array): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = source[start + i];
  return out;
}

/** The reverse of {@link readRange}. */
export function writeRange(values: Float64Array, target: Float64Array, start: number): void {
  for (let i = 0; i < values.length; i++) target[start + i] = values[i];
}

/** For the few components of one point, a loop is far faster than `fill`. */
export function cleared(values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = 0;
  return values;
}

/** Sets a row-major square matrix of order n to the identity. */
export function setIdentity(matrix: Float64Array, n: number): Float64Array {
  cleared(matrix);
  for (let i = 0; i < n; i++) matrix[i * (n + 1)] = 1;
  return matrix;
}

/** The mean and the slope of y over an interval of length h whose first node starts at index k. */
export function readInterval(y: Float64Array, k: number, h: number, u: Float64Array, ux: Float64Array): void {
  for (let i = 0, c = u.length; i < c; i++) {
    u[i] = (y[k + i] + y[k + c + i]) / 2;
    ux[i] = (y[k + c + i] - y[k + i]) / h;
  }
}

/** `count` separate vectors of one length, so that a callback cannot reach one through another. */
export function scratch(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}
