// The exponential of a sum of two doubles, by Tang's table-driven method (1989). Unlike Math.exp it can be inlined, and
// it takes the rounding error of its argument into account.
import { MIN_NORMAL } from '../../core/float.js';
import { EXP_TABLE } from './coefficients.js';
import { LN2_LOW } from './constants.js';

/** ln 2 in two parts, the first short enough for its product with any exponent to be exact. */
export const LN2_HEAD = 2977044471 / 2 ** 32;
export const LN2_TAIL = Math.LN2 - LN2_HEAD + LN2_LOW;
/** The largest argument of {@link expOfSum}. */
export const EXP_LIMIT = 708;

/** 2ᵏ at index k + 1022, filled on first use. */
const POWERS_OF_TWO = new Float64Array(2046);

function fillPowers(): void {
  for (let i = 0, power = MIN_NORMAL; i < POWERS_OF_TWO.length; i++, power *= 2) POWERS_OF_TWO[i] = power;
}

/** 2^(index − 1022), quicker than assembling its bits. */
export function biasedPowerOfTwo(index: number): number {
  if (POWERS_OF_TWO[index] === 0) fillPowers();
  return POWERS_OF_TWO[index];
}

/** 32 · 1022: makes the number of steps positive, and biases the exponent. */
const BIAS = 32704;
/** Adding this and taking it off again rounds to a multiple of 1/32, sooner than a trip through an integer does. */
const ROUNDER = 1.5 * 2 ** 47;

/** exp(large + small) for |large + small| ≤ 708, to little more than half a unit in the last place if |small| < ¼. */
export function expOfSum(large: number, small: number): number {
  const octaves = (large + small) * Math.LOG2E + ROUNDER - ROUNDER;
  const index = (32 * octaves + BIAS) | 0;
  const r = large - octaves * LN2_HEAD + (small - octaves * LN2_TAIL);
  const r2 = r * r;
  const growth = r + r2 * (0.5 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120) + r2 * (1 / 720)));
  const i = 2 * (index & 31);
  const node = EXP_TABLE[i];
  return (node + (EXP_TABLE[i + 1] + node * growth)) * biasedPowerOfTwo(index >> 5);
}
