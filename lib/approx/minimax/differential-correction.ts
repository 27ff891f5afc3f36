// Best rational approximation on a finite set by differential correction, which converges from any start (Barrodale,
// Powell and Roberts, SIAM J. Numer. Anal. 9, 1972). Each step is a linear program: given the error Δ and denominator
// q₀ so far, minimise the largest (w · |f q − p| − Δ q) / q₀ over all p, and all q with coefficients within ±1.
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { fillBasis, unitPoint } from '../chebyshev/transform.js';
import { clenshaw } from '../sums.js';
import { MinimaxProgram } from './dual-simplex.js';
import { type Ratio, type Sample, deviationOf, largestError } from './problem.js';

const MAX_CORRECTIONS = 60;

/** The corrections end when one gains less than this share of the error. */
const LEAST_GAIN = 1e-9;

/** The indices of `count` samples with distinct abscissae, as near as may be to Chebyshev's points. */
function spreadOut(samples: readonly Sample[], count: number): number[] {
  const distinct = Array.from(samples.keys()).filter((i) => i === 0 || samples[i].t > samples[i - 1].t);
  let next = 0;
  return Array.from({ length: count }, (_, j) => {
    while (next < distinct.length - count + j && samples[distinct[next]].t < unitPoint(j, count - 1)) next++;
    return distinct[next++];
  });
}

/** The variables are p, q and the maximum. Two rows for each sample are followed by two bounds for each term of q. */
function formulate(
  program: MinimaxProgram,
  samples: readonly Sample[],
  m: number,
  n: number,
  q0: Float64Array,
  error: number,
): void {
  const { data, cols } = program.rows;
  const basis = new Float64Array(Math.max(m, n) + 1);
  samples.forEach(({ t, value, weight }, i) => {
    fillBasis(t, basis);
    const old = clenshaw(q0, t);
    for (let side = 0, sign = 1; side < 2; side++, sign = -1) {
      const row = (2 * i + side) * cols;
      for (let k = 0; k <= m; k++) data[row + k] = (-sign * weight * basis[k]) / old;
      for (let k = 0; k <= n; k++) data[row + m + 1 + k] = ((sign * weight * value - error) * basis[k]) / old;
      data[row + cols - 1] = -1;
    }
  });
  for (let bound = 0; bound < 2 * (n + 1); bound++) {
    const row = 2 * samples.length + bound;
    data[row * cols + m + 1 + (bound >> 1)] = bound % 2 === 0 ? 1 : -1;
    program.limits[row] = 1;
  }
}

/** Alternating signs at m + 2 points have positive multipliers, and each term of q takes the bound that has one too. */
function firstBasis(program: MinimaxProgram, samples: readonly Sample[], m: number, n: number): number[] {
  const points = spreadOut(samples, m + 2).map((i, j) => 2 * i + (j % 2));
  const bounds = Array.from({ length: n + 1 }, (_, k) => 2 * (samples.length + k));
  const multipliers = program.multipliers([...points, ...bounds]);
  return [...points, ...bounds.map((row, k) => (multipliers && multipliers[m + 2 + k] < 0 ? row + 1 : row))];
}

/** Improves on `start`, or on zero, for ascending samples. The denominator is positive at each of them. */
export function correctDifferentially(given: readonly Sample[], m: number, n: number, start?: Ratio): Ratio {
  // The program's tolerances suit values and weights of the order of 1.
  const unit = given.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0) || 1;
  const heaviest = given.reduce((most, { weight }) => Math.max(most, weight), 0);
  const samples = given.map(({ t, value, weight }) => ({ t, value: value / unit, weight: weight / heaviest }));
  const errorOf = (trial: Ratio): number => {
    const isValid = findNonFinite(trial.p) < 0 && samples.every(({ t }) => clenshaw(trial.q, t) > 0);
    return isValid ? largestError(samples.map((sample) => deviationOf(trial, sample))) : Infinity;
  };
  let ratio: Ratio = { p: new Float64Array(m + 1), q: new Float64Array(n + 1).fill(1, 0, 1) };
  const guess = start && { p: start.p.map((c) => c / unit), q: start.q };
  if (guess && errorOf(guess) < errorOf(ratio)) ratio = guess;
  const program = new MinimaxProgram(2 * (samples.length + n + 1), m + n + 3);
  for (let step = 0, error = errorOf(ratio); step < (n === 0 ? 1 : MAX_CORRECTIONS) && error > 0; step++) {
    const size = maxAbs(ratio.q);
    formulate(
      program,
      samples,
      m,
      n,
      ratio.q.map((c) => c / size),
      error,
    );
    const z = program.solve(firstBasis(program, samples, m, n));
    const trial = { p: z.slice(0, m + 1), q: z.slice(m + 1, -1) };
    const gain = error - errorOf(trial);
    if (gain > 0) [ratio, error] = [trial, error - gain];
    if (!(gain > LEAST_GAIN * error)) break;
  }
  return { p: ratio.p.map((c) => c * unit), q: ratio.q };
}
