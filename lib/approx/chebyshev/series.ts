// Chebyshev series on an interval, with their calculus (Trefethen, Approximation Theory and Approximation Practice).
import { checkFinite, checkNonNegative, checkSize, invalid } from '../../core/check.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, copyFiniteVector } from '../../core/vector-input.js';
import { Domain, OUTSIDE_OPTIONS, type Outside, type OutsideOptions, checkOutside } from '../../interpolate/domain.js';
import { Spline, checkRepresentable } from '../../interpolate/spline/spline.js';
import { clenshaw } from '../sums.js';
import { unitRoots } from './roots.js';
import {
  type Interval,
  UNIT_INTERVAL,
  checkInterval,
  differentiate,
  fromUnit,
  toCoefficients,
  toUnit,
} from './transform.js';

/** The JSON form of a {@link ChebyshevSeries}. */
export interface ChebyshevSeriesJson {
  format: 'householder.ChebyshevSeries';
  version: 1;
  coefficients: JsonNumber[];
  interval: [number, number];
  outside: Outside;
}

/** The options of {@link ChebyshevSeries.truncate}. With both, the shorter series results. */
export interface TruncateOptions {
  /** The highest degree to keep. */
  degree?: number;
  /** Terms are dropped from the end while the sum of their sizes, which bounds the change, is at most this. */
  atol?: number;
}

const TRUNCATE_OPTIONS = { degree: checkSize, atol: checkNonNegative } satisfies OptionChecks<TruncateOptions>;

function readTerms(where: string, name: string, value: unknown): Float64Array {
  const terms = copyFiniteVector(where, name, value);
  if (terms.length === 0) throw invalid(where, name, 'one or more numbers', value);
  return terms;
}

/**
 * The polynomial Σ coefficients[k] · Tₖ(t), where t runs from −1 to 1 over the interval; the first term is not halved.
 * It has the interface of a spline with one piece.
 *
 * @example
 * const series = new ChebyshevSeries([0, 0, 1]);
 * series.toPowers(); // Float64Array [-1, 0, 2]
 */
export class ChebyshevSeries extends Spline {
  /** Do not change them. */
  readonly coefficients: Float64Array;
  readonly degree: number;
  readonly #interval: Interval;

  /** Copies the coefficients. The interval is [−1, 1] by default. Throws `ArgumentError` unless all is finite. */
  constructor(coefficients: VectorLike, interval: VectorLike = UNIT_INTERVAL, options?: OutsideOptions) {
    const where = 'ChebyshevSeries';
    const range = checkInterval(where, 'interval', interval);
    super(new Domain(...range, checkOptions(where, options, OUTSIDE_OPTIONS).outside ?? 'throw'));
    this.coefficients = readTerms(where, 'coefficients', coefficients);
    this.degree = this.coefficients.length - 1;
    this.#interval = range;
  }

  /** Reads the JSON form. */
  static from(json: ChebyshevSeriesJson): ChebyshevSeries {
    const where = 'ChebyshevSeries.from';
    const { coefficients, interval, outside } = checkStored(where, json, 'householder.ChebyshevSeries', 1);
    return new ChebyshevSeries(
      decodeNumbers(where, 'coefficients', coefficients),
      checkInterval(where, 'interval', interval),
      { outside: checkOutside(where, 'outside', outside) },
    );
  }

  /** The polynomial through values at `chebyshevPoints(values.length, interval)`, in O(n log n). */
  static fromValues(values: VectorLike, interval?: VectorLike, options?: OutsideOptions): ChebyshevSeries {
    const where = 'ChebyshevSeries.fromValues';
    return new ChebyshevSeries(
      checkRepresentable(where, toCoefficients(readTerms(where, 'values', values))),
      interval,
      options,
    );
  }

  /** The series of the polynomial Σ powers[k] · xᵏ, in O(n²). */
  static fromPowers(
    powers: VectorLike,
    interval: VectorLike = UNIT_INTERVAL,
    options?: OutsideOptions,
  ): ChebyshevSeries {
    const where = 'ChebyshevSeries.fromPowers';
    const a = readTerms(where, 'powers', powers);
    const [lower, upper] = checkInterval(where, 'interval', interval);
    const half = (upper - lower) / 2;
    // Horner's rule, in which t · Tₖ = (Tₖ₋₁ + Tₖ₊₁) / 2.
    const c = a.reduceRight(
      (sum, power) => {
        const timesT = (k: number): number => ((sum[k - 1] ?? 0) * (k === 1 ? 2 : 1) + (sum[k + 1] ?? 0)) / 2;
        return checkRepresentable(
          where,
          sum.map((value, k) => (lower + half) * value + half * timesT(k) + (k === 0 ? power : 0)),
        );
      },
      new Float64Array(a.length) as Float64Array,
    );
    return new ChebyshevSeries(c, interval, options);
  }

