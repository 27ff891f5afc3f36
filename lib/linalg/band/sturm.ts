// Sturm counts and bisection for a symmetric tridiagonal matrix. A computed count is exact for a matrix whose entries
// differ by a few ε (Kahan, 1966).
import { checkNonNegative } from '../../core/check.js';
import { EPSILON, MIN_NORMAL, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toFiniteVector, toPair } from '../../core/vector-input.js';
import { type SpectrumOptions, readSpectrum } from '../eigh.js';
import { largestOf } from '../operands.js';

/** A symmetric tridiagonal matrix, as 2^exponent times one of norm near 1. `offDiagonal` is padded to full length. */
export interface ScaledTridiagonal {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  readonly exponent: number;
}

/** Options of `bracketEigenvalues`. */
export interface BracketOptions extends SpectrumOptions {
  /** Stop at intervals of this width, to which rounding adds a few ε · ‖T‖. The default is 0. */
  atol?: number;
}

/** For each chosen eigenvalue in ascending order, an interval that holds it. */
export interface EigenvalueBrackets {
  /** The lower ends. */
  lower: Float64Array;
  /** The upper ends. */
  upper: Float64Array;
}

export const SPECTRUM_OPTIONS = { indices: toPair, interval: toPair } satisfies OptionChecks<SpectrumOptions>;
const BRACKET_OPTIONS = { ...SPECTRUM_OPTIONS, atol: checkNonNegative } satisfies OptionChecks<BracketOptions>;

/** With entries under 2, Gershgorin's discs lie within this radius. */
const RADIUS = 8;
/** Bounds how far the eigenvalues of the matrix that a count sees are from the true ones, beside the largest entry. */
const COUNT_ERROR = 4 * EPSILON;

export function readTridiagonal(where: string, diagonal: unknown, offDiagonal: unknown): ScaledTridiagonal {
  const d = toFiniteVector(where, 'diagonal', diagonal);
  const e = toFiniteVector(where, 'offDiagonal', offDiagonal);
  checkLength(where, 'offDiagonal', e, Math.max(d.length - 1, 0));
  const exponent = exponentOf(Math.max(largestOf(d), largestOf(e)) || 1);
  return {
    diagonal: d.map((x) => scaleByPowerOfTwo(x, -exponent)),
    offDiagonal: d.map((_, i) => (i < e.length ? scaleByPowerOfTwo(e[i], -exponent) : 0)),
    exponent,
  };
}

/** How many eigenvalues of the scaled matrix are at most x: the negative pivots of T − x I. */
function countUpTo({ diagonal, offDiagonal }: ScaledTridiagonal, x: number): number {
  let count = 0;
  for (let i = 0, fromAbove = 0; i < diagonal.length; i++) {
    let pivot = diagonal[i] - x - fromAbove;
    if (pivot < MIN_NORMAL) {
      count++;
      pivot = Math.min(pivot, -4 * MIN_NORMAL);
    }
    fromAbove = (offDiagonal[i] * offDiagonal[i]) / pivot;
  }
  return count;
}

/** The index, from 0, of the first chosen eigenvalue, and how many are chosen. */
export function chooseRange(where: string, t: ScaledTridiagonal, options: SpectrumOptions): [number, number] {
  const { range, first, last, low, high } = readSpectrum(where, t.diagonal.length, options);
  if (range !== 'V') return [first - 1, last - first + 1];
  const [below, within] = [low, high].map((end) =>
    countUpTo(t, Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, scaleByPowerOfTwo(end, -t.exponent)))),
  );
  return [below, Math.max(within - below, 0)];
}

/**
 * Intervals that hold eigenvalues of a real symmetric tridiagonal matrix, rounding errors included, by bisection. Each
 * halving of one interval costs O(n).
 *
 * @example
 * const { lower, upper } = bracketEigenvalues([2, 2], [1], { indices: [1, 1], atol: 1e-3 }); // around 3
 */
export function bracketEigenvalues(
  diagonal: VectorLike,
  offDiagonal: VectorLike,
  options?: BracketOptions,
): EigenvalueBrackets {
  const where = 'bracketEigenvalues';
  const { atol = 0, ...spectrum } = checkOptions(where, options, BRACKET_OPTIONS);
  const t = readTridiagonal(where, diagonal, offDiagonal);
  const [first, count] = chooseRange(where, t, spectrum);
  const narrowest = Math.max(scaleByPowerOfTwo(atol, -t.exponent), RADIUS * EPSILON);
  const [lower, upper] = [-RADIUS, RADIUS].map((end) => new Float64Array(count).fill(end));
  for (let k = 0; k < count; k++) {
    while (upper[k] - lower[k] > narrowest) {
      const middle = (lower[k] + upper[k]) / 2;
      const reached = countUpTo(t, middle) - first;
      // One count also narrows the intervals that are still to come.
      for (let j = k; j < count; j++) {
        if (j < reached) upper[j] = Math.min(upper[j], middle);
        else lower[j] = Math.max(lower[j], middle);
      }
    }
  }
  const margin = COUNT_ERROR * (Math.max(largestOf(t.diagonal), largestOf(t.offDiagonal)) + RADIUS / 4);
  return {
    lower: lower.map((end) => scaleByPowerOfTwo(end - margin, t.exponent)),
    upper: upper.map((end) => scaleByPowerOfTwo(end + margin, t.exponent)),
  };
}
