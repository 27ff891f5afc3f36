// Analytic continuation, by Taylor steps, of a solution of p y″ + q y′ + r y = 0 with polynomial coefficients. Each
// step forms its transfer matrix, which also carries the covariance of the rounding errors, so an unstable run is
// detected.
import { exponentOf, powerOfTwo } from '../../core/float.js';
import { extendedLogGamma, gamma } from '../gamma/gamma.js';
import { sinPi } from '../elementary/trigonometric.js';
import { LN2_LOW, NEGLIGIBLE } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';

const MAX_STEPS = 20_000;
const MAX_TERMS = 90;
/** The longest step, as a share of the distance to a singular point. */
const REACH = 0.4;
/** The longest step, in radians of oscillation or e-folds of growth. */
const PHASE_PER_STEP = 1.5;
/** The estimated error, in units of 2⁻⁵², above which a caller should turn to more precision. */
export const TOLERANCE = 24;

/** p = p0 + p1·x + p2·x², whose zeros can only be 0 and 1; q = q0 + q1·x; r = r0 + r1·x + r2·x². */
const equation = { p0: NaN, p1: NaN, p2: NaN, q0: NaN, q1: NaN, r0: NaN, r1: NaN, r2: NaN };

/** y and y′ are `value` and `slope` times e^`logScale`. */
export const solution = { value: NaN, slope: NaN, logScale: new DoubleDouble() };

/** The covariance of the errors in `value` and `slope`, in units of 2⁻⁵². */
const errors = { value: NaN, both: NaN, slope: NaN };

const work = new DoubleDouble();

export function setEquation(p0: number, p1: number, p2: number, q0: number, q1: number): void {
  equation.p0 = p0;
  equation.p1 = p1;
  equation.p2 = p2;
  equation.q0 = q0;
  equation.q1 = q1;
}

export function setPotential(r0: number, r1: number, r2: number): void {
  equation.r0 = r0;
  equation.r1 = r1;
  equation.r2 = r2;
}

/** Multiplies the solution by 2ⁿ. */
export function scaleByTwos(n: number): void {
  solution.logScale.addProduct(n, Math.LN2).add(n * LN2_LOW);
}

/** Multiplies the solution by (base + baseLow)^(exponent + exponentLow), for a positive base. */
export function scaleByPower(base: number, baseLow: number, exponent: number, exponentLow = 0): void {
  work.set(base, baseLow).log().multiply(exponent, exponentLow);
  solution.logScale.add(work.hi, work.lo);
}

/** Multiplies the solution by any factor other than 0. */
export function scaleBy(factor: number): void {
  scaleByPower(Math.abs(factor), 0, 1);
  solution.value *= Math.sign(factor);
  solution.slope *= Math.sign(factor);
}

/** Multiplies the solution by Γ(x) if `sign` is 1, and divides by it if −1. x must not be a pole. */
export function scaleByGamma(x: number, sign: number): void {
  if (x > 0) {
    extendedLogGamma(x, work);
    solution.logScale.add(sign * work.hi, sign * work.lo);
    return;
  }
  const isNear = x > -100 && x < -1e-300;
  const factor = isNear ? gamma(x) : Math.PI / -x / sinPi(x);
  scaleBy(sign > 0 ? factor : 1 / factor);
  if (!isNear) scaleByGamma(-x, -sign);
}

/** The solution as a double. */
export function solutionValue(): number {
  return solution.value === 0 ? 0 : solution.logScale.expTimes(solution.value);
}

/** Moves the solution and its errors by h, given the transfer matrix in the variables y and h·y′. */
function transfer(h: number, u: number, du: number, v: number, dv: number, spread: number): void {
  const { value, slope } = solution;
  const b = v * h;
  const c = du / h;
  solution.value = value + ((u - 1) * value + b * slope);
  solution.slope = c * value + dv * slope;
  const local = 0.3 * spread * (Math.abs(value) + Math.abs(h * slope));
  const localSlope = 0.6 * spread * (Math.abs(c * value) + Math.abs(slope));
  const top = u * errors.value + b * errors.both;
  const right = u * errors.both + b * errors.slope;
  errors.slope = c * c * errors.value + 2 * c * dv * errors.both + dv * dv * errors.slope + localSlope * localSlope;
  errors.value = top * u + right * b + local * local;
  errors.both = top * c + right * dv;
}

