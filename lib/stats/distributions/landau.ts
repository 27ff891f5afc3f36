// The Landau distribution, whose Laplace transform is sˢ. On the left, the inverse transform is taken along the path of
// steepest descent; on the right, around the negative axis. Both give real integrals that do not oscillate. They are
// evaluated on first use at Chebyshev points, a short interval at a time, and interpolated from then on.
import { checkOptions } from '../../core/options.js';
import { quad } from '../../integrate/quad.js';
import { COSINES, DEGREE, coefficientsOf } from '../../random/inversion/chebyshev.js';
import { LOG_SQRT_TWO_PI } from '../../special/kernel/constants.js';
import { polynomial } from '../../special/kernel/polynomial.js';
import { type ContinuousDistribution, continuous, isUndefinedAt } from './continuous.js';

/** What {@link landau} returns. */
export interface LandauDistribution extends ContinuousDistribution {
  /** The derivative of the density. */
  readonly pdfDerivative: (x: number) => number;
  /** The mean of X, given that X ≤ x. */
  readonly truncatedMean: (x: number) => number;
  /** The mean of X², given that X ≤ x. */
  readonly truncatedSecondMoment: (x: number) => number;
}

/** Below this only logarithms survive, and two terms of the saddle-point series give them. */
const FAR_LEFT = -12;
/** From here to the split, the density varies slowly enough to be interpolated as it is. */
const CENTRAL_FROM = -2;
const SPLIT = 4;
/** Beyond this ln x, the leading term of each function on the right is exact to rounding. */
const FAR_RIGHT = 45;
/** An integrand is followed until its exponent has fallen by this much. */
const DEPTH = 48;
const PIECES_PER_UNIT = 4;

const integral = (f: (t: number) => number, a: number, b: number): number =>
  quad(f, a, b, { rtol: 1e-14, rule: 31, panels: 4, maxEvaluations: 3000, onFailure: 'return' }).value;

/** Σ cₖ Tₖ(t) in powers of t, which are quicker to sum. The cₖ fall so fast here that nothing is lost. */
function toPowers(c: number[]): number[] {
  const powers = c.map(() => 0);
  let [previous, current] = [c.map((_, j) => Number(j === 1)), c.map((_, j) => Number(j === 0))];
  for (const weight of c) {
    current.forEach((entry, j) => (powers[j] += weight * entry));
    [previous, current] = [current, previous.map((entry, j) => (j > 0 ? 2 * current[j - 1] : 0) - entry)];
  }
  return powers;
}

/** The interpolant of a smooth f for t ≥ start, each piece of which is made when it is first needed. */
function tabulate(start: number, f: (t: number) => number): (t: number) => number {
  const pieces: number[][] = [];
  const makePiece = (i: number): number[] =>
    toPowers(
      coefficientsOf(
        Array.from(COSINES.subarray(0, DEGREE + 1), (c) => f(start + (i + (1 + c) / 2) / PIECES_PER_UNIT)),
      ),
    );
  return (t) => {
    const position = (t - start) * PIECES_PER_UNIT;
    const i = position | 0;
    return polynomial((pieces[i] ??= makePiece(i)), 2 * (position - i) - 1);
  };
}

/** The saddle point U; the left tail falls as exp(−U). */
const saddleAt = (x: number): number => Math.exp(-1 - x);

/** (1/π) ∫ weight(u) exp(U − u) dθ, where u = U (θ/sin θ) exp(1 − θ cot θ) ≥ U (1 + θ²/2). */
function leftIntegral(weight: (u: number) => number, x: number): number {
  const saddle = saddleAt(x);
  const f = (theta: number): number => {
    const rise = saddle * Math.expm1(Math.log(theta / Math.sin(theta)) + (1 - theta / Math.tan(theta)));
    return rise > 2 * DEPTH ? 0 : weight(saddle + rise) * Math.exp(-rise);
  };
  return integral(f, 0, Math.min(Math.PI, Math.sqrt((2 * DEPTH) / saddle))) / Math.PI;
}

const leftTable = (weight: (u: number) => number): ((x: number) => number) =>
  tabulate(FAR_LEFT, (x) => leftIntegral(weight, x));

