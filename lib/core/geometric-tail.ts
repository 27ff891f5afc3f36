// What is left of a limit process whose changes are sums of geometric sequences, as they are when a step is halved or a
// cut-off doubled near a power law. Wynn's epsilon algorithm (1956) sums the changes that are still to come.
import { extendEpsilon } from './extrapolation.js';
import { EPSILON } from './float.js';

/** Convergence is logarithmic if 1/(1 − rate) rises steadily by more than this at each bisection. */
const LEAST_CREEP = 0.005;

/** A column's scatter and its response to one pattern of doubts are single samples of its error. */
const SAFETY = 3;

/** The last three entries of each even column of the epsilon table of the partial sums, which end at zero. */
function epsilonColumns(changes: readonly number[]): number[][] {
  const sums = [0];
  for (let k = changes.length - 1; k >= 0; k--) sums.unshift(sums[0] - changes[k]);
  let diagonal: number[] = [];
  const latest = sums.map((sum) => (diagonal = extendEpsilon(diagonal, sum))).slice(-3);
  const columns: number[][] = [];
  // A diagonal that has converged early stands for the columns beyond its end.
  for (let k = 2; k + 3 <= sums.length; k += 2)
    columns.push(latest.map((entries) => entries[Math.min(k, (entries.length - 1) & ~1)]));
  return columns;
}

/** The sum of the changes to come, which fall by about `rate` each. Its error has the scatter of a column, and its response to the doubts. */
export function sumToCome(
  changes: readonly number[],
  doubts: readonly number[],
  rate: number,
): { sum: number; error: number } {
  const scale = Math.abs(changes[changes.length - 1]);
  const columns = epsilonColumns(changes.map((change) => change / scale));
  const shaken = epsilonColumns(changes.map((change, k) => (change + (k % 2 ? doubts[k] : -doubts[k])) / scale));
  const best = { sum: 0, error: Infinity };
  columns.forEach(([oldest, older, latest], j) => {
    const scatter = Math.abs(latest - older) + Math.abs(latest - oldest);
    const response = Math.abs(shaken[j][2] - latest);
    const error = scale * (SAFETY * (scatter / (1 - rate) + response) + EPSILON * Math.abs(latest));
    if (error < best.error) Object.assign(best, { sum: scale * latest, error });
  });
  return best;
}

/** The last three ratios of successive changes, latest first; NaN where there are too few. */
export function latestRates(changes: readonly number[]): number[] {
  const last = changes.length - 1;
  return [0, 1, 2].map((k) => (k < last ? changes[last - k] / changes[last - k - 1] : NaN));
}

/**
 * The steady rise of 1/(1 − rate), or 0 if there is none. It is 1/q for changes that fall like k^−q, as they do for
 * 1/(x log² x), where the epsilon algorithm settles on a wrong limit.
 */
export function creep(rates: readonly number[]): number {
  const [latest, earlier] = [0, 1].map((k) => 1 / (1 - rates[k]) - 1 / (1 - rates[k + 1]));
  return latest > LEAST_CREEP && Math.abs(latest - earlier) < latest / 4 ? Math.min(latest, 0.95) : 0;
}