/** Sums the series of the two solutions that start as 1 and as (t − x)/h. */
function step(x: number, h: number): void {
  const { p0, p1, p2, q0, q1, r0, r1, r2 } = equation;
  const unit = h / (p0 + x * (p1 + p2 * x));
  const a1 = (p1 + 2 * p2 * x) * unit;
  const b0 = (q0 + q1 * x) * unit;
  const a2 = p2 * h * unit;
  const b1 = q1 * h * unit;
  const c0 = (r0 + x * (r1 + r2 * x)) * h * unit;
  const c1 = (r1 + 2 * r2 * x) * h * h * unit;
  const c2 = r2 * h * h * h * unit;
  // The last four terms of each series, the newest last.
  let u0 = 0,
    u1 = 0,
    u2 = 1,
    u3 = 0;
  let v0 = 0,
    v1 = 0,
    v2 = 0,
    v3 = 1;
  let u = 0,
    du = 0,
    v = 0,
    dv = 0,
    spread = 0;
  for (let k = 0; k < MAX_TERMS; k++) {
    const inverse = -1 / ((k + 1) * (k + 2));
    const last = (a1 * k + b0) * (k + 1);
    const previous = (a2 * (k - 1) + b1) * k + c0;
    const nextU = (last * u3 + (previous * u2 + c1 * u1 + c2 * u0)) * inverse;
    const nextV = (last * v3 + (previous * v2 + c1 * v1 + c2 * v0)) * inverse;
    u0 = u1;
    u1 = u2;
    u2 = u3;
    u3 = nextU;
    v0 = v1;
    v1 = v2;
    v2 = v3;
    v3 = nextV;
    u += u3;
    v += v3;
    du += (k + 2) * u3;
    dv += (k + 2) * v3;
    const size = Math.abs(u3) + Math.abs(v3);
    spread += size;
    if (k > 2 && (size + Math.abs(u2) + Math.abs(v2)) * k < NEGLIGIBLE) break;
  }
  transfer(h, 1 + u, du, 1 + v, 1 + dv, 1 + spread);
}

/** The length over which solutions near x change by a modest factor. */
function localLength(x: number): number {
  const { p0, p1, p2, q0, q1, r0, r1, r2 } = equation;
  const p = Math.abs(p0 + x * (p1 + p2 * x));
  const bend = Math.cbrt(Math.abs(r1 + 2 * r2 * x) / p) + Math.sqrt(Math.sqrt(Math.abs(r2) / p));
  const rate = Math.abs(q0 + q1 * x) / p + Math.max(Math.sqrt(Math.abs(r0 + x * (r1 + r2 * x)) / p), bend);
  const distance = p0 !== 0 ? Infinity : p1 + p2 === 0 ? Math.min(Math.abs(x), 1 - x) : Math.abs(x);
  return Math.min(REACH * distance, PHASE_PER_STEP / rate);
}

function normalize(length: number): void {
  const size = Math.abs(solution.value) + Math.abs(solution.slope * length);
  if (!(size > 1e30 && size < 1e300) && !(size < 1e-30 && size > 1e-300)) return;
  const twos = exponentOf(size);
  const factor = powerOfTwo(-twos);
  solution.value *= factor;
  solution.slope *= factor;
  errors.value *= factor * factor;
  errors.both *= factor * factor;
  errors.slope *= factor * factor;
  scaleByTwos(twos);
}

/**
 * Carries {@link solution} from one point to another with no singular point between. Returns the estimated error in
 * units of 2⁻⁵², relative to the size of the solution over a step; it is not finite if the budget runs out.
 */
export function continueSolution(from: number, to: number): number {
  errors.value = errors.both = errors.slope = 0;
  normalize(localLength(from));
  errors.value = solution.value * solution.value;
  errors.slope = solution.slope * solution.slope;
  let x = from;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const length = localLength(x);
    if (x === to) return Math.sqrt(errors.value) / (Math.abs(solution.value) + Math.abs(solution.slope * length));
    const next = Math.abs(to - x) <= length ? to : x + Math.sign(to - x) * length;
    if (!(Math.abs(next - x) > 0 && Math.abs(next - x) < 1.5 * length)) break;
    step(x, next - x);
    normalize(length);
    x = next;
  }
  return Infinity;
}
