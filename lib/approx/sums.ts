// Finite Fourier and Chebyshev sums by Clenshaw's recurrence. Near the ends of the interval its rounding grows as n²,
// so there it runs on differences, as Reinsch proposed (Stoer and Bulirsch, Introduction to Numerical Analysis, §2.3.3).
import { checkBoolean, invalid, oneOf } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toVector } from '../core/vector-input.js';

/**
 * Σ c[k] · Pₖ, where Pₖ₊₁ = 2t · Pₖ − Pₖ₋₁ and t = sign + gap. The caller gives P₀ and P₁ − sign · P₀, and `gap`
 * without cancellation.
 */
function reinschSum(c: Float64Array, sign: number, gap: number, first: number, step: number): number {
  let b = 0;
  let difference = 0;
  for (let k = c.length - 1; k > 0; k--) {
    difference = c[k] + 2 * gap * b + sign * difference;
    b = difference + sign * b;
  }
  return ((c.length > 0 ? c[0] : 0) + sign * difference) * first + b * step;
}

/** Σ c[k] · Tₖ(t) */
export function clenshaw(c: Float64Array, t: number): number {
  if (Math.abs(t) > 0.5) {
    const sign = t > 0 ? 1 : -1;
    return reinschSum(c, sign, t - sign, 1, t - sign);
  }
  let b = 0;
  let previous = 0;
  for (let k = c.length - 1; k > 0; k--) {
    const next = c[k] - previous + 2 * t * b;
    previous = b;
    b = next;
  }
  return (c.length > 0 ? c[0] : 0) + (t * b - previous);
}

/** The options of {@link chebyshevSum}. */
export interface ChebyshevSumOptions {
  /** Coefficient k multiplies Tₖ(x) (`'full'`, the default), T₂ₖ(x) (`'even'`), T₂ₖ₊₁(x) (`'odd'`) or Tₖ(2x − 1) (`'shifted'`). */
  form?: 'full' | 'even' | 'odd' | 'shifted';
  /** Whether the first coefficient counts half, as in many printed tables. False by default. */
  halveFirst?: boolean;
}

const OPTIONS = {
  form: oneOf('full', 'even', 'odd', 'shifted'),
  halveFirst: checkBoolean,
} satisfies OptionChecks<ChebyshevSumOptions>;

/**
 * Σ coefficients[k] · Tₖ(x), or one of its other forms, at any real x. On [−1, 1] the error is of the order of
 * n · ε · Σ |coefficients|, at the ends too.
 *
 * @example
 * chebyshevSum([1, 2, 3], 0.5); // 0.5
 */
export function chebyshevSum(coefficients: VectorLike, x: number, options?: ChebyshevSumOptions): number {
  const where = 'chebyshevSum';
  const { form = 'full', halveFirst = false } = checkOptions(where, options, OPTIONS);
  const given = toVector(where, 'coefficients', coefficients);
  if (typeof x !== 'number') throw invalid(where, 'x', 'a number', x);
  const c = halveFirst && given.length > 0 ? given.with(0, given[0] / 2) : given;
  if (form === 'full') return clenshaw(c, x);
  // The other forms follow the recurrence in t = 2u − 1.
  const u = form === 'shifted' ? x : x * x;
  const sign = u > 0.5 ? 1 : -1;
  const gap = sign < 0 ? 2 * u : form === 'shifted' ? 2 * (x - 1) : 2 * (x - 1) * (x + 1);
  return form === 'odd' ? reinschSum(c, sign, gap, x, x * (2 * gap + (sign - 1))) : reinschSum(c, sign, gap, 1, gap);
}

/**
 * Σ cosines[k] · cos kx + Σ sines[k] · sin (k + 1)x. So `cosines` starts with the constant term, which is not halved,
 * and `sines` with sin x. Either may be empty. The error is of the order of n · ε · Σ |coefficients| at every x.
 *
 * @example
 * trigonometricSum([1, 0, 2], [3], Math.PI / 2); // 2
 */
export function trigonometricSum(cosines: VectorLike, sines: VectorLike, x: number): number {
  const where = 'trigonometricSum';
  const [a, b] = [toVector(where, 'cosines', cosines), toVector(where, 'sines', sines)];
  if (typeof x !== 'number') throw invalid(where, 'x', 'a number', x);
  const sign = Math.cos(x) > 0 ? 1 : -1;
  const half = sign > 0 ? Math.sin(x / 2) : Math.cos(x / 2);
  const gap = -2 * sign * half * half;
  const sine = Math.sin(x);
  return reinschSum(a, sign, gap, 1, gap) + reinschSum(b, sign, gap, sine, sine * (sign + 2 * gap));
}
