// The independent variable of a model: a number for each point, or a row of coordinates.
import { takeNumber } from '../core/callback.js';
import { isNested } from '../interpolate/samples.js';
import { readColumn, readRows } from './weighting.js';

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

  /** Fills `out` with the values of the callback `name` at every point. */
  map<P>(where: string, name: string, f: PointFunction<P>, p: P, out: Float64Array): Float64Array {
    const data = this.#data;
    // Two loops, so that a number need not be boxed to share a variable with a row.
    if (this.#row) for (let i = 0; i < out.length; i++) out[i] = takeNumber(where, name, f(this.at(i), p));
    else for (let i = 0; i < out.length; i++) out[i] = takeNumber(where, name, f(data[i], p));
    return out;
  }
}

export type PointFunction<P> = (x: number | Float64Array, p: P) => unknown;
