// The Faddeeva function by the trapezoidal rule with a correction for the pole of its integrand (Matta and Reichel,
// 1971; Al Azah and Chandler-Wilde, 2021), and the error functions that follow from it.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { productError } from '../../core/error-free.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import {
  dawson as realDawson,
  erf as realErf,
  erfc as realErfc,
  erfcx as realErfcx,
  erfi as realErfi,
} from '../error/erf.js';
import { NEGLIGIBLE, ONE_OVER_SQRT_PI, SQRT_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { NOT_A_NUMBER, expTimes, timesI, timesMinusI } from './support.js';

/** With a step of ½ the rule's error is exp(−4π²) = 7e-18. Its two grids interleave, a quarter apart. */
const STEP = 0.5;
const QUARTER_NODES = 27;
const WEIGHTS = Array.from({ length: QUARTER_NODES }, (_, k) => (k === 0 ? 0.5 : Math.exp((-k * k) / 16)));
/** From here w(z) = i/(√π z) to rounding. */
const ASYMPTOTIC_FROM = 1e9;
const TAYLOR_BELOW = 1;
const TAYLOR_TERMS = 25;

const exponent = new DoubleDouble();

/** factor · exp(−z²), with the square in extended precision. */
function gaussianTimes({ re: x, im: y }: Complex, factor: Complex): Complex {
  const phase = -2 * x * y;
  if (Math.abs(x) > 1e150 || Math.abs(y) > 1e150) return expTimes({ re: (y - x) * (y + x), im: phase }, factor);
  const { hi, lo } = exponent.set(0).addProduct(y, y).addProduct(-x, x);
  const correction = Complex.fromPolar(Math.abs(lo) < 1e-8 ? 1 + lo : 1, productError(-2 * x, y, phase));
  return expTimes({ re: hi, im: phase }, factor.multiply(correction));
}

/** w(z) for Im z ≥ 0. Every term of the real part is positive, so the Voigt profile keeps its relative accuracy. */
function upperFaddeeva(z: Complex): Complex {
  const { re: x, im: y } = z;
  if (x === 0) return new Complex(realErfcx(y), x);
  const size = z.abs();
  if (size === Infinity) return new Complex(0, 0);
  if (y === 0) return new Complex(gaussianTimes(z, new Complex(1)).re, 2 * ONE_OVER_SQRT_PI * realDawson(x));
  if (!(size < ASYMPTOTIC_FROM)) return new Complex(0, ONE_OVER_SQRT_PI).divide(z);
  // Of the two grids, take the one whose nodes are further from x.
  const isMidpoint = Math.abs(x / STEP - Math.round(x / STEP)) < 0.25;
  const squared = x * x + y * y;
  let re = 0;
  let im = 0;
  for (let k = QUARTER_NODES - (isMidpoint ? 2 : 1); k >= 0; k -= 2) {
    const t = k / 4;
    const weight = WEIGHTS[k] / (((x - t) * (x - t) + y * y) * ((x + t) * (x + t) + y * y));
    re += weight * (squared + t * t);
    im += weight * ((x - t) * (x + t) + y * y);
  }
  const sum = new Complex((y * re) / Math.PI, (x * im) / Math.PI);
  if (y >= Math.PI / STEP || x * x - y * y > 750) return sum;
  const growth = (isMidpoint ? 1 : -1) * Math.exp((2 * Math.PI * y) / STEP);
  const denominator = new Complex(1 + growth * cosPi((2 * x) / STEP), -growth * sinPi((2 * x) / STEP));
  return sum.add(gaussianTimes(z, new Complex(2).divide(denominator)));
}

/**
 * The Faddeeva function w(z) = exp(−z²) erfc(−iz), to a few units in the last place; in the upper half-plane its real
 * part, the Voigt profile, has that accuracy by itself. In the lower half-plane it can overflow.
 *
 * @example
 * faddeeva({ re: 1, im: 1 }); // 0.3047442052569126 + 0.2082189382028316i
 */
export function faddeeva(z: number | ComplexLike): Complex {
  const w = toComplex('faddeeva', 'z', z);
  if (w.im >= 0 || w.re === 0) return upperFaddeeva(w);
  return gaussianTimes(w, new Complex(2)).subtract(upperFaddeeva(w.negate()));
}

/**
 * The scaled complementary error function exp(z²) erfc z = w(iz), as accurate as {@link faddeeva}.
 *
 * @example
 * erfcx({ re: 1, im: 1 }); // 0.3047 - 0.2082i
 */
export function erfcx(z: number | ComplexLike): Complex {
  return faddeeva(timesI(toComplex('erfcx', 'z', z)));
}

/**
 * The complementary error function, to a few units in the last place away from its zeros.
 *
 * @example
 * erfc({ re: 1, im: 1 }); // -0.3162 - 0.1905i
 */
export function erfc(z: number | ComplexLike): Complex {
  const w = toComplex('erfc', 'z', z);
  if (w.im === 0) return new Complex(realErfc(w.re), -w.im);
  if (w.re === 0) return new Complex(1, -realErfi(w.im));
  if (Number.isNaN(w.re) || !Number.isFinite(w.im)) return NOT_A_NUMBER;
  return w.re < 0 ? erfc(w.negate()).negate().add(2) : gaussianTimes(w, upperFaddeeva(timesI(w)));
}

/**
 * The error function, to a few units in the last place away from its zeros.
 *
 * @example
 * erf({ re: 1, im: 1 }); // 1.3161512816979477 + 0.19045346923783471i
 */
export function erf(z: number | ComplexLike): Complex {
  const w = toComplex('erf', 'z', z);
  if (w.im === 0) return new Complex(realErf(w.re), w.im);
  if (w.re === 0) return new Complex(w.re, realErfi(w.im));
  if (!(w.abs() < TAYLOR_BELOW)) return w.re < 0 ? erfc(w.negate()).subtract(1) : erfc(w).negate().add(1);
  const square = w.multiply(w);
  let term = new Complex(1);
  let sum = new Complex(0);
  for (let n = 1; n < TAYLOR_TERMS && term.abs() > NEGLIGIBLE; n++) {
    term = term.multiply(square).divide(-n);
    sum = sum.add(term.divide(2 * n + 1));
  }
  return sum
    .add(1)
    .multiply(w)
    .multiply(2 * ONE_OVER_SQRT_PI);
}

/**
 * The imaginary error function −i erf(iz), as accurate as {@link erf}.
 *
 * @example
 * erfi({ re: 1, im: 1 }); // 0.1905 + 1.3162i
 */
export function erfi(z: number | ComplexLike): Complex {
  return timesMinusI(erf(timesI(toComplex('erfi', 'z', z))));
}

/**
 * Dawson's integral (√π/2) exp(−z²) erfi z, to a few units in the last place away from its zeros.
 *
 * @example
 * dawson({ re: 1, im: 1 }); // 0.9904 - 0.6389i
 */
export function dawson(z: number | ComplexLike): Complex {
  const w = toComplex('dawson', 'z', z);
  if (w.im === 0) return new Complex(realDawson(w.re), w.im);
  if (w.abs() < TAYLOR_BELOW) return gaussianTimes(w, erfi(w).multiply(SQRT_PI / 2));
  if (w.im < 0) return dawson(w.negate()).negate();
  return timesI(gaussianTimes(w, new Complex(SQRT_PI / 2)).subtract(upperFaddeeva(w).multiply(SQRT_PI / 2)));
}
