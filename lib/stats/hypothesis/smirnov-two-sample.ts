// The exact distribution of the Kolmogorov–Smirnov statistics of two samples, by following the probabilities of lattice
// paths (J. L. Hodges, Ark. Mat. 3 (1958) 469). The paths that leave are summed, so neither tail comes by subtraction.

/** Enough steps for samples of 100,000 each at a typical distance. */
export const MAX_STEPS = 3e8;

/** Smaller probabilities at the edge are dropped, so that the work is not spent on subnormal numbers. */
const VANISHING = 1e-306;

export interface PathLimits {
  /** A path leaves where i·m − j·n, after i of the n values and j of the m, is at most `below` or at least `above`. */
  readonly below: number;
  readonly above: number;
  /** The pooled values, sorted. If given, a path is not tested in the middle of a run of ties. */
  readonly pooled?: Float64Array;
}

/** The probabilities of staying between the limits and of leaving; `undefined` if that would take too many steps. */
export function pathTails(n: number, m: number, { below, above, pooled }: PathLimits): [number, number] | undefined {
  const total = n + m;
  const width = Math.min(Math.min(n, m), (above - below) / total, 40 * Math.sqrt((n * m) / total));
  if (total * (width + 1) > MAX_STEPS) return undefined;
  if (n > m) return pathTails(m, n, { below: -above, above: -below, pooled });

  const paths = new Float64Array(n + 2);
  paths[0] = 1;
  let left = 0;
  for (let taken = 1, low = 0, high = 0, steps = 0; taken <= total; taken++) {
    const share = 1 / (total - taken + 1);
    high = Math.min(n, high + 1);
    for (let i = high; i > low; i--) paths[i] = (paths[i] * (m - taken + 1 + i) + paths[i - 1] * (n - i + 1)) * share;
    paths[low] *= (m - taken + 1 + low) * share;
    if ((steps += high - low) > 2 * MAX_STEPS) return undefined;

    const isTested = !pooled || pooled[taken] !== pooled[taken - 1];
    for (; low <= high && (paths[high] < VANISHING || (isTested && high * total - taken * n >= above)); high--) {
      if (paths[high] >= VANISHING) left += paths[high];
      paths[high] = 0;
    }
    for (; low <= high && (paths[low] < VANISHING || (isTested && low * total - taken * n <= below)); low++) {
      if (paths[low] >= VANISHING) left += paths[low];
    }
    if (low > high) return [0, 1];
  }
  return [paths[n] / (paths[n] + left), left / (paths[n] + left)];
}
