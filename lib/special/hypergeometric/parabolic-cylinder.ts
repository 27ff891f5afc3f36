// Parabolic cylinder functions: Weber's equation continued from the origin, where the values are known (DLMF 12.2.6–9),
// or Tricomi's function where U decays (12.7.14). Unstable cases take the same formulas in wide numbers.
import { productError, sumError } from '../../core/error-free.js';
import { parity } from '../bessel/ordinary.js';
import { sinPi } from '../elementary/trigonometric.js';
import { gammaSign, isGammaPole, reciprocalGamma } from '../gamma/gamma.js';
import { isNumber } from '../kernel/argument.js';
import { SQRT_PI } from '../kernel/constants.js';
import * as wide from '../wide/functions.js';
import { kummer, tricomi } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { solveTricomi } from './confluent.js';
import {
  TOLERANCE,
  continueSolution,
  scaleByTwos,
  setEquation,
  setPotential,
  solution,
  solutionValue,
} from './solution.js';

/** Up to this |ν|, the values at the origin are in range. */
const MODERATE_ORDER = 300;
/** Beyond this multiple of 1 + √|ν|, the exponential factor alone decides. */
const FAR = 200;

/** Sets `solution` to U(−ν − ½, x), or to V of the same. */
function fromOrigin(isV: boolean, nu: number, x: number): boolean {
  if (Math.abs(nu) > MODERATE_ORDER) return false;
  const h = nu / 2;
  solution.value = isV ? -sinPi(h) * reciprocalGamma(1 + h) : SQRT_PI * reciprocalGamma(0.5 - h);
  solution.slope = Math.SQRT2 * (isV ? sinPi(0.5 + h) * reciprocalGamma(0.5 + h) : -SQRT_PI * reciprocalGamma(-h));
  solution.logScale.set(0);
  scaleByTwos(isV ? -h : h);
  setEquation(1, 0, 0, 0, 0);
  setPotential(nu + 0.5, 0, -0.25);
  return x === 0 || continueSolution(0, x) < TOLERANCE + Math.abs(nu) / 4;
}

function fromInfinity(nu: number, x: number): boolean {
  const square = x * x;
  if (!solveTricomi(-nu / 2, 0.5, square / 2)) return false;
  solution.value += (solution.slope * productError(x, x, square)) / 2;
  solution.logScale.addProduct(x, -x / 4);
  scaleByTwos(nu / 2);
  return true;
}

function inWideNumbers(isV: boolean, nu: number, nuLow: number, x: number): number {
  return evaluate(() => {
    const h = Wide.from(nu).add(nuLow).scale(-1);
    const minusH = h.negate();
    const z = Wide.from(x).multiply(x).scale(-1);
    const ln2 = wide.log(Wide.from(2));
    const factor = wide.exp(ln2.multiply(isV ? minusH : h).subtract(z.scale(-1)));
    if (!isV && x > 0) return factor.multiply(tricomi(minusH, Wide.from(0.5), z, wide.log(z)));
    const rootPi = wide.exp(wide.log(wide.pi()).scale(-1));
    // 1/Γ(1 + h) and 1/Γ(½ + h) for V; 1/Γ(½ − h) and 1/Γ(−h) for U.
    const weight = (p: Wide): Wide => wide.reciprocalGamma(p).multiply(isV ? wide.sinPi(p) : rootPi);
    const even = weight(isV ? h.add(1) : minusH.add(0.5)).multiply(kummer(minusH, Wide.from(0.5), z));
    const odd = weight(isV ? h.add(0.5) : minusH).multiply(kummer(minusH.add(0.5), Wide.from(1.5), z));
    return factor.multiply(even.add(odd.multiply(wide.exp(ln2.scale(-1))).multiply(isV ? x : -x)));
  }).re;
}

/** The order is ν + nuLow = −a − ½. */
function weber(isV: boolean, nu: number, nuLow: number, x: number): number {
  if (!Number.isFinite(nu) || !isNumber(x)) return NaN;
  const isHermite = nuLow === 0 && isGammaPole(-nu);
  if (!isV && x < 0 && isHermite) return parity(nu) * weber(false, nu, 0, -x);
  const isSound = nuLow === 0 || Math.abs(nu - Math.round(nu)) > 0.1;
  if (Math.abs(x) > FAR * (1 + Math.sqrt(Math.abs(nu)))) {
    if (x > 0) return isV ? Infinity : 0;
    if (!isV && isSound) return gammaSign(-nu) * Infinity;
    if (isV && sinPi(nu + 0.5) !== 0) return -sinPi(nu + 0.5) * Infinity;
  }
  if (isSound && !isV && x > 1 && fromInfinity(nu, x)) return solutionValue();
  return isSound && fromOrigin(isV, nu, x) ? solutionValue() : inWideNumbers(isV, nu, nuLow, x);
}

/**
 * The parabolic cylinder function D_ν(x) = U(−ν − ½, x), to a few units in the last place times the condition number.
 * It may be NaN when ν is past a few hundred.
 *
 * @example
 * parabolicCylinderD(0, 2); // 1/e
 */
export function parabolicCylinderD(nu: number, x: number): number {
  return weber(false, nu, 0, x);
}

/**
 * U(a, x), the solution of y″ = (x²/4 + a) y that decays as x → ∞. As accurate as {@link parabolicCylinderD}.
 *
 * @example
 * parabolicCylinderU(-0.5, 2); // 1/e
 */
export function parabolicCylinderU(a: number, x: number): number {
  if (typeof a !== 'number') return NaN;
  return weber(false, -a - 0.5, sumError(-a, -0.5, -a - 0.5), x);
}

/**
 * V(a, x), the companion of {@link parabolicCylinderU} that grows as x → ∞ (DLMF 12.2), and as accurate.
 *
 * @example
 * parabolicCylinderV(0.5, 2); // e √(2/π)
 */
export function parabolicCylinderV(a: number, x: number): number {
  if (typeof a !== 'number') return NaN;
  return weber(true, -a - 0.5, sumError(-a, -0.5, -a - 0.5), x);
}