  /** The coefficients in ascending powers of x. They cancel badly at high degree, or on an interval far from 0. */
  toPowers(): Float64Array {
    const c = this.coefficients;
    const [lower, upper] = this.#interval;
    const [shift, slope] = [-(lower + upper) / (upper - lower), 2 / (upper - lower)];
    let [b, previous]: Float64Array[] = [new Float64Array(c.length), new Float64Array(c.length)];
    for (let k = this.degree; k >= 0; k--) {
      const factor = k > 0 ? 2 : 1;
      const next = b.map((value, j) => factor * (shift * value + (j > 0 ? slope * b[j - 1] : 0)) - previous[j]);
      next[0] += c[k];
      [b, previous] = [checkRepresentable('toPowers', next), b];
    }
    return b.map((value) => value + 0);
  }

  /** A shorter series: economisation. */
  truncate(options: TruncateOptions): ChebyshevSeries {
    const { degree = Infinity, atol = 0 } = checkOptions('truncate', options, TRUNCATE_OPTIONS);
    const c = this.coefficients;
    let last = this.degree;
    for (let tail = Math.abs(c[last]); last > 0 && tail <= atol;) tail += Math.abs(c[--last]);
    return new ChebyshevSeries(c.subarray(0, Math.min(last, degree) + 1), this.#interval, { outside: this.outside });
  }

  derivative(order = 1): ChebyshevSeries {
    const [lower, upper] = this.#interval;
    let c = this.coefficients;
    for (let k = Math.min(checkSize('derivative', 'order', order), c.length); k > 0; k--) {
      c = checkRepresentable(
        'derivative',
        differentiate(c).map((value) => (2 * value) / (upper - lower)),
      );
    }
    return new ChebyshevSeries(c, this.#interval, { outside: this.range.differentiated(order) });
  }

  antiderivative(): ChebyshevSeries {
    return new ChebyshevSeries(this.#integrated(), this.#interval, { outside: this.range.integrated() });
  }

  /**
   * The distinct points of the interval where the series equals `level` to within its rounding, ascending. A constant
   * has none. A stretch that is lost in rounding, such as the far tail of a Gaussian, may count as a root.
   */
  roots(level = 0): Float64Array {
    const c = this.coefficients.with(0, this.coefficients[0] - checkFinite('roots', 'level', level));
    return Float64Array.from(unitRoots(c, Math.abs(level)), (t) => fromUnit(this.#interval, t));
  }

  toJSON(): ChebyshevSeriesJson {
    const { outside, domain: interval } = this;
    return {
      format: 'householder.ChebyshevSeries',
      version: 1,
      coefficients: encodeNumbers(this.coefficients),
      interval,
      outside,
    };
  }

  /** @internal */
  protected valueAt(x: number): number {
    return clenshaw(this.coefficients, toUnit(this.#interval, x));
  }

  /** @internal Clenshaw's recurrence for the divided difference of the antiderivative, which does not cancel. */
  protected integralOver(a: number, b: number): number {
    const c = this.#integrated();
    const [s, t] = [toUnit(this.#interval, a), toUnit(this.#interval, b)];
    let [value, olderValue, difference, olderDifference] = [0, 0, 0, 0];
    for (let k = c.length - 1; k >= 0; k--) {
      const factor = k > 0 ? 2 : 1;
      const nextDifference = factor * (value + t * difference) - olderDifference;
      const nextValue = c[k] + factor * s * value - olderValue;
      olderDifference = difference;
      difference = nextDifference;
      olderValue = value;
      value = nextValue;
    }
    return 2 * ((b - a) / (this.#interval[1] - this.#interval[0])) * difference;
  }

  #integrated(): Float64Array {
    const c = this.coefficients;
    const half = (this.#interval[1] - this.#interval[0]) / 2;
    const integral = new Float64Array(c.length + 1);
    for (let k = c.length; k > 0; k--) {
      integral[k] = half * (((k === 1 ? 2 : 1) * c[k - 1] - (k + 1 < c.length ? c[k + 1] : 0)) / (2 * k));
      integral[0] += k % 2 === 0 ? -integral[k] : integral[k];
    }
    return checkRepresentable('antiderivative', integral);
  }
}
