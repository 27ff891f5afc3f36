// Lagrange interpolation on the few nodes around a point, along each axis of a table.
import { integerIn } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { findInterval } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { Domain, type Outside } from '../domain.js';
import { readAxes, readValues } from '../grid/table.js';
import {
  type Axis,
  GRID_OUTSIDE_OPTIONS,
  GridFunction,
  type GridOutsideOptions,
  perAxis,
  spread,
} from '../grid/tensor-product.js';
import { isNested, readSites } from '../samples.js';
import { MAX_DEGREE } from '../spline/spline.js';
import { fejerRule, forEachPiece } from './quadrature.js';

class StencilAxis implements Axis {
  readonly range: Domain;
  readonly size: number;
  readonly width: number;
  readonly #nodes: Float64Array;
  readonly #degree: number;
  /** The order of the derivative that this axis stands for. */
  readonly #order: number;
  readonly #taylor: Float64Array;

  constructor(nodes: Float64Array, degree: number, outside: Outside, order = 0) {
    this.size = nodes.length;
    this.range = new Domain(nodes[0], nodes[this.size - 1], outside);
    this.width = Math.min(degree + 2 - (degree % 2), this.size);
    this.#nodes = nodes;
    this.#degree = degree;
    this.#order = order;
    this.#taylor = new Float64Array(degree + 1);
  }

  differentiated(order: number): StencilAxis {
    return new StencilAxis(this.#nodes, this.#degree, this.range.differentiated(order), this.#order + order);
  }

  /** An even degree has no stencil that is centred on an interval, so it takes the mean of the two nearest. */
  fill(x: number, order: number, weights: Float64Array): number {
    const degree = this.#degree;
    const interval = findInterval(this.#nodes, x);
    const last = this.size - degree - 1;
    const left = Math.min(Math.max(interval - (degree >> 1), 0), last);
    const right = Math.min(Math.max(interval - ((degree - 1) >> 1), 0), last);
    const start = Math.min(left, this.size - this.width);
    weights.fill(0);
    if (this.#order + order > degree) return start;
    for (let first = left; first <= right; first++) {
      for (let j = first; j <= first + degree; j++) {
        weights[j - start] += this.#cardinal(first, j, x, this.#order + order) / (right - left + 1);
      }
    }
    return start;
  }

  /** Gives `add` the shares of the entries in the integral from `a` to `b` > `a`. */
  visitIntegrals(a: number, b: number, add: (j: number, area: number) => void): void {
    const [rule, values] = [fejerRule(this.#degree + 1), new Float64Array(this.width)];
    forEachPiece(this.#nodes, a, b, (from, to) =>
      rule(from, to, (x, weight) => {
        const first = this.fill(x, 0, values);
        values.forEach((value, r) => add(first + r, weight * value));
      }),
    );
  }

  /** A derivative at `x` of the polynomial on the nodes from `first` on that is 1 at node `j` and 0 at the others. */
  #cardinal(first: number, j: number, x: number, order: number): number {
    const nodes = this.#nodes;
    const derivatives = this.#taylor;
    derivatives[0] = 1;
    for (let k = 1; k <= order; k++) derivatives[k] = 0;
    for (let m = first; m <= first + this.#degree; m++) {
      if (m === j) continue;
      const gap = nodes[j] - nodes[m];
      const factor = (x - nodes[m]) / gap;
      for (let k = order; k > 0; k--) derivatives[k] = derivatives[k] * factor + (k * derivatives[k - 1]) / gap;
      derivatives[0] *= factor;
    }
    return derivatives[order];
  }
}

/** The result of {@link localInterpolant}. */
export class LocalInterpolant extends GridFunction {
  readonly #axes: readonly StencilAxis[];
  readonly #values: Float64Array;

  /** @internal */
  constructor(axes: readonly StencilAxis[], values: Float64Array) {
    super(axes, values);
    this.#axes = axes;
    this.#values = values;
  }

  /** The partial derivative of order `orders[k]` along each axis k. It jumps at the nodes. */
  derivative(orders: ArrayLike<number> | number = 1): LocalInterpolant {
    const counts = this.readOrders(orders);
    const axes = this.#axes.map((axis, k) => axis.differentiated(counts[k]));
    return new LocalInterpolant(axes, this.#values);
  }

  /** The integral over the box with these corners, exact but for rounding. Limits beyond the domain follow `outside`. */
  integrate(lower: VectorLike | number, upper: VectorLike | number): number {
    return this.integrateBy(lower, upper, (k, a, b, add) => this.#axes[k].visitIntegrals(a, b, add));
  }
}

/** The options of {@link localInterpolant}. */
export interface LocalInterpolantOptions extends GridOutsideOptions {
  /** The degree on all axes or on each, from 1 to 50. By default 3, or as much as an axis allows. */
  degree?: number | ArrayLike<number>;
}

const OPTIONS = {
  ...GRID_OUTSIDE_OPTIONS,
  degree: perAxis(integerIn(1, MAX_DEGREE)),
} satisfies OptionChecks<LocalInterpolantOptions>;

/**
 * Interpolates a table by the polynomial through the nodes around each point, so a wrong entry spoils only its
 * neighbourhood. The result is continuous, and its error is O(h^(degree + 1)). `axes` is one vector of abscissae, or a
 * list of them, each ascending or descending; `values` has the last axis fastest.
 *
 * @throws `ArgumentError` for nodes that are too few, repeat, are out of order or are not finite.
 * @example
 * localInterpolant([0, 1, 2, 3, 4], [0, 1, 4, 9, 16], { degree: 2 }).at(2.5); // 6.25
 */
export function localInterpolant(
  axes: VectorLike | readonly VectorLike[],
  values: VectorLike | MatrixLike,
  options?: LocalInterpolantOptions,
): LocalInterpolant {
  const where = 'localInterpolant';
  const { degree, outside = 'throw' } = checkOptions(where, options, OPTIONS);
  const sites = isNested(axes) ? readAxes(where, axes, 2) : [readSites(where, 'axes', axes, 2)];
  const degrees = spread(where, 'degree', degree ?? sites.map(({ x }) => Math.min(3, x.length - 1)), sites.length);
  const rules = spread(where, 'outside', outside, sites.length);
  const stencils = sites.map(({ x }, k) => {
    if (x.length <= degrees[k]) {
      throw new ArgumentError(`${where}: axis ${k} needs over ${degrees[k]} points for that degree, got ${x.length}`);
    }
    return new StencilAxis(x, degrees[k], rules[k]);
  });
  return new LocalInterpolant(stencils, readValues(where, values, sites));
}
