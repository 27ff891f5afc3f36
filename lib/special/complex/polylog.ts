// Polylogarithms and Nielsen's generalisation Sₙ,ₚ. In u = −ln(1 − z) they obey dSₙ,ₚ/du = Sₙ₋₁,ₚ/(eᵘ − 1) with
// S₀,ₚ = uᵖ/p!, which gives a power series of radius 2π. The maps z → 1 − z and z → 1/z bring any z within its reach
// (Kölbig, 1986); their constants are found by matching the two sides at z = ½ and z = −1.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { binomial } from '../gamma/beta.js';
import { factorial } from '../gamma/gamma.js';
import { ZETA_2 } from '../kernel/constants.js';
import { BERNOULLI_TAYLOR, DILOG } from '../zeta/coefficients.js';
import { dilog as realDilog } from '../zeta/dilog.js';
import {
  NOT_A_NUMBER,
  complexPolynomial,
  integerPower,
  isFiniteComplex,
  isLowerHalf,
  log1pOf,
  oneMinus,
} from './support.js';

const SERIES_RADIUS = 2;
const SERIES_TERMS = 48;
const MAX_ORDER = 50;
/** Beyond this n + p, the transformations cancel too much when p > 1. */
const MAX_WEIGHT = 8;

/** Makes a function of (n, p) remember its results. */
function remembered<T>(compute: (n: number, p: number) => T): (n: number, p: number) => T {
  const known: (T | undefined)[] = [];
  return (n, p) => (known[(MAX_ORDER + 2) * p + n] ??= compute(n, p));
}

/** The coefficients of Sₙ,ₚ/uᵖ. */
const seriesOf: (n: number, p: number) => number[] = remembered((n, p) => {
  if (n === 0) return Array.from({ length: SERIES_TERMS }, (_, k) => (k === 0 ? 1 / factorial(p) : 0));
  const lower = seriesOf(n - 1, p);
  return lower.map((coefficient, k) => {
    let sum = k > 0 ? -lower[k - 1] / 2 : 0;
    for (let j = 2; j <= k; j += 2) sum += BERNOULLI_TAYLOR[j / 2 - 1] * lower[k - j];
    return (coefficient + sum) / (k + p);
  });
});

const bySeries = (n: number, p: number, u: Complex): Complex =>
  complexPolynomial(seriesOf(n, p), u).multiply(integerPower(u, p));
const taylorTerm = (x: Complex, k: number): Complex => integerPower(x, k).divide(factorial(k));
const variableOf = (z: Complex): Complex => log1pOf(z.negate()).negate();

/** Σ constant(n − j, p) logʲ/j! for j from `first` to n − 1. */
function constantTerms(
  constant: (n: number, p: number) => number,
  n: number,
  p: number,
  log: Complex,
  first: number,
): Complex {
  let sum = new Complex(0);
  for (let j = n - 1; j >= first; j--) sum = sum.add(taylorTerm(log, j).multiply(constant(n - j, p)));
  return sum;
}

/** Sₙ,ₚ(z) less its constant terms, in terms of the functions at 1 − z, given ln z and u. */
function reflectedPart(n: number, p: number, log: Complex, u: Complex): Complex {
  let sum = taylorTerm(log, n).multiply(taylorTerm(u, p));
  for (let j = 0; j < n; j++) {
    for (let k = 0; k < p; k++) {
      sum = sum.subtract(
        bySeries(p - k, n - j, log.negate())
          .multiply(taylorTerm(log, j))
          .multiply(taylorTerm(u, k)),
      );
    }
  }
  return sum;
}

/** Sₙ,ₚ(1). */
const valueAtOne: (n: number, p: number) => number = remembered((n, p) => {
  const u = new Complex(Math.LN2);
  const log = u.negate();
  return bySeries(n, p, u).re - reflectedPart(n, p, log, u).re - constantTerms(valueAtOne, n, p, log, 1).re;
});

/** Sₙ,ₚ(z) less its constant terms, in terms of the functions at 1/z, given that point and ln(−z). */
function invertedPart(n: number, p: number, inverse: Complex, log: Complex): Complex {
  let sum = taylorTerm(log, n + p).multiply(p % 2 === 0 ? 1 : -1);
  for (let m = 0; m < p; m++) {
    for (let i = 0; i <= m; i++) {
      const weight = ((n + m) % 2 === 0 ? 1 : -1) * binomial(n + i - 1, i);
      sum = sum.add(
        nielsen(n + i, p - m, inverse)
          .multiply(taylorTerm(log, m - i))
          .multiply(weight),
      );
    }
  }
  return sum;
}

