// The end of a step of the 8(5,3) method. The new solution and both error estimates use the same eight stages, and
// forming them in one pass, with the weights as constants, saves an eighth of a step's time on a small system.
import type { Control } from './system.js';
import { DORMAND_PRINCE_853 } from './tableau-853.js';

const { a, errors, last } = DORMAND_PRINCE_853;
const [B0, , , , , B5, B6, B7, B8, B9, B10, B11] = a[last];
const [F0, , , , , F5, F6, F7, F8, F9, F10, F11] = errors[0];
const [C0, , , , , C5, C6, C7, C8, C9, C10, C11] = errors[1];

/** The share of the coarse estimate, of order 3, in the divisor that raises the fine one from order 5. */
const COARSE_SHARE = 0.01;

/** Fills `yNew`, and `weights` as `Control.weigh` does, and returns the error in units of the tolerance. */
export function close853(
  y: Float64Array,
  h: number,
  stages: Float64Array,
  { rtol, atol }: Control,
  yNew: Float64Array,
  weights: Float64Array,
): number {
  const n = y.length | 0;
  let fine = 0;
  let coarse = 0;
  for (let i = 0; i < n; i++) {
    let place = (Math.imul(5, n) + i) | 0;
    const k0 = stages[i];
    const k5 = stages[place];
    const k6 = stages[(place = (place + n) | 0)];
    const k7 = stages[(place = (place + n) | 0)];
    const k8 = stages[(place = (place + n) | 0)];
    const k9 = stages[(place = (place + n) | 0)];
    const k10 = stages[(place = (place + n) | 0)];
    const k11 = stages[(place + n) | 0];
    const value = y[i] + h * (B0 * k0 + B5 * k5 + B6 * k6 + B7 * k7 + B8 * k8 + B9 * k9 + B10 * k10 + B11 * k11);
    const before = Math.abs(y[i]);
    const after = Math.abs(value);
    const weight = atol[i] + rtol[i] * (before > after ? before : after) + (after - after);
    yNew[i] = value;
    weights[i] = weight;
    const f = (h * (F0 * k0 + F5 * k5 + F6 * k6 + F7 * k7 + F8 * k8 + F9 * k9 + F10 * k10 + F11 * k11)) / weight;
    const c = (h * (C0 * k0 + C5 * k5 + C6 * k6 + C7 * k7 + C8 * k8 + C9 * k9 + C10 * k10 + C11 * k11)) / weight;
    fine += f * f;
    coarse += c * c;
  }
  // An overflow in the divisor must not pass for a small error.
  const divisor = n * (fine + COARSE_SHARE * coarse);
  return divisor === 0 ? 0 : fine / Math.sqrt(divisor) + (divisor - divisor);
}
