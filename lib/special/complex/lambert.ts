// Every branch of Lambert's W, by Halley's iteration from a start in the right sheet (Corless and others, 1996).
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { INVERSE_E, LAMBERT_NEAR_BRANCH } from '../elementary/coefficients.js';
import { lambertWMinusOne, lambertW as realLambertW } from '../elementary/lambert.js';
import { TWO_PI } from '../kernel/constants.js';
import { NOT_A_NUMBER, complexPolynomial, isFiniteComplex, isLowerHalf, log1pOf } from './support.js';

const MAX_STEPS = 30;
/** Beyond this, z and e⁻ʷ are too near the ends of the range to be multiplied. */
const LARGEST_EXPONENT = 600;
/** Halley's method cubes the error, so a step this small is the last. */
const LAST_STEP = 1e-7;
/** Within this |p|, the polynomial fitted on the real axis is exact to rounding. */
const BRANCH_RADIUS = 0.15;

function refine(z: Complex, guess: Complex): Complex {
  const log = z.log();
  const isExtreme = Math.abs(guess.re) > LARGEST_EXPONENT;
  let w = guess;
  for (let k = 0; k < MAX_STEPS; k++) {
    const residual = w.subtract(isExtreme ? log.subtract(w).exp() : w.negate().exp().multiply(z));
    const slope = w.add(1);
    const step = residual.divide(slope.subtract(w.add(2).divide(slope).multiply(residual).divide(2)));
    w = w.subtract(step);
    if (step.abs() <= LAST_STEP * Math.min(1, w.abs())) return w;
  }
  return NOT_A_NUMBER;
}

/** W for Im z ≥ 0, where branches 0 and −1 meet at −1/e. */
function upperHalf(k: number, z: Complex): Complex {
  if (z.im === 0 && z.re >= -INVERSE_E[0]) {
    if (k === 0) return new Complex(realLambertW(z.re), z.im);
    if (k === -1 && z.re < 0) return new Complex(lambertWMinusOne(z.re), -z.im);
  }
  if (z.equals(0)) return new Complex(-Infinity, 0);
  const log = z.log().add({ re: 0, im: TWO_PI * k });
  if (!isFiniteComplex(z)) return log;
  const p = z
    .add(INVERSE_E[0])
    .add(INVERSE_E[1])
    .multiply(2 * Math.E)
    .sqrt()
    .multiply(k === 0 ? 1 : -1);
  if ((k === 0 || k === -1) && p.abs() < 1.2) {
    if (p.abs() < BRANCH_RADIUS) return complexPolynomial(LAMBERT_NEAR_BRANCH, p).multiply(p).subtract(1);
    return refine(z, complexPolynomial(LAMBERT_NEAR_BRANCH.slice(0, 3), p).multiply(p).subtract(1));
  }
  if (k === 0 && z.abs() < 3)
    return refine(z, z.abs() < 0.3 ? z : log1pOf(z.multiply(2).add({ re: 0, im: 0.5 })).multiply(0.6));
  const logLog = log.log();
  const guess = log.subtract(logLog).add(logLog.divide(log));
  // So far out the series is complete, and the exponential would have lost its phase.
  return log.abs() > 1e7 ? guess : refine(z, guess);
}

/**
 * Branch k of Lambert's W, a solution of w eʷ = z, numbered as in Corless and others (1996). On a cut, the sign of the
 * zero in `im` picks the side. Good to a few units in the last place, and some more near −1/e.
 *
 * @example
 * lambertWBranch(1, 1); // -1.5339 + 4.3752i
 */
export function lambertWBranch(k: number, z: number | ComplexLike): Complex {
  const w = toComplex('lambertWBranch', 'z', z);
  if (!Number.isSafeInteger(k)) return NOT_A_NUMBER;
  return isLowerHalf(w) ? upperHalf(-k, w.conjugate()).conjugate() : upperHalf(k, w);
}

/**
 * The principal branch of Lambert's W, cut along the real axis below −1/e; as accurate as {@link lambertWBranch}.
 *
 * @example
 * lambertW(-Math.PI / 2); // iπ/2
 */
export function lambertW(z: number | ComplexLike): Complex {
  return lambertWBranch(0, toComplex('lambertW', 'z', z));
}
