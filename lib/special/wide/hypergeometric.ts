// Hypergeometric functions of wide numbers, by their series and connection formulas (DLMF 13.2, 13.7, 15.8). Where a
// formula has cancelling poles, a parameter is moved by far less than a double can resolve, and length absorbs the
// loss.
import { type Complex, hypot } from '../../core/complex.js';
import { exp, gammaRatio, halfTurns, log } from './functions.js';
import { Wide, hasBudget, workingBits } from './number.js';

const NUDGE_BITS = 130;
/** An asymptotic series may stop this many bits short of the working length. */
const ASYMPTOTIC_SLACK = 40;
const MAX_TERMS = 10_000;
/** Up to this modulus, a series in z is cheaper than a connection formula. */
const DIRECT_RADIUS = 0.8;

/** A bound on the ratio of consecutive terms from the k-th on, or Infinity while a lower parameter may come near 0. */
export function ratioBound(upper: readonly Complex[], lower: readonly Complex[], size: number, k: number): number {
  let bound = size;
  for (let i = 0; i <= lower.length; i++) {
    const { re, im } = i === 0 ? { re: 1, im: 0 } : lower[i - 1];
    const divisor = hypot(Math.max(0, re + k), im);
    bound *= i < upper.length ? Math.max(1, (upper[i].abs() + k) / divisor) : 1 / divisor;
  }
  return bound;
}

function nextTerm(term: Wide, upper: readonly Wide[], lower: readonly Wide[], z: Wide, k: number): Wide {
  const numerator = upper.reduce((product, a) => product.multiply(a.add(k)), z);
  if (numerator.isZero()) return numerator;
  return term.multiply(numerator).divide(lower.reduce((product, b) => product.multiply(b.add(k)), Wide.from(k + 1)));
}

/** The series pFq, where it converges or terminates. */
export function series(upper: readonly Wide[], lower: readonly Wide[], z: Wide): Wide {
  const a = upper.map((x) => x.round());
  const b = lower.map((x) => x.round());
  const size = 2 ** z.size;
  const ends = upper.some((x, i) => x.isPole() && a[i].re > -MAX_TERMS);
  if (!ends && !(ratioBound(a, b, size, MAX_TERMS) < 1)) return Wide.unreachable();
  let term = Wide.from(1);
  let sum = term;
  for (let k = 0; hasBudget() && sum.noise < Infinity; k++) {
    term = nextTerm(term, upper, lower, z, k);
    if (term.isZero()) return sum;
    sum = sum.add(term);
    const reach = Math.max(term.size, term.noise);
    if (reach > sum.noise) continue;
    const bound = ratioBound(a, b, size, k + 1);
    if (bound < 1 && reach - Math.log2(1 - bound) < sum.noise) return sum;
  }
  return Wide.unknown();
}

/** How many terms of 2F0(a, b; 1/z) reach the working precision, or Infinity if none do. */
function asymptoticLength(a: Wide, b: Wide, z: Wide): number {
  const ends = [a, b].filter((x) => x.isPole()).map((x) => 1 - x.round().re);
  if (ends.length > 0) return Math.min(...ends);
  const p = a.round();
  const q = b.round();
  let size = 0;
  for (let k = 0; k < MAX_TERMS; k++) {
    size += Math.log2(p.add(k).abs()) + Math.log2(q.add(k).abs() / (k + 1)) - z.size;
    const isFalling = Math.log2(p.abs() + k + 1) + Math.log2((q.abs() + k + 1) / (k + 2)) < z.size;
    if (isFalling && size < ASYMPTOTIC_SLACK - workingBits()) return k + 1;
    if (Math.log2(k) > z.size) break;
  }
  return Infinity;
}

/** The first `length` terms of 2F0(a, b; 1/z), with the next as their error. */
function asymptoticSeries(a: Wide, b: Wide, z: Wide, length: number): Wide {
  if (length > MAX_TERMS) return Wide.unreachable();
  const inverse = Wide.from(1).divide(z);
  let term = Wide.from(1);
  let sum = Wide.from(0);
  for (let k = 0; k < length; k++) {
    if (!hasBudget()) return Wide.unknown();
    sum = sum.add(term);
    term = nextTerm(term, [a, b], [], inverse, k);
  }
  return sum.blur(term.size);
}

/** A step off a degenerate value that is negligible beside each parameter's distance from any integer. */
function nudge(...parameters: Wide[]): Wide {
  const least = Math.min(0, ...parameters.map((x) => x.size).filter(Number.isFinite));
  const exponent = Math.floor(least) - NUDGE_BITS;
  return workingBits() > -exponent ? Wide.from(1).scale(exponent) : Wide.unknown();
}

const power = (logBase: Wide, exponent: Wide): Wide => exp(logBase.multiply(exponent));
const oneMinus = (z: Wide): Wide => z.negate().add(1);

/** Kummer's M(a, b, z). */
export function kummer(a: Wide, b: Wide, z: Wide): Wide {
  if (a.isPole() || z.size < 4) return series([a], [b], z);
  const rest = b.subtract(a);
  const algebraic = asymptoticLength(a, oneMinus(rest), z);
  const exponential = asymptoticLength(rest, oneMinus(a), z);
  if (rest.isPole() || algebraic + exponential === Infinity) {
    return z.re < 0n || rest.isPole() ? exp(z).multiply(series([rest], [b], z.negate())) : series([a], [b], z);
  }
  const logZ = log(z);
  const first = power(logZ, a.negate())
    .multiply(halfTurns(logZ.im < 0n ? a.negate() : a))
    .multiply(asymptoticSeries(a, oneMinus(rest), z.negate(), algebraic));
  const second = exp(z.subtract(logZ.multiply(rest))).multiply(asymptoticSeries(rest, oneMinus(a), z, exponential));
  return first.multiply(gammaRatio([b], [rest])).add(second.multiply(gammaRatio([b], [a])));
}