/** ∫ sᵏ e⁻ˢ t⁻ᵗ sinc(πt) ds with t = s/x, as a function of x. It tends to k!. */
function rightTable(k: number): (x: number) => number {
  const table = tabulate(1, (logX) => {
    const f = (logS: number): number => {
      const t = Math.exp(logS - logX);
      return (Math.exp((k + 1) * logS - Math.exp(logS) - t * (logS - logX)) * Math.sin(Math.PI * t)) / (Math.PI * t);
    };
    return integral(f, -DEPTH / (k + 1), Math.log(DEPTH + 5 * k));
  });
  return (x) => table(Math.min(FAR_RIGHT, Math.log(x)));
}

// The tail, the density and its derivative: times exp(U) on the left, and times x, x² and −x³ on the right.
const [leftTail, leftDensity, leftSlope] = [() => 1, (u: number) => u, (u: number) => u * (u - 1)].map(leftTable);
const [rightTail, rightDensity, rightSlope] = [0, 1, 2].map(rightTable);
const centralDensity = tabulate(CENTRAL_FROM, (x) => leftIntegral((u) => u, x) * Math.exp(-saddleAt(x)));

const fromLeft = (table: (x: number) => number, x: number): number =>
  x < FAR_LEFT ? 0 : table(x) * Math.exp(-saddleAt(x));

function logPdf(x: number): number {
  if (x > SPLIT) return Math.log(rightDensity(x)) - 2 * Math.log(x);
  const saddle = saddleAt(x);
  return (x < FAR_LEFT ? (-1 - x) / 2 - LOG_SQRT_TWO_PI + 1 / (24 * saddle) : Math.log(leftDensity(x))) - saddle;
}

function tail(x: number, isUpper: boolean): number {
  const outer = x > SPLIT ? rightTail(x) / x : fromLeft(leftTail, x);
  return isUpper === x > SPLIT ? outer : 1 - outer;
}

function truncatedMoment(k: 1 | 2, x: number): number {
  if (isUndefinedAt('landau', x)) return NaN;
  if (x === Infinity) return x;
  const end = Math.min(x, SPLIT);
  const saddle = saddleAt(end);
  if (x < FAR_LEFT) {
    // Here the distance below x is nearly exponential.
    const depth = 1 / (saddle + 1.5);
    return k === 1 ? x - depth : (x - depth) * (x - depth) + depth * depth;
  }
  // Only the departure from the end's own power is integrated, which is small where the density is least certain.
  const departure = (t: number): number => (t - end) * (k === 1 ? 1 : t + end) * Math.exp(logPdf(t) + saddle);
  const left = Math.pow(end, k) + integral(departure, -1 - Math.log(saddle + DEPTH), end) / leftTail(end);
  if (x <= SPLIT) return left;
  const right = integral((v) => Math.exp((k - 1) * v) * rightDensity(Math.exp(v)), Math.log(SPLIT), Math.log(x));
  return (left * tail(SPLIT, false) + right) / tail(x, false);
}

/**
 * Landau's distribution of the energy lost in a thin absorber, in his variable λ: the mode is at −0.22278. Its mean and
 * variance diverge, so it also has truncated moments. Values are good to about 1e-14, and in the left tail to the
 * effect of rounding x.
 *
 * @example
 * landau().pdf(0); // 0.17885416067524948
 * landau().truncatedMean(100); // 4.12998818980123
 */
export function landau(parameters?: Record<string, never>): LandauDistribution {
  checkOptions('landau', parameters, {});
  const law = continuous('landau', {
    mean: Infinity,
    variance: Infinity,
    pdf: (x) =>
      x > SPLIT ? rightDensity(x) / x / x : x >= CENTRAL_FROM ? centralDensity(x) : fromLeft(leftDensity, x),
    logPdf,
    tail,
    inverse: { start: 1, step: 1 },
    // The lower tail is the mean over θ of exp(−u), so u is exponential: Kanter's method.
    draw(rng) {
      const theta = Math.PI * rng.uniform();
      return Math.log(theta / Math.sin(theta) / rng.exponential()) - theta / Math.tan(theta);
    },
  });
  return {
    ...law,
    pdfDerivative: (x) =>
      isUndefinedAt('landau', x) ? NaN : x > SPLIT ? -rightSlope(x) / x / x / x : fromLeft(leftSlope, x),
    truncatedMean: (x) => truncatedMoment(1, x),
    truncatedSecondMoment: (x) => truncatedMoment(2, x),
  };
}
