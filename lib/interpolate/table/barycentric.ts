// Interpolation through all points at once, in barycentric form: the polynomial (Berrut and Trefethen, SIAM Review 46,
// 2004), and the rational blends of local polynomials of Floater and Hormann (Numer. Math. 107, 2007).
import { checkInteger, checkSize } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { findInterval } from '../../core/vector.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { Domain, OUTSIDE_OPTIONS, type Outside, type OutsideOptions } from '../domain.js';
import { Interpolant } from '../interpolant.js';
import { checkWidth } from '../samples.js';
import { fejerRule, integrateSmooth } from './quadrature.js';

const MAX_ORDER = 100;
const HUGE = 2 ** 300;

/**
 * The weights that blend the polynomials of the given degree on ascending nodes; the highest degree gives the one
 * polynomial. They alternate in sign, and the largest is near 1. The products keep a separate exponent.
 */
export function barycentricWeights(x: Float64Array, degree = x.length - 1): Float64Array {
  const n = x.length;
  const unit = n > 1 ? x[n - 1] - x[0] : 1;
  const exponents = new Float64Array(n);
  const sums = x.map((node, k) => {
    const first = Math.max(k - degree, 0);
    let term = 1;
    for (let j = first; j <= first + degree; j++) {
      if (j !== k) term *= unit / Math.abs(node - x[j]);
      if (term > HUGE && term < Infinity) {
        exponents[k] += exponentOf(term);
        term = scaleByPowerOfTwo(term, -exponentOf(term));
      }
    }
    let sum = term;
    for (let i = first; i < k && i + degree + 1 < n; i++) sum += term *= (node - x[i]) / (x[i + degree + 1] - node);
    return sum;
  });
  const largest = sums.reduce((most, sum, k) => Math.max(most, exponents[k] + exponentOf(sum)), -Infinity);
  return sums.map((sum, k) => scaleByPowerOfTwo(k % 2 === 0 ? sum : -sum, exponents[k] - largest));
}

interface Nodes {
  x: Float64Array;
  y: Float64Array;
  weights: Float64Array;
  isPolynomial: boolean;
}

/** The result of {@link polynomialInterpolant} and {@link rationalInterpolant}. A value costs O(n). */
export class BarycentricInterpolant extends Interpolant {
  readonly #nodes: Nodes;
  readonly #order: number;
  /** Taylor coefficients, up to the order of the derivative. */
  readonly #top: Float64Array;
  readonly #bottom: Float64Array;

  /** @internal */
  constructor(nodes: Nodes, outside: Outside, order = 0) {
    super(new Domain(nodes.x[0], nodes.x[nodes.x.length - 1], outside));
    this.#nodes = nodes;
    this.#order = order;
    this.#top = new Float64Array(order + 1);
    this.#bottom = new Float64Array(order + 1);
  }

