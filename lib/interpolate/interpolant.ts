// What every interpolant in one variable shares: evaluation at one point or many, under its rule for the outside.
import { checkFinite, invalid } from '../core/check.js';
import { overlaps } from '../core/memory.js';
import { type VectorLike, outputVector, toVector } from '../core/vector-input.js';
import type { Domain, Outside } from './domain.js';

/** A function of one variable that is made from data. It never changes once made. */
export abstract class Interpolant {
  /** @internal */
  protected readonly range: Domain;

  /** @internal */
  protected constructor(range: Domain) {
    this.range = range;
  }

  /** The least and greatest abscissae. */
  get domain(): [number, number] {
    return [this.range.lower, this.range.upper];
  }

  /** What it does beyond its domain. */
  get outside(): Outside {
    return this.range.outside;
  }

  /** The value at `x`. NaN gives NaN. */
  at(x: number): number {
    if (typeof x !== 'number') throw invalid('at', 'x', 'a number', x);
    const place = this.range.place('at', x);
    return Number.isNaN(place) ? this.range.filler(x) : this.valueAt(place);
  }

  /** The values at `xs`, which may come in any order. `out` may be `xs` itself. */
  evaluate(xs: VectorLike, out?: Float64Array): Float64Array {
    const points = toVector('evaluate', 'xs', xs);
    const values = outputVector('evaluate', out, points.length);
    const isShifted = out !== undefined && out !== points && overlaps(points, values);
    this.fill(isShifted ? points.slice() : points, values);
    return values;
  }

  /** @internal */
  protected fill(points: Float64Array, values: Float64Array): void {
    const { range } = this;
    for (let i = 0; i < points.length; i++) {
      const place = range.place('evaluate', points[i]);
      values[i] = Number.isNaN(place) ? range.filler(points[i]) : this.valueAt(place);
    }
  }

  /** @internal The integral under the rule for the outside, given that over an ascending interval. */
  protected integrateBy(a: number, b: number, over: (from: number, to: number) => number): number {
    const where = 'integrate';
    let sum = 0;
    const isDefined = this.range.cover(where, checkFinite(where, 'a', a), checkFinite(where, 'b', b), {
      interval: (from, to, weight) => (sum += weight * over(from, to)),
      point: (x, weight) => (sum += weight * this.valueAt(x)),
    });
    return isDefined ? sum : NaN;
  }

  /** @internal The value at any finite point, with the end pieces continued. */
  protected abstract valueAt(x: number): number;
}
