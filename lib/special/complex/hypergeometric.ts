// Hypergeometric and Whittaker functions with every argument complex. A short series that does not cancel is summed in
// doubles; all else goes to wide numbers.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { isGammaPole } from '../gamma/gamma.js';
import * as real from '../hypergeometric/confluent.js';
import { hypergeometric2F1 as real2F1 } from '../hypergeometric/gauss.js';
import { NEGLIGIBLE } from '../kernel/constants.js';
import { log } from '../wide/functions.js';
import { gauss, kummer, ratioBound, tricomi } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { NOT_A_NUMBER, isFiniteComplex, isLowerHalf } from './support.js';

const MAX_TERMS = 200;
/** The largest estimated error of a series in doubles, in units of 2⁻⁵². */
const TOLERANCE = 12;
const POLE = Object.freeze(new Complex(Infinity, 0));

const isPole = (z: Complex): boolean => z.im === 0 && isGammaPole(z.re);
const meetsPole = (a: Complex, c: Complex): boolean => isPole(c) && !(isPole(a) && a.re >= c.re);
const areReal = (list: readonly Complex[]): boolean => list.every((z) => z.im === 0);

/** The series pFq in doubles, if that is accurate. */
function shortSeries(upper: readonly Complex[], lower: Complex, z: Complex): Complex | undefined {
  let term = new Complex(1);
  let sum = term;
  let error = 0;
  for (let k = 0; k < MAX_TERMS && error < 1e100; k++) {
    for (const a of upper) term = term.multiply(a.add(k));
    term = term.multiply(z).divide(lower.add(k).multiply(k + 1));
    sum = sum.add(term);
    const size = term.abs();
    error += size * Math.sqrt(k + 1);
    if (size > NEGLIGIBLE * sum.abs()) continue;
    const bound = ratioBound(upper, [lower], z.abs(), k + 1);
    if (size < (1 - bound) * NEGLIGIBLE * sum.abs()) return error < TOLERANCE * sum.abs() ? sum : undefined;
  }
  return undefined;
}

/** A formula for Im z ≥ 0, z being the last argument, extended to the lower half-plane by reflection. */
function inWideNumbers(formula: (...wide: Wide[]) => Wide, ...given: Complex[]): Complex {
  if (isLowerHalf(given[given.length - 1]))
    return inWideNumbers(formula, ...given.map((z) => z.conjugate())).conjugate();
  return given.every(isFiniteComplex) ? evaluate(() => formula(...given.map((z) => Wide.from(z)))) : NOT_A_NUMBER;
}

function checked(where: string, given: Record<string, unknown>): Complex[] {
  return Object.entries(given).map(([name, value]) => toComplex(where, name, value));
}

/**
 * Kummer's function M(a, b, z) = 1F1(a; b; z), to some ten units in the last place at worst. It is infinite where b is
 * 0, −1, −2, …, unless the series ends first, and may be NaN when a parameter is in the thousands.
 *
 * @example
 * hypergeometric1F1(1, 2, { re: 0, im: Math.PI }); // 2i/π
 */
export function hypergeometric1F1(a: number | ComplexLike, b: number | ComplexLike, z: number | ComplexLike): Complex {
  const [p, q, x] = checked('hypergeometric1F1', { a, b, z });
  if (areReal([p, q, x])) return new Complex(real.hypergeometric1F1(p.re, q.re, x.re));
  if (meetsPole(p, q)) return POLE;
  return shortSeries([p], q, x) ?? inWideNumbers(kummer, p, q, x);
}

/**
 * Tricomi's function U(a, b, z), cut along the negative real axis, to the last place of its modulus. It is NaN at z = 0
 * for complex parameters, and possibly when a parameter is in the thousands.
 *
 * @example
 * hypergeometricU(1, 2, { re: 0, im: 2 }); // 1/z
 */
export function hypergeometricU(a: number | ComplexLike, b: number | ComplexLike, z: number | ComplexLike): Complex {
  const [p, q, x] = checked('hypergeometricU', { a, b, z });
  if (areReal([p, q, x]) && x.re >= 0) return new Complex(real.hypergeometricU(p.re, q.re, x.re));
  return inWideNumbers((u, v, w) => tricomi(u, v, w, log(w, 1)), p, q, x);
}

/**
 * Gauss's function 2F1(a, b; c; z), cut along z > 1, where the sign of a zero `im` picks the side. Accuracy, poles and
 * limits are as for {@link hypergeometric1F1}.
 *
 * @example
 * hypergeometric2F1(1, 1, 2, { re: 2, im: 0 }); // iπ/2
 */
export function hypergeometric2F1(
  a: number | ComplexLike,
  b: number | ComplexLike,
  c: number | ComplexLike,
  z: number | ComplexLike,
): Complex {
  const [p, q, r, x] = checked('hypergeometric2F1', { a, b, c, z });
  if (areReal([p, q, r, x]) && x.re <= 1) return new Complex(real2F1(p.re, q.re, r.re, x.re));
  if (meetsPole(p, r) && meetsPole(q, r)) return POLE;
  const excess = r.re - p.re - q.re;
  if (x.equals(1) && excess <= 0 && !isPole(p) && !isPole(q)) return excess < 0 ? POLE : NOT_A_NUMBER;
  return (x.abs() < 1 ? shortSeries([p, q], r, x) : undefined) ?? inWideNumbers(gauss, p, q, r, x);
}

/**
 * Whittaker's M_κ,μ(z) = e^(−z/2) z^(½ + μ) M(½ + μ − κ, 1 + 2μ, z), cut along the negative real axis. Complex arguments
 * give the last place of the modulus. Poles and limits are those of {@link hypergeometric1F1}.
 *
 * @example
 * whittakerM(0, 0.5, { re: 0, im: 2 }); // 2i sin 1
 */
export function whittakerM(kappa: number | ComplexLike, mu: number | ComplexLike, z: number | ComplexLike): Complex {
  const [k, m, x] = checked('whittakerM', { kappa, mu, z });
  if (areReal([k, m, x]) && x.re >= 0) return new Complex(real.whittakerM(k.re, m.re, x.re));
  if (meetsPole(m.add(0.5).subtract(k), m.multiply(2).add(1))) return POLE;
  if (x.equals(0) && isFiniteComplex(k) && Math.abs(m.re + 0.5) > 0) return m.re > -0.5 ? new Complex(0) : POLE;
  return inWideNumbers((u, v, w) => real.wideWhittaker(false, u, v, w), k, m, x);
}

/**
 * Whittaker's W_κ,μ(z) = e^(−z/2) z^(½ + μ) U(½ + μ − κ, 1 + 2μ, z), with the cut, accuracy and limits of
 * {@link hypergeometricU}.
 *
 * @example
 * whittakerW(0, 0.5, { re: 0, im: 2 }); // e^−i
 */
export function whittakerW(kappa: number | ComplexLike, mu: number | ComplexLike, z: number | ComplexLike): Complex {
  const [k, m, x] = checked('whittakerW', { kappa, mu, z });
  if (areReal([k, m, x]) && x.re >= 0) return new Complex(real.whittakerW(k.re, m.re, x.re));
  return inWideNumbers((u, v, w) => real.wideWhittaker(true, u, v, w), k, m, x);
}
