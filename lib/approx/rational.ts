// A real rational function in powers of x.
import { invalid } from '../core/check.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../core/json.js';
import { type VectorLike, copyFiniteVector, outputVector, toVector } from '../core/vector-input.js';
import { quotientAt, trimmed } from './polynomial.js';

/** The JSON form of a {@link Rational}. */
export interface RationalJson {
  format: 'householder.Rational';
  version: 1;
  numerator: JsonNumber[];
  denominator: JsonNumber[];
}

/** `f` at each of `xs`, in `out` if it is given, which may overlap them. */
function mapInto(f: (x: number) => number, xs: unknown, out: unknown): Float64Array {
  const values = toVector('evaluate', 'xs', xs).map(f);
  if (out === undefined) return values;
  const result = outputVector('evaluate', out, values.length);
  result.set(values);
  return result;
}

/**
 * The ratio of two real polynomials. `rationalAt` and `rationalDerivatives` take its coefficients, for complex points
 * and for derivatives.
 *
 * @example
 * new Rational([1, 1], [1, -1]).at(0.5); // 3
 */
export class Rational {
  /** In ascending powers. Do not change them. */
  readonly numerator: Float64Array;
  /** In ascending powers. Do not change them. */
  readonly denominator: Float64Array;

  /** Copies the coefficients. Throws `ArgumentError` if one is not finite, or the denominator is zero. */
  constructor(numerator: VectorLike, denominator: VectorLike) {
    this.numerator = copyFiniteVector('Rational', 'numerator', numerator);
    this.denominator = copyFiniteVector('Rational', 'denominator', denominator);
    if (trimmed(this.denominator).length === 0)
      throw invalid('Rational', 'denominator', 'other than zero', denominator);
  }

  /** Reads the JSON form. */
  static from(json: RationalJson): Rational {
    const where = 'Rational.from';
    const { numerator, denominator } = checkStored(where, json, 'householder.Rational', 1);
    return new Rational(decodeNumbers(where, 'numerator', numerator), decodeNumbers(where, 'denominator', denominator));
  }

  /** The value at `x`; infinite at a pole. */
  at(x: number): number {
    if (typeof x !== 'number') throw invalid('at', 'x', 'a number', x);
    return quotientAt(this.numerator, this.denominator, x);
  }

  /** The values at `xs`. */
  evaluate(xs: VectorLike, out?: Float64Array): Float64Array {
    return mapInto((x) => this.at(x), xs, out);
  }

  toJSON(): RationalJson {
    const [numerator, denominator] = [this.numerator, this.denominator].map(encodeNumbers);
    return { format: 'householder.Rational', version: 1, numerator, denominator };
  }
}
