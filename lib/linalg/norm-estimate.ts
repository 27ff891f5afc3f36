// Estimates the 1-norm of an operator from a few products with it and its adjoint: Hager's method with Higham's
// safeguards (ACM TOMS 14, 1988). The estimate is a lower bound, almost always within a factor of 3.
import { hypot } from '../core/complex.js';

const MOST_STEPS = 5;
/** Stands for the zeros of a unit vector, whose image under a banded inverse would decay into slow subnormal numbers. */
const ALMOST_ZERO = 1e-100;

/** Overwrites x with Bx, or with Bᴴx if `adjoint` is set. */
export type InPlaceOperator = (x: Float64Array, adjoint: boolean) => void;

/** Gives Infinity if a product overflows. */
export function estimateNorm1(n: number, complex: boolean, apply: InPlaceOperator): number {
  if (n === 0) return 0;
  const width = complex ? 2 : 1;
  const x = new Float64Array(n * width);
  const modulus = (i: number): number => (complex ? hypot(x[2 * i], x[2 * i + 1]) : Math.abs(x[i]));
  const normOfProduct = (): number => {
    apply(x, false);
    let sum = 0;
    for (let i = 0; i < n; i++) sum += modulus(i);
    return sum < Infinity ? sum : Infinity;
  };

  for (let i = 0; i < n; i++) x[i * width] = 1 / n;
  let estimate = normOfProduct();
  for (let step = 0, column = -1; step < MOST_STEPS && n > 1 && estimate < Infinity; step++) {
    // Bᴴ sign(Bx) is the gradient of ‖Bx‖₁, and its largest entry names the most promising column of B.
    for (let i = 0; i < n; i++) {
      const size = modulus(i);
      x[i * width] = size > 0 ? x[i * width] / size : 1;
      if (complex && size > 0) x[2 * i + 1] /= size;
    }
    apply(x, true);
    let best = 0;
    for (let i = 1; i < n; i++) if (modulus(i) > modulus(best)) best = i;
    if (column >= 0 && modulus(best) <= modulus(column)) break;
    column = best;
    x.fill(ALMOST_ZERO)[column * width] = 1;
    const candidate = normOfProduct();
    if (candidate <= estimate) break;
    estimate = candidate;
  }

  // An alternating ramp catches the matrices that are known to fool the iteration.
  x.fill(0);
  for (let i = 0; i < n; i++) x[i * width] = ((i % 2 ? -1 : 1) * (1 + i / Math.max(n - 1, 1))) / (1.5 * n);
  return Math.max(estimate, normOfProduct());
}
