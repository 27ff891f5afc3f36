// The tails of the beta and gamma distributions near the mean, for large parameters, in Temme's uniform variable.
//
// With p = a/(a + b), q = 1 − p and x = p + pq v, the substitution −pq s²/2 = p ln(x/p) + q ln((1 − x)/q) turns the
// density into a multiple of exp(−M s²/2) s/v, where M = ab/(a + b) and v v′ = s (1 + (q − p) v − pq v²). That equation
// gives the Taylor series of s/v, which is integrated term by term. The gamma distribution is the case p = 0.
import { erfcx } from '../error/erf.js';
import { HALF_PI, NEGLIGIBLE } from '../kernel/constants.js';

const MAX_TERMS = 40;
const SMALLEST_SIZE = 25;
/** The series of s/v has a radius of at least 2√π; it is used for s²/2 up to this. */
const WIDEST_EXPONENT = 0.18;

/** The series of v/s, of its square, and of its reciprocal, as far as they have been needed for `knownFraction`. */
const root = new Float64Array(MAX_TERMS).fill(1);
const square = new Float64Array(MAX_TERMS).fill(1);
const reciprocal = new Float64Array(MAX_TERMS).fill(1);
let knownFraction = NaN;
let knownTerms = 1;

function coefficient(n: number, p: number): number {
  if (n < knownTerms) return reciprocal[n];
  square[n] = (2 * ((1 - 2 * p) * root[n - 1] - (n > 1 ? p * (1 - p) * square[n - 2] : 0))) / (n + 2);
  let cross = 0;
  let convolution = 0;
  for (let k = 1; k < n; k++) {
    cross += root[k] * root[n - k];
    convolution += root[k] * reciprocal[n - k];
  }
  root[n] = (square[n] - cross) / 2;
  reciprocal[n] = -convolution - root[n];
  knownTerms = n + 1;
  return reciprocal[n];
}

/** Whether {@link uniformTail} applies, given M and the exponent −M s²/2. */
export function isNearMean(size: number, exponent: number): boolean {
  return size >= SMALLEST_SIZE && -exponent <= WIDEST_EXPONENT * size;
}

/** The tail away from the mean over the density with respect to the log-odds, given p, M and −M s²/2. */
export function uniformTail(p: number, size: number, exponent: number, isUpper: boolean): number {
  if (p !== knownFraction) knownTerms = 1;
  knownFraction = p;
  const depth = Math.abs(exponent);
  const side = isUpper ? 1 : -1;
  const s = side * Math.sqrt((2 * depth) / size);
  // The moments of the Gaussian beyond s, relative to its value there, obey a two-step recurrence.
  const leading = Math.sqrt(HALF_PI / size) * erfcx(Math.sqrt(depth));
  let older = leading;
  let moment = side / size;
  let power = side;
  let previous = coefficient(1, p) * moment;
  let sum = previous;
  for (let n = 2; n < MAX_TERMS; n++) {
    power *= s;
    const next = (power + (n - 1) * older) / size;
    older = moment;
    moment = next;
    const term = coefficient(n, p) * moment;
    sum += term;
    if (Math.abs(term) + Math.abs(previous) < NEGLIGIBLE * leading) break;
    previous = term;
  }
  return leading + sum;
}