const inversionConstant = remembered((n, p) => {
  const z = new Complex(-1);
  return nielsen(n, p, z).re - invertedPart(n, p, z, new Complex(0)).re;
});

function nielsen(n: number, p: number, z: Complex): Complex {
  if (z.equals(1)) return new Complex(valueAtOne(n, p));
  const u = variableOf(z);
  if (u.abs() <= SERIES_RADIUS) return bySeries(n, p, u);
  const log = z.log();
  if (log.abs() <= 1) return reflectedPart(n, p, log, u).add(constantTerms(valueAtOne, n, p, log, 0));
  const logOfNegative = z.negate().log();
  return invertedPart(n, p, z.reciprocal(), logOfNegative).add(
    constantTerms(inversionConstant, n, p, logOfNegative, 0),
  );
}

/**
 * Nielsen's generalised polylogarithm Sₙ,ₚ(z) = (−1)ⁿ⁺ᵖ⁻¹ ∫₀¹ lnⁿ⁻¹(t) lnᵖ(1 − zt)/t dt/((n − 1)! p!), for integers
 * n, p ≥ 1 with n + p ≤ 8. It is cut along the real axis above 1, where the sign of the zero in `im` picks the side: a
 * plain number is on the upper one. The relative error is about 10⁻¹⁴ at worst for n + p ≤ 5, and grows with p.
 *
 * @example
 * nielsenPolylog(1, 2, 1).re; // ζ(3)
 */
export function nielsenPolylog(n: number, p: number, z: number | ComplexLike): Complex {
  const w = toComplex('nielsenPolylog', 'z', z);
  const areOrders = Number.isInteger(n) && Number.isInteger(p) && n >= 1 && p >= 1 && n + p <= MAX_WEIGHT;
  return areOrders && isFiniteComplex(w) ? nielsen(n, p, w) : NOT_A_NUMBER;
}

/**
 * The polylogarithm Liₙ(z) = Σ zᵏ/kⁿ for an integer 0 ≤ n ≤ 50, with the cut of {@link nielsenPolylog}. Good to a few
 * units in the last place, rising to about twenty at high orders.
 *
 * @example
 * polylog(3, { re: 0, im: 1 }); // -0.1127 + 0.9689i
 */
export function polylog(n: number, z: number | ComplexLike): Complex {
  const w = toComplex('polylog', 'z', z);
  if (!(Number.isInteger(n) && n >= 0 && n <= MAX_ORDER && isFiniteComplex(w))) return NOT_A_NUMBER;
  if (n === 0) return w.equals(1) ? new Complex(Infinity) : w.divide(oneMinus(w));
  return n === 1 ? variableOf(w) : n === 2 ? dilog(w) : nielsen(n - 1, 1, w);
}

/** Li₂(1 − e⁻ᵘ) for |u| ≤ π/3. */
function dilogSeries(u: Complex): Complex {
  const square = u.multiply(u);
  return complexPolynomial(DILOG, square).multiply(u).subtract(0.25).multiply(square).add(u);
}

/**
 * The dilogarithm Li₂(z), with the cut of {@link nielsenPolylog}, to a few units in the last place.
 *
 * @example
 * dilog(2); // π²/4 + iπ ln 2
 */
export function dilog(z: number | ComplexLike): Complex {
  const w = toComplex('dilog', 'z', z);
  if (w.im === 0)
    return new Complex(realDilog(w.re), w.re > 1 ? (isLowerHalf(w) ? -Math.PI : Math.PI) * Math.log(w.re) : w.im);
  if (w.re <= 0.5 && w.abs() <= 1) return dilogSeries(variableOf(w));
  if (oneMinus(w).abs() <= 1) {
    const log = w.log();
    return log.multiply(variableOf(w)).add(ZETA_2).subtract(dilogSeries(log.negate()));
  }
  const log = w.negate().log();
  return log
    .multiply(log)
    .divide(-2)
    .subtract(ZETA_2)
    .subtract(dilogSeries(variableOf(w.reciprocal())));
}
