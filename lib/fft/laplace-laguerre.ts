// Laplace inversion by Weeks's method (J. ACM 13, 1966): f(t) = exp(σt) Σ aₖ exp(−bt) Lₖ(2bt). The aₖ are the Taylor
// coefficients of F after a Möbius map of its half plane to the unit disc, and come from one FFT.
import { checkNonNegative, checkPositive } from '../core/check.js';
import { Complex } from '../core/complex.js';
import { ComplexVector } from '../core/complex-vector.js';
import { type Outcome, giveUp } from '../core/convergence.js';
import { EPSILON } from '../core/float.js';
import { checkOptions } from '../core/options.js';
import { norm2 } from '../core/vector.js';
import { type VectorLike, outputVector, toFiniteVector } from '../core/vector-input.js';
import { fft } from './fourier.js';
import { LAPLACE_OPTIONS, type LaplaceOptions, LaplaceProblem, type LaplaceTransform } from './laplace-transform.js';

/** A function of t ≥ 0 as the series exp(shift · t) Σ coefficients[k] · exp(−rate · t) Lₖ(2 · rate · t). */
export interface LaplaceSeries extends Outcome {
  /** The value at `t`. */
  at(t: number): number;
  /** The values at many times. */
  evaluate(times: VectorLike, out?: Float64Array): Float64Array;
  /** An estimated bound on the absolute error at `t`. It grows as exp(shift · t). */
  errorAt(t: number): number;
  /** The coefficients of the Laguerre functions. */
  coefficients: Float64Array;
  /** Weeks's σ, a little to the right of the abscissa. */
  shift: number;
  /** Weeks's b, chosen so that the coefficients decay fastest. */
  rate: number;
  /** The number of calls of the transform. */
  evaluations: number;
}

/** σ lies DAMPING / horizon right of the abscissa, so errors grow by e^DAMPING up to the horizon. */
const DAMPING = 2;

const FEWEST_TERMS = 32;

/** The factors by which b is varied: widely for the shortest series, and then about the best so far. */
const FIRST_TRIALS = [1, 4, 16, 64, 256, 1024, 4096];
const LATER_TRIALS = [1 / 3, 1, 3];

const RESCALE = 1e100;

interface Expansion {
  coefficients: Float64Array;
  rate: number;
  /** Bounds what was left out, as no Laguerre function exceeds 1. It includes the negative powers, which should vanish. */
  tail: number;
  size: number;
}

function expand(problem: LaplaceProblem, shift: number, rate: number, terms: number): Expansion {
  const samples = new ComplexVector(2 * terms);
  for (let j = 0; j < terms; j++) {
    const frequency = rate / Math.tan((Math.PI * (j + 0.5)) / (2 * terms));
    const value = problem.at(shift, frequency).multiply(new Complex(rate, frequency));
    samples.set(j, value);
    samples.set(2 * terms - 1 - j, value.conjugate());
  }
  const { data } = fft(samples, { norm: 'forward' });
  const all = Float64Array.from({ length: 2 * terms }, (_, k) => {
    const angle = (Math.PI * k) / (2 * terms);
    return data[2 * k] * Math.cos(angle) + data[2 * k + 1] * Math.sin(angle);
  });
  const tail = 2 * all.subarray(terms).reduce((sum, a) => sum + Math.abs(a), 0);
  return { coefficients: all.slice(0, terms), rate, tail, size: norm2(all) };
}

/** exp(exponent) Σ a[k] Lₖ(x), rescaled as it goes because the polynomials overflow where the exponential underflows. */
function laguerreSum(a: Float64Array, x: number, exponent: number): number {
  let sum = 0;
  for (let k = 0, value = 1, difference = 0; k < a.length; k++) {
    sum += a[k] * value;
    difference = (k * difference - x * value) / (k + 1);
    value += difference;
    if (Math.abs(value) > RESCALE) {
      sum /= RESCALE;
      value /= RESCALE;
      difference /= RESCALE;
      exponent += Math.log(RESCALE);
    }
  }
  const half = Math.exp(exponent / 2);
  return half === 0 ? 0 : sum * half * half;
}

/** The series, and why it missed the tolerance if it did. */
export function laguerreSeries(problem: LaplaceProblem, horizon: number): [LaplaceSeries, string | undefined] {
  const { abscissa, rtol, atol, maxEvaluations } = problem;
  const shift = abscissa + DAMPING / horizon;
  const growth = Math.exp(Math.max(shift * horizon, 0));
  const rounding = ({ coefficients, size }: Expansion): number => 8 * EPSILON * coefficients.length * size;
  const isEnough = (trial: Expansion): boolean =>
    trial.tail <= Math.max(rounding(trial), atol / growth + rtol * trial.size * Math.exp(-DAMPING));
  let best: Expansion = { coefficients: new Float64Array(0), rate: 1 / horizon, tail: Infinity, size: 0 };
  for (let terms = FEWEST_TERMS, trials = FIRST_TRIALS; !isEnough(best); terms *= 2, trials = LATER_TRIALS) {
    if (problem.evaluations + terms * trials.length > maxEvaluations) break;
    const { rate } = best;
    best = trials
      .map((factor) => expand(problem, shift, factor * rate, terms))
      .reduce((a, b) => (b.tail * a.size < a.tail * b.size ? b : a));
  }
  const { coefficients, rate } = best;
  const bound = best.tail + rounding(best);
  const at = (t: number): number =>
    laguerreSum(coefficients, 2 * rate * checkNonNegative('at', 't', t), (shift - rate) * t);
  const series: LaplaceSeries = {
    at,
    evaluate(times, out) {
      const values = toFiniteVector('evaluate', 'times', times).map(at);
      const result = outputVector('evaluate', out, values.length);
      result.set(values);
      return result;
    },
    errorAt: (t) => bound * Math.exp(shift * checkNonNegative('errorAt', 't', t)),
    coefficients: coefficients.slice(),
    shift,
    rate,
    evaluations: problem.evaluations,
    converged: true,
  };
  const advice = `f must be smooth from t = 0 on, and abscissa large enough; otherwise use inverseLaplace's default method`;
  return [series, isEnough(best) ? undefined : `the Laguerre coefficients did not decay: ${advice}`];
}

/**
 * Inverts a Laplace transform once for all times from 0 to `horizon`, as a Laguerre series (Weeks's method). The
 * function must be smooth, at t = 0 too. `rtol` is relative to its typical size, after dividing by exp(abscissa · t).
 *
 * @throws `ConvergenceError` if the coefficients do not decay, as for a jump, for √t, or for too small an `abscissa`.
 * @example
 * const f = inverseLaplaceSeries((s) => s.multiply(s).add(1).reciprocal(), 10);
 * f.at(2); // sin 2
 */
export function inverseLaplaceSeries(
  transform: LaplaceTransform,
  horizon: number,
  options?: LaplaceOptions,
): LaplaceSeries {
  const where = 'inverseLaplaceSeries';
  const settings = checkOptions(where, options, LAPLACE_OPTIONS);
  const problem = new LaplaceProblem(where, transform, settings);
  const [series, failure] = laguerreSeries(problem, checkPositive(where, 'horizon', horizon));
  return failure === undefined ? series : giveUp(where, failure, series, settings.onFailure);
}
