// The two tables that extrapolate a sequence to its limit. Each takes the next member and its own latest diagonal, and
// gives the new one (Brezinski and Redivo Zaglia, Extrapolation Methods, 1991, chapter 2).
import { EPSILON } from './float.js';

/** Wynn's epsilon algorithm. Entry 2k is exact for a sum of k geometric sequences; the odd entries are auxiliary. */
export function extendEpsilon(older: readonly number[], member: number): number[] {
  const diagonal = [member];
  for (let k = 0; k < older.length; k++) {
    const entry = (k > 0 ? older[k - 1] : 0) + 1 / (diagonal[k] - older[k]);
    // A column that has converged leaves nothing but rounding for those after it.
    if (!(Math.abs(diagonal[k] - older[k]) > 4 * EPSILON * Math.abs(older[k])) || !Number.isFinite(entry)) break;
    diagonal.push(entry);
  }
  return diagonal;
}

/** A value, and a bound on the rounding error that it has gathered. */
export interface Rounded {
  readonly value: number;
  readonly rounding: number;
}

/**
 * Richardson's table, in which entry k has had k terms of the error removed, up to `depth`. `fall(k)` is the factor by
 * which the leading error of entry k has fallen since the older diagonal.
 */
export function extendRichardson(
  older: readonly Rounded[],
  member: Rounded,
  fall: (k: number) => number,
  depth = Infinity,
): Rounded[] {
  const diagonal = [member];
  for (let k = 0; k < Math.min(older.length, depth); k++) {
    const { value, rounding } = diagonal[k];
    const weight = 1 / (fall(k) - 1);
    diagonal.push({
      value: value + weight * (value - older[k].value),
      rounding: Math.abs(1 + weight) * rounding + Math.abs(weight) * older[k].rounding,
    });
  }
  return diagonal;
}