/** Tricomi's U(a, b, z), on the branch of `logZ`, whose imaginary part is at most π in size. */
export function tricomi(a: Wide, b: Wide, z: Wide, logZ: Wide): Wide {
  const dual = a.subtract(b).add(1);
  const length = asymptoticLength(a, dual, z);
  if (length < Infinity) return power(logZ, a.negate()).multiply(asymptoticSeries(a, dual, z.negate(), length));
  const c = b.isInteger() ? b.add(nudge(a)) : b;
  if (c.noise === Infinity) return c;
  const complement = oneMinus(c);
  const shifted = a.add(complement);
  const first = gammaRatio([complement], [shifted]).multiply(kummer(a, c, z));
  const second = gammaRatio([c.subtract(1)], [a]).multiply(kummer(shifted, complement.add(1), z));
  return first.add(second.multiply(power(logZ, complement)));
}

/** DLMF 15.8.4. `side` is the sign of Im z. */
function aroundOne(a: Wide, b: Wide, given: Wide, z: Wide, side: number): Wide {
  const c = given.subtract(a).subtract(b).isInteger() ? given.add(nudge(a, b, given)) : given;
  if (c.noise === Infinity) return c;
  const [ca, cb, w] = [c.subtract(a), c.subtract(b), oneMinus(z)];
  const excess = ca.subtract(b);
  const regular = gammaRatio([c, excess], [ca, cb]).multiply(series([a, b], [oneMinus(excess)], w));
  const singular = gammaRatio([c, excess.negate()], [a, b]).multiply(series([ca, cb], [excess.add(1)], w));
  return regular.add(singular.multiply(power(log(w, -side), excess)));
}

/** DLMF 15.8.2. */
function aroundInfinity(given: Wide, b: Wide, c: Wide, z: Wide, side: number): Wide {
  const a = given.subtract(b).isInteger() ? given.add(nudge(given, b, c)) : given;
  if (a.noise === Infinity) return a;
  const logZ = log(z.negate(), -side);
  const inverse = Wide.from(1).divide(z);
  const half = (p: Wide, q: Wide): Wide =>
    gammaRatio([c, q.subtract(p)], [q, c.subtract(p)])
      .multiply(power(logZ, p.negate()))
      .multiply(series([p, p.subtract(c).add(1)], [p.subtract(q).add(1)], inverse));
  return half(a, b).add(half(b, a));
}

/**
 * Near e^(±iπ/3), which no connection formula moves off the unit circle: the expansion in z/(z − 2) of J. L. López and
 * N. M. Temme, Adv. Comput. Math. 39 (2013) 349, whose coefficients 2F1(−n, b; c; 2) obey a recurrence.
 */
function aroundHalf(a: Wide, b: Wide, c: Wide, z: Wide): Wide {
  const ratio = z.divide(z.subtract(2));
  const slope = c.subtract(b.scale(1));
  const settled = 4 * (2 ** a.size + 2 ** b.size + 2 ** c.size);
  if (settled > MAX_TERMS) return Wide.unreachable();
  let [before, current, weight, sum] = [0, 1, 1, 1].map((x) => Wide.from(x));
  for (let n = 0; hasBudget() && sum.noise < Infinity; n++) {
    [before, current] = [current, before.multiply(n).add(slope.multiply(current)).divide(c.add(n))];
    weight = weight.multiply(a.add(n).multiply(ratio)).divide(n + 1);
    sum = sum.add(weight.multiply(current));
    if (n > settled && weight.size + Math.max(before.size, current.size) < sum.noise) {
      return sum.multiply(power(log(oneMinus(z.scale(-1))), a.negate()));
    }
  }
  return Wide.unknown();
}

/** Gauss's 2F1(a, b; c; z) for Im z ≥ 0, on the upper side of the cut. */
export function gauss(a: Wide, b: Wide, c: Wide, z: Wide): Wide {
  const size = 2 ** z.size;
  if (a.isPole() || b.isPole() || size <= DIRECT_RADIUS) return series([a, b], [c], z);
  const [ca, cb, w] = [c.subtract(a), c.subtract(b), oneMinus(z)];
  if (w.isZero()) return gammaRatio([c, ca.subtract(b)], [ca, cb]);
  if (ca.isPole() && !cb.isPole()) return gauss(b, a, c, z);
  const distance = 2 ** w.size;
  // Pfaff's transformation, to an argument in the lower half-plane.
  const image = z.divide(w).negate();
  const factor = (): Wide => power(log(w, -1), a.negate());
  if (cb.isPole() || size <= DIRECT_RADIUS * distance) return factor().multiply(series([a, cb], [c], image));
  const best = Math.min(distance, 1 / size, 1.1 / distance, (1.1 * distance) / size);
  if (best > 0.9) return aroundHalf(a, b, c, z);
  if (best === distance) return aroundOne(a, b, c, z, 1);
  if (best === 1 / size) return aroundInfinity(a, b, c, z, 1);
  return factor().multiply((best === 1.1 / distance ? aroundOne : aroundInfinity)(a, cb, c, image, -1));
}