  /** The derivative of the given order, 1 by default. */
  derivative(order = 1): BarycentricInterpolant {
    checkInteger('derivative', 'order', order, 0, MAX_ORDER - this.#order);
    return new BarycentricInterpolant(this.#nodes, this.range.differentiated(order), this.#order + order);
  }

  /**
   * The integral from `a` to `b`, in O(n²): exact but for rounding for a polynomial, and by adaptive quadrature to
   * about 13 digits for a rational function. Limits beyond the domain follow `outside`.
   */
  integrate(a: number, b: number): number {
    const { x, isPolynomial } = this.#nodes;
    return this.integrateBy(a, b, (from, to) => {
      if (!isPolynomial) return integrateSmooth((at) => this.valueAt(at), x, from, to);
      let sum = 0;
      fejerRule(x.length)(from, to, (at, weight) => (sum += weight * this.valueAt(at)));
      return sum;
    });
  }

  /**
   * @internal With k the nearest node and d = at − x[k], the value is y[k] + d · N / (w[k] + d · D), where N and D are
   * the barycentric sums without k. Nothing in that is singular at the node, so its Taylor series is accurate there.
   */
  protected valueAt(at: number): number {
    const { x, y, weights, isPolynomial } = this.#nodes;
    const order = this.#order;
    if (isPolynomial && order >= x.length) return 0;
    const top = this.#top.fill(0);
    const bottom = this.#bottom.fill(0);
    let k = findInterval(x, at);
    if (x[k + 1] - at < at - x[k]) k++;
    for (let j = 0; j < x.length; j++) {
      if (j === k) continue;
      const gap = at - x[j];
      for (let m = 0, term = weights[j] / gap; m <= order; m++) {
        top[m] += term * (y[j] - y[k]);
        bottom[m] += term;
        if (m < order) term /= -gap;
      }
    }
    for (let m = order; m >= 0; m--) {
      top[m] = (at - x[k]) * top[m] + (m > 0 ? top[m - 1] : 0);
      bottom[m] = (at - x[k]) * bottom[m] + (m > 0 ? bottom[m - 1] : weights[k]);
    }
    if (isPolynomial && (at < this.range.lower || at > this.range.upper)) this.#expandProduct(at, k);
    let factorial = 1;
    for (let m = 0; m <= order; m++) {
      for (let i = 0; i < m; i++) top[m] -= top[i] * bottom[m - i];
      top[m] /= bottom[0];
      factorial *= Math.max(m, 1);
    }
    return order === 0 ? y[k] + top[0] : factorial * top[order];
  }

  /** Beyond the nodes the denominator's sum cancels, but that of a polynomial is also a product, which does not. */
  #expandProduct(at: number, k: number): void {
    const { x, weights } = this.#nodes;
    const bottom = this.#bottom.fill(0);
    bottom[0] = weights[k];
    for (let j = 0; j < x.length; j++) {
      if (j === k) continue;
      for (let m = 0; m < bottom.length; m++) {
        bottom[m] = (bottom[m] * (x[k] - x[j]) - (m > 0 ? bottom[m - 1] : 0)) / (at - x[j]);
      }
    }
  }
}

function build(where: string, xs: unknown, ys: unknown, degree: number, outside: Outside): BarycentricInterpolant {
  const [given, values] = [toFiniteVector(where, 'x', xs), toFiniteVector(where, 'y', ys)];
  if (given.length === 0) throw new ArgumentError(`${where}: x must not be empty`);
  checkLength(where, 'y', values, given.length);
  const order = Array.from(given.keys()).sort((i, j) => given[i] - given[j]);
  const [x, y] = [given, values].map((list) => Float64Array.from(order, (i) => list[i]));
  const repeat = x.findIndex((node, i) => i > 0 && node === x[i - 1]);
  if (repeat > 0) {
    throw new ArgumentError(
      `${where}: x[${order[repeat]}] repeats x[${order[repeat - 1]}] = ${x[repeat]}; abscissae must differ`,
    );
  }
  checkWidth(where, 'x', x);
  const weights = barycentricWeights(x, Math.min(degree, x.length - 1));
  if (!weights.every((weight) => weight !== 0 && Number.isFinite(weight))) {
    throw new LimitError(`${where}: the weights leave the range of a double; use fewer points, or a spline`);
  }
  return new BarycentricInterpolant({ x, y, weights, isPolynomial: degree >= x.length - 1 }, outside);
}

/**
 * The one polynomial through all the points, which may come in any order, built in O(n²). It is stable at any degree
 * on nodes that cluster at the ends as Chebyshev's do. On n even nodes, errors in the data grow as 2ⁿ near the ends.
 *
 * @throws `ArgumentError` for abscissae that repeat or are not finite.
 * @example
 * polynomialInterpolant([0, 1, 3], [0, 1, 9], { outside: 'extrapolate' }).at(4); // 16
 */
export function polynomialInterpolant(x: VectorLike, y: VectorLike, options?: OutsideOptions): BarycentricInterpolant {
  const { outside = 'throw' } = checkOptions('polynomialInterpolant', options, OUTSIDE_OPTIONS);
  return build('polynomialInterpolant', x, y, Infinity, outside);
}

/** The options of {@link rationalInterpolant}. */
export interface RationalInterpolantOptions extends OutsideOptions {
  /** The degree of the polynomials that are blended, or as much as the points allow; 3 by default. */
  degree?: number;
}

const OPTIONS = { ...OUTSIDE_OPTIONS, degree: checkSize } satisfies OptionChecks<RationalInterpolantOptions>;

/**
 * The rational function of Floater and Hormann through all the points, which may come in any order. It has no real
 * pole, is infinitely smooth, and has an error of O(h^(degree + 1)) even on evenly spaced nodes.
 *
 * @throws `ArgumentError` for abscissae that repeat or are not finite.
 * @example
 * const x = Array.from({ length: 41 }, (_, i) => i / 4 - 5);
 * rationalInterpolant(x, x.map((t) => 1 / (1 + t * t))).at(4.9); // 0.03998…, with no oscillation
 */
export function rationalInterpolant(
  x: VectorLike,
  y: VectorLike,
  options?: RationalInterpolantOptions,
): BarycentricInterpolant {
  const { degree = 3, outside = 'throw' } = checkOptions('rationalInterpolant', options, OPTIONS);
  return build('rationalInterpolant', x, y, degree, outside);
}
