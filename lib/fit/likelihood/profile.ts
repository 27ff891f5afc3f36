// The cost minimised over all but one or two parameters: profile errors, scans and contours (MINUIT's MINOS and MNCONT;
// James and Roos, Comput. Phys. Commun. 10, 1975).
import { ConvergenceError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { findRoot } from '../../roots/scalar/find-root.js';
import type { Estimate } from '../result.js';
import { type Cost, type Descent, byName } from './cost.js';

/** The accuracy of a profile's minima, in units of the parameters' widths. */
const CONTROL = { rtol: 1e-6, atol: 1e-4 };

/** A profile this far below the minimum, in units of the error level, shows that it was not the lowest. */
const DEEPER = 1e-3;

/** A profile that has not reached its level after this many widenings of the search never does. */
const MAX_WIDENINGS = 20;

/** Where the profile reaches a level, as a multiple of a direction. */
export interface Crossing {
  distance: number;
  /** Whether a limit came first. */
  isLimited: boolean;
}

export class Profile {
  readonly #cost: Cost;
  readonly #x: Float64Array;
  readonly #value: number;
  readonly #units: Float64Array;
  readonly #covariance: Matrix;

  constructor(cost: Cost, { x, value }: Descent, units: Float64Array, { covariance }: Pick<Estimate, 'covariance'>) {
    this.#cost = cost;
    this.#x = x.slice();
    this.#value = value;
    this.#units = units;
    this.#covariance = covariance.clone();
  }

  /** The standard error of a parameter, or its width if it has none. */
  spread(j: number): number {
    const error = Math.sqrt(this.#covariance.get(j, j));
    return error > 0 && error < Infinity ? error : this.#units[j];
  }

  /** The least cost with the `held` parameters as in `point`. It starts from the best of `point` and the `guesses`. */
  minimize(point: Float64Array, held: readonly number[], guesses: readonly Float64Array[]): Descent {
    const cost = this.#cost;
    const starts = [point, ...guesses].map((guess) =>
      cost.clamp(guess.map((v, j) => (held.includes(j) ? point[j] : v))),
    );
    const values = starts.map((start) => cost.at(start)).map((value) => (Number.isNaN(value) ? Infinity : value));
    const found = cost.minimize(starts[values.indexOf(Math.min(...values))], this.#units, held, CONTROL);
    const fail = (reason: string): never => {
      throw new ConvergenceError(`${cost.where}: ${reason}`, {
        values: byName(cost.parameters.names, found.x),
        cost: found.value,
      });
    };
    if (found.value < this.#value - DEEPER * cost.errorLevel)
      fail('the profile found a lower minimum; fit again from result.values');
    if (found.status === 'limit') fail('the other parameters did not settle along the profile; give them limits');
    return found;
  }

  /** How far the profile over the `held` parameters runs along `direction` before it rises by sigmas² error levels. */
  cross(held: readonly number[], direction: Float64Array, sigmas: number): Crossing {
    const [cost, x] = [this.#cost, this.#x];
    const room = cost.room(
      x,
      direction.map((rate, j) => (held.includes(j) ? rate : 0)),
      1,
    );
    const along = (t: number): Float64Array => x.map((entry, j) => entry + t * direction[j]);
    let last = x;
    // The square root of the rise is nearly linear. Where the cost is undefined, the level counts as passed.
    const excess = (t: number): number => {
      if (t === 0) return -sigmas;
      const found = this.minimize(along(t), held, [x, last]);
      if (Number.isFinite(found.value)) last = found.x;
      const height = Math.sqrt(Math.max(found.value - this.#value, 0) / cost.errorLevel);
      return height < 10 * sigmas ? height - sigmas : 9 * sigmas;
    };
    const known = new Map<number, number>();
    const remembered = (t: number): number => known.get(t) ?? (known.set(t, excess(t)).get(t) as number);
    for (let k = 0, inner = 0, outer = Math.min(1.1 * sigmas, room); k < MAX_WIDENINGS; k++) {
      if (remembered(outer) >= 0) {
        return {
          distance: findRoot(remembered, [inner, outer], { rtol: 1e-6, onFailure: 'return' }).x,
          isLimited: false,
        };
      }
      if (outer === room) return { distance: room, isLimited: true };
      [inner, outer] = [outer, Math.min(outer * (2 + k), room)];
    }
    return { distance: Infinity, isLimited: false };
  }

  /** The move of all parameters that goes with one standard deviation of parameter j. */
  direction(j: number): Float64Array {
    const spread = this.spread(j);
    return this.#covariance.row(j).map((entry, k) => (k === j ? spread : Number.isFinite(entry) ? entry / spread : 0));
  }

  /** Points where the profile over two parameters reaches a level, on rays evenly spaced about their error ellipse. */
  contour(a: number, b: number, sigmas: number, count: number): Matrix {
    const [first, second] = [this.direction(a), this.direction(b)];
    const rho = first[b] / second[b];
    const across = second.map((entry, j) =>
      j === a ? 0 : (entry - rho * first[j]) / Math.sqrt(Math.max(1 - rho * rho, 1e-12)),
    );
    const points = new Matrix(count, 2);
    for (let k = 0; k < count; k++) {
      const angle = (2 * Math.PI * k) / count;
      const ray = first.map((entry, j) => Math.cos(angle) * entry + Math.sin(angle) * across[j]);
      const { distance } = this.cross([a, b], ray, sigmas);
      const point = this.#cost.clamp(this.#x.map((entry, j) => (ray[j] === 0 ? entry : entry + distance * ray[j])));
      points.data.set([point[a], point[b]], 2 * k);
    }
    return points;
  }
}
