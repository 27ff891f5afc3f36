// Sequences of a function over consecutive orders. Which direction of a three-term recurrence is stable depends on the
// kind, the order and the argument, so none is assumed: pairs of values are computed directly at intervals, and the
// recurrence runs from the smaller pair to the larger. A stretch that dips on the way, which magnifies errors by the
// square of the dip, or that fails to arrive, is computed directly too.
import { checkBoolean } from '../../core/check.js';
import { type Complex, hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { allocate } from '../../core/memory.js';
import type { OptionChecks } from '../../core/options.js';

/** Options of the sequences of Bessel and Coulomb functions. */
export interface SequenceOptions {
  /** Multiplies every value by the factor of the kind's scaled function, such as e^−|x| for I. Default false. */
  scaled?: boolean;
  /** Gives derivatives by the argument; with `scaled`, the derivatives times that same factor. Default false. */
  derivative?: boolean;
}

export const SEQUENCE_OPTIONS = {
  scaled: checkBoolean,
  derivative: checkBoolean,
} satisfies OptionChecks<SequenceOptions>;

/** The longest sequence, and the longest of those that need wide numbers. */
export const MAX_COUNT = 1e6;
export const MAX_WIDE_COUNT = 1000;

/** below · fₖ₋₁ + above · fₖ₊₁ = middle · fₖ. */
export interface Relation {
  readonly below: Complex | number;
  readonly middle: Complex;
  readonly above: Complex | number;
}

const STRETCH = 32;
const DEEPEST_DIP = 3;
const TOLERANCE = 40 * EPSILON;

const pairSize = (f: readonly Complex[], k: number): number => hypot(f[k].abs(), f[k + 1].abs());

/** Fills the inside of `f` from the pairs at its ends, and says whether the recurrence joined them. */
function bridge(f: Complex[], relation: (k: number) => Relation): boolean {
  const last = f.length - 1;
  const [low, high] = [pairSize(f, 0), pairSize(f, last - 1)];
  if (!(Math.min(f[0].abs(), f[last].abs()) > 1e-290 && Math.max(low, high) < 1e290)) return false;
  const direction = low <= high ? 1 : -1;
  const start = direction > 0 ? 1 : last - 1;
  let [previous, current] = [f[start - direction], f[start]];
  let largest = Math.min(low, high);
  for (let k = start; k > 0 && k < last; k += direction) {
    const { below, middle, above } = relation(k);
    const [behind, ahead] = direction > 0 ? [below, above] : [above, below];
    [previous, current] = [current, current.multiply(middle).subtract(previous.multiply(behind)).divide(ahead)];
    const size = hypot(previous.abs(), current.abs());
    largest = Math.max(largest, size);
    if (size * DEEPEST_DIP < largest) return false;
    const next = k + direction;
    if (next > 1 && next < last - 1) f[next] = current;
    else if (!(current.subtract(f[next]).abs() <= TOLERANCE * size)) return false;
  }
  return true;
}

/** Interleaved values of `at` for k = 0 … count − 1. Without a relation, each is computed directly. */
export function tabulate(
  where: string,
  count: number,
  at: (k: number) => Complex,
  relation?: (k: number) => Relation,
): Float64Array {
  const data = allocate(where, 2 * count);
  let pair = count > 1 ? [at(0), at(1)] : count > 0 ? [at(0)] : [];
  for (let first = 0; first < count; first += STRETCH) {
    const length = Math.min(STRETCH + 2, count - first);
    const f = Array.from({ length }, (_, k) => pair[k] ?? (k < length - 2 ? pair[0] : at(first + k)));
    if (length > 4 && !(relation && bridge(f, (k) => relation(first + k)))) {
      for (let k = 2; k < length - 2; k++) f[k] = at(first + k);
    }
    f.forEach(({ re, im }, k) => {
      data[2 * (first + k)] = re;
      data[2 * (first + k) + 1] = im;
    });
    pair = f.slice(STRETCH);
  }
  return data;
}

/** The recurrence of a Bessel function whose order at k = 0 is ν (DLMF 10.6.1, 10.29.1). */
export function besselRelation(kind: string, nu: Complex, z: Complex): (k: number) => Relation {
  const [below, above] = [kind === 'K' ? -1 : 1, kind === 'I' ? -1 : 1];
  return (k) => ({ below, middle: nu.add(k).multiply(2).divide(z), above });
}
