// A complex polynomial and its derivative by Horner's rule, rescaled on the way so that no degree can overflow. The
// compensated form carries the rounding errors along, which doubles the precision (Graillat and Ménissier-Morain,
// Information and Computation 216 (2012) 57-71).
import { Complex, hypot } from '../../core/complex.js';
import { productError, sumError } from '../../core/error-free.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { maxAbs } from '../../core/vector.js';

/** The largest coefficient is brought to this power of two, which leaves the most room for small ones. */
const TOP_EXPONENT = 800;

/** Error-free products need their factors below 2⁹⁹⁶. */
const CEILING = 2 ** 940;

/** The places in the state of the value, the derivative, and after each, its accumulated rounding error. */
const VALUE = 0;
const SLOPE = 4;

export class Evaluator {
  readonly degree: number;
  /** Ascending and interleaved, times a power of two. */
  readonly coefficients: Float64Array;
  /** |p(z)| at the last z, and a bound on its rounding error, both over 2^exponent. */
  size = 0.5;
  noise = 0.5;
  exponent = 0;
  readonly #moduli: Float64Array;
  readonly #state = new Float64Array(8);

  constructor(coefficients: Float64Array) {
    const shift = TOP_EXPONENT - exponentOf(maxAbs(coefficients));
    const scaled = coefficients.map((part) => scaleByPowerOfTwo(part, shift));
    this.degree = coefficients.length / 2 - 1;
    this.coefficients = scaled;
    this.#moduli = Float64Array.from({ length: this.degree + 1 }, (_, k) => hypot(scaled[2 * k], scaled[2 * k + 1]));
  }

  /** Whether the last value could be zero but for rounding. */
  get vanishes(): boolean {
    return this.size <= this.noise;
  }

  /** Newton's correction p / p′ at the last z. */
  get correction(): Complex {
    const s = this.#state;
    return new Complex(s[0] + s[2], s[1] + s[3]).divide(new Complex(s[4] + s[6], s[5] + s[7]));
  }

  /** p′, up to a constant factor. */
  derivative(): Evaluator {
    return new Evaluator(this.coefficients.subarray(2).map((part, k) => part * ((k >> 1) + 1)));
  }

  logModulus(k: number): number {
    return Math.log(this.#moduli[k]);
  }

  evaluate(re: number, im: number, isCompensated: boolean): this {
    const { coefficients, degree } = this;
    const state = this.#state.fill(0);
    const radius = hypot(re, im);
    let terms = 0;
    let scale = 1;
    this.exponent = 0;
    for (let k = degree; k >= 0; k--) {
      if (terms * radius > CEILING) {
        const shift = exponentOf(terms);
        for (let i = 0; i < state.length; i++) state[i] = scaleByPowerOfTwo(state[i], -shift);
        terms = scaleByPowerOfTwo(terms, -shift);
        scale = scaleByPowerOfTwo(scale, -shift);
        this.exponent += shift;
      }
      terms = terms * radius + scale * this.#moduli[k];
      if (isCompensated) {
        compensatedStep(state, SLOPE, re, im, state[0], state[1]);
        state[SLOPE + 2] += state[VALUE + 2];
        state[SLOPE + 3] += state[VALUE + 3];
        compensatedStep(state, VALUE, re, im, scale * coefficients[2 * k], scale * coefficients[2 * k + 1]);
      } else {
        plainStep(state, SLOPE, re, im, state[0], state[1]);
        plainStep(state, VALUE, re, im, scale * coefficients[2 * k], scale * coefficients[2 * k + 1]);
      }
    }
    const growth = (2 * degree + 1) * EPSILON;
    this.size = hypot(state[0] + state[2], state[1] + state[3]);
    this.noise = (isCompensated ? 4 * growth * growth : growth) * terms;
    return this;
  }
}

/** w ← w · z + c, where w is at `at` in the state. */
function plainStep(state: Float64Array, at: number, re: number, im: number, cRe: number, cIm: number): void {
  const a = state[at];
  const b = state[at + 1];
  state[at] = a * re - b * im + cRe;
  state[at + 1] = a * im + b * re + cIm;
}

function compensatedStep(state: Float64Array, at: number, re: number, im: number, cRe: number, cIm: number): void {
  const a = state[at];
  const b = state[at + 1];
  const real = a * re - b * im;
  const imaginary = a * im + b * re;
  state[at] = real + cRe;
  state[at + 1] = imaginary + cIm;
  const lostRe = productError(a, re, a * re) - productError(b, im, b * im) + sumError(a * re, -b * im, real);
  const lostIm = productError(a, im, a * im) + productError(b, re, b * re) + sumError(a * im, b * re, imaginary);
  plainStep(
    state,
    at + 2,
    re,
    im,
    lostRe + sumError(real, cRe, state[at]),
    lostIm + sumError(imaginary, cIm, state[at + 1]),
  );
}
