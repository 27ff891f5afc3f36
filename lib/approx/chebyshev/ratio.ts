// Ratios of Chebyshev series, and the linear Chebyshev–Padé approximation (Maehly, J. ACM 7, 1960).
import { checkInteger, invalid } from '../../core/check.js';
import { ArgumentError, ConvergenceError } from '../../core/errors.js';
import { checkStored } from '../../core/json.js';
import { Matrix } from '../../core/matrix.js';
import { dot } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { Domain } from '../../interpolate/domain.js';
import { Interpolant } from '../../interpolate/interpolant.js';
import { lstsq } from '../../linalg/lstsq.js';
import { MAX_RATIONAL_DEGREE } from '../pade.js';
import { Rational } from '../rational.js';
import { clenshaw } from '../sums.js';
import { ChebyshevSeries, type ChebyshevSeriesJson } from './series.js';
import { type Interval, sumOfSizes, toUnit } from './transform.js';

/** The JSON form of a {@link ChebyshevRational}. */
export interface ChebyshevRationalJson {
  format: 'householder.ChebyshevRational';
  version: 1;
  numerator: ChebyshevSeriesJson;
  denominator: ChebyshevSeriesJson;
}

function checkSeries(where: string, name: string, value: unknown): ChebyshevSeries {
  if (!(value instanceof ChebyshevSeries)) throw invalid(where, name, 'a ChebyshevSeries', value);
  return value;
}

/**
 * The ratio of two Chebyshev series on one interval. Beyond it, the ratio follows the numerator's `outside`.
 *
 * @example
 * new ChebyshevRational(new ChebyshevSeries([1]), new ChebyshevSeries([2, 1])).at(0.5); // 0.4
 */
export class ChebyshevRational extends Interpolant {
  readonly numerator: ChebyshevSeries;
  readonly denominator: ChebyshevSeries;
  readonly #interval: Interval;

  /** Throws `ArgumentError` if the intervals differ, or the denominator is zero. */
  constructor(numerator: ChebyshevSeries, denominator: ChebyshevSeries) {
    const where = 'ChebyshevRational';
    const { domain, outside } = checkSeries(where, 'numerator', numerator);
    if (checkSeries(where, 'denominator', denominator).domain.some((end, i) => end !== domain[i])) {
      throw new ArgumentError(
        `${where}: the intervals differ: [${domain.join(', ')}] and [${denominator.domain.join(', ')}]`,
      );
    }
    if (denominator.coefficients.every((c) => c === 0))
      throw new ArgumentError(`${where}: denominator must not be zero`);
    super(new Domain(...domain, outside));
    this.numerator = numerator;
    this.denominator = denominator;
    this.#interval = domain;
  }

  /** Reads the JSON form. */
  static from(json: ChebyshevRationalJson): ChebyshevRational {
    checkStored('ChebyshevRational.from', json, 'householder.ChebyshevRational', 1);
    return new ChebyshevRational(ChebyshevSeries.from(json.numerator), ChebyshevSeries.from(json.denominator));
  }

  /** The same function in powers of x, scaled so that the denominator's lowest term has the coefficient 1. */
  toRational(): Rational {
    const [p, q] = [this.numerator.toPowers(), this.denominator.toPowers()];
    const unit = q.find((value) => value !== 0) ?? 1;
    const scale = (value: number): number => value / unit;
    return new Rational(p.map(scale), q.map(scale));
  }

  toJSON(): ChebyshevRationalJson {
    const [numerator, denominator] = [this.numerator.toJSON(), this.denominator.toJSON()];
    return { format: 'householder.ChebyshevRational', version: 1, numerator, denominator };
  }

  /** @internal */
  protected valueAt(x: number): number {
    const t = toUnit(this.#interval, x);
    return clenshaw(this.numerator.coefficients, t) / clenshaw(this.denominator.coefficients, t);
  }
}

/**
 * The ratio P/Q of Chebyshev series of degrees `m` and `n` for which f · Q − P starts at the term of degree m + n + 1.
 * It is nearly the minimax rational. It uses the first m + 2n + 1 coefficients of f, and takes missing ones as zero.
 * Plain coefficients stand for a series on [−1, 1].
 *
 * @throws `ConvergenceError`, with the ratio as its result, if that has a pole in the interval or does not exist.
 * @example
 * chebyshevPade(chebyshev(Math.exp, [-1, 1]).approximant, 2, 2).at(1); // 2.718…
 */
export function chebyshevPade(series: ChebyshevSeries | VectorLike, m: number, n: number): ChebyshevRational {
  const where = 'chebyshevPade';
  const { coefficients: c, domain, outside } = series instanceof ChebyshevSeries ? series : new ChebyshevSeries(series);
  checkInteger(where, 'm', m, 0, MAX_RATIONAL_DEGREE);
  checkInteger(where, 'n', n, 0, MAX_RATIONAL_DEGREE);
  const doubled = (k: number): number => (k === 0 ? 2 * c[0] : (c[k] ?? 0));
  // Entry (i, j) is coefficient i of f · Tⱼ.
  const products = Matrix.fromFunction(
    m + n + 1,
    n + 1,
    (i, j) => (doubled(i + j) + doubled(Math.abs(i - j))) / (i === 0 ? 4 : 2),
  );
  const q = new Float64Array(n + 1).fill(1);
  let isSolved = true;
  if (n > 0) {
    const right = products.block(m + 1, 0, n, 1).scale(-1).data;
    const { x, residualNorm, rank } = lstsq(products.block(m + 1, 1, n, n), right);
    q.set(x, 1);
    isSolved = rank === n || residualNorm <= 1e-12 * sumOfSizes(c);
  }
  const p = Float64Array.from({ length: m + 1 }, (_, i) => dot(products.row(i), q));
  const ratio = new ChebyshevRational(
    new ChebyshevSeries(p, domain, { outside }),
    new ChebyshevSeries(q, domain, { outside }),
  );
  const poles = ratio.denominator.roots();
  if (isSolved && poles.length === 0) return ratio;
  const fault = isSolved ? `has a pole at ${poles[0]}` : 'does not exist';
  throw new ConvergenceError(`${where}: the approximation of degrees ${m} and ${n} ${fault}; try other degrees`, ratio);
}
