// The expansions that J, Y, I and K of real argument share. `sign` is −1 for J and Y, and 1 for I and K.
import { productError } from '../../core/error-free.js';
import { factorial } from '../gamma/gamma.js';
import { NEGLIGIBLE, SQRT_PI } from '../kernel/constants.js';
import { polynomial } from '../kernel/polynomial.js';

/** From this order on, uniform expansions replace the recurrences. */
export const LARGE_ORDER = 50;
const MAX_TERMS = 200;
const HANKEL_FROM = 20;
const HANKEL_TERMS = 42;
const DEBYE_TERMS = 18;

/** The even terms, less the leading 1, and the odd terms of the last asymptotic series summed. */
export const parts = { even: NaN, odd: NaN };

/** (x/2)^ν/Γ(ν + 1) for 0 ≤ ν < 170. */
export function leadingTerm(nu: number, x: number): number {
  if (nu < 6 && Number.isInteger(2 * nu)) {
    let term = Number.isInteger(nu) ? 1 : (Math.sqrt(x) * Math.SQRT2) / SQRT_PI;
    for (let k = 2 * nu; k > 1; k -= 2) term *= x / k;
    return term;
  }
  return (x < 1e-300 ? Math.pow(x, nu) / Math.pow(2, nu) : Math.pow(x / 2, nu)) / factorial(nu);
}

/** Σ (sign · x²/4)ᵏ/(k! (ν + 1)ₖ) (DLMF 10.2.2, 10.25.2). */
export function ascendingSeries(nu: number, x: number, sign: number): number {
  const square = x * x;
  if (square < 1e-20) return 1;
  const q = (sign * square) / 4;
  let term = 1;
  let sum = 0;
  let moment = 0;
  for (let k = 1; k < MAX_TERMS; k++) {
    term *= q / (k * (nu + k));
    sum += term;
    moment += k * term;
    if (Math.abs(term) < (NEGLIGIBLE / 4) * (1 + Math.abs(sum))) break;
  }
  // The rounding of x² enters the k-th term k times.
  return 1 + (sum + (moment * productError(x, x, square)) / square);
}

/** Whether Hankel's expansion reaches rounding level at modulus `size`, with no term above 1. */
export function isHankelRange(nu: number, size: number): boolean {
  return size >= HANKEL_FROM && size >= (nu / 2) * nu;
}

/** aₖ(ν)/(aₖ₋₁(ν) · size) of Hankel's expansion (DLMF 10.17.1). */
export function hankelRatio(nu: number, k: number, size: number): number {
  return ((nu - k + 0.5) / (2 * k)) * ((nu + k - 0.5) / size);
}

/** Sets {@link parts} from Σ aₖ(ν)/xᵏ; with `sign` −1 they are P − 1 and Q. */
export function sumHankel(nu: number, x: number, sign: number): void {
  let even = 0;
  let odd = 0;
  let term = 1;
  for (let k = 1; k < HANKEL_TERMS && Math.abs(term) > NEGLIGIBLE / 2; k += 2) {
    term *= hankelRatio(nu, k, x);
    odd += term;
    term *= sign * hankelRatio(nu, k + 1, x);
    even += term;
  }
  parts.even = even;
  parts.odd = odd;
}

let debyeTable: number[][] | undefined;

/** Debye's Uₖ(p)/pᵏ as polynomials in p², from their recurrence (DLMF 10.41.9), which has no cancellation. */
export function debyePolynomials(): readonly (readonly number[])[] {
  if (debyeTable) return debyeTable;
  debyeTable = [[1]];
  for (let k = 0; k < DEBYE_TERMS; k++) {
    const next = Array.from({ length: k + 2 }, () => 0);
    debyeTable[k].forEach((c, j) => {
      const n = k + 2 * j;
      next[j] += c * (n / 2 + 1 / (8 * (n + 1)));
      next[j + 1] -= c * (n / 2 + 5 / (8 * (n + 3)));
    });
    debyeTable.push(next);
  }
  return debyeTable;
}

/** Sets {@link parts} from Σ Uₖ(p)/νᵏ, given p² and |p|/ν; `sign` is that of p². */
export function sumDebye(pSquared: number, step: number, sign: number): void {
  const table = debyePolynomials();
  let even = 0;
  let odd = 0;
  let power = 1;
  for (let k = 1; k < DEBYE_TERMS; k += 2) {
    power *= step;
    const oddTerm = power * polynomial(table[k], pSquared);
    power *= sign * step;
    const evenTerm = power * polynomial(table[k + 1], pSquared);
    odd += oddTerm;
    even += evenTerm;
    if (Math.abs(oddTerm) + Math.abs(evenTerm) < NEGLIGIBLE) break;
  }
  parts.even = even;
  parts.odd = odd;
}
