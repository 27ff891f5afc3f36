// The independent variable of a model: a number for each point, or a row of coordinates.
import { takeNumber } from '../core/callback.js';
import { isFloat64Array } from '../core/vector-input.js';
import { isNested } from '../interpolate/samples.js';
import { readColumn, readRows } from './weighting.js';

/** The parameters of a model, in order or by name. */
type Parameters = Float64Array | Record<string, number>;

const copyOf = <P extends Parameters>(p: P): P => (isFloat64Array(p) ? p.slice() : { ...p }) as P;

function isIntact(copy: Parameters, p: Parameters): boolean {
  if (!isFloat64Array(p)) return Object.keys(p).every((name) => Object.is(Reflect.get(copy, name), p[name]));
  for (let j = 0; j < p.length; j++) if (!Object.is((copy as Float64Array)[j], p[j])) return false;
  return true;
}

/** Points that are handed to a callback one at a time. */
export class Points {
  readonly count: number;
  readonly #data: Float64Array;
  /** The copy of a row that the callback gets; absent if the points are numbers. */
  readonly #row: Float64Array | undefined;

  constructor(where: string, name: string, given: unknown) {
    if (isNested(given)) {
      const { rows, cols, data } = readRows(where, name, given);
      this.count = rows;
      this.#data = data.slice();
      this.#row = new Float64Array(cols);
    } else {
      this.#data = readColumn(where, name, given);
      this.count = this.#data.length;
    }
  }

  /** The points, if they are numbers. */
  get numbers(): Float64Array | undefined {
    return this.#row ? undefined : this.#data;
  }

  at(i: number): number | Float64Array {
    const row = this.#row;
    if (!row) return this.#data[i];
    for (let k = 0; k < row.length; k++) row[k] = this.#data[i * row.length + k];
    return row;
  }

  /**
   * Fills `out` with the values of the callback `name` at every point. A fresh copy of the parameters for each point is
   * too slow to be the rule, so one is shared, unless the callback proves to write to it.
   */
  map<P extends Parameters>(where: string, name: string, f: PointFunction<P>, p: P, out: Float64Array): Float64Array {
    const shared = copyOf(p);
    // The first point is checked alone, since a later one could undo its change.
    out[0] = takeNumber(where, name, f(this.at(0), shared));
    if (isIntact(shared, p)) this.#mapRest(where, name, f, shared, out);
    if (!isIntact(shared, p)) this.#mapRest(where, name, (x) => f(x, copyOf(p)), p, out);
    return out;
  }

  #mapRest<P>(where: string, name: string, f: PointFunction<P>, p: P, out: Float64Array): void {
    const data = this.#data;
    // Two loops, so that a number need not be boxed to share a variable with a row.
    if (this.#row) for (let i = 1; i < out.length; i++) out[i] = takeNumber(where, name, f(this.at(i), p));
    else for (let i = 1; i < out.length; i++) out[i] = takeNumber(where, name, f(data[i], p));
  }
}

export type PointFunction<P> = (x: number | Float64Array, p: P) => unknown;
