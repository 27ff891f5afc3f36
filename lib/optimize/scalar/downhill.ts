// Brackets a minimum by walking downhill in steps that grow by the golden ratio, and later faster.
import { GOLDEN_SECTION, type Valley } from '../../roots/scalar/valley.js';

const GOLDEN_RATIO = 2 - GOLDEN_SECTION;

/** After this many steps the growth itself grows, so that any range of the doubles is crossed in about a hundred. */
const STEADY_STEPS = 30;

/** Beyond this, differences of points could overflow. */
const FARTHEST = 1e300;

/**
 * Walks from a, where f is fa, through b or away from it, until f rises or a limit is met; there x equals that end.
 * `isClosed` is false if f fell or stayed level all the way to infinity, or if `mayContinue` ended the walk.
 */
export function walkDownhill(
  f: (x: number) => number,
  a: number,
  fa: number,
  b: number,
  lower: number,
  upper: number,
  mayContinue: () => boolean,
): Valley & { isClosed: boolean } {
  let fb = f(b);
  if (fb > fa) [a, fa, b, fb] = [b, fb, a, fa];
  const valleyTo = (c: number, fc: number, isClosed: boolean): Valley & { isClosed: boolean } =>
    a < c
      ? { low: a, fLow: fa, x: b, value: fb, high: c, fHigh: fc, isClosed }
      : { low: c, fLow: fc, x: b, value: fb, high: a, fHigh: fa, isClosed };
  for (let k = 0; ; k++) {
    if (b === lower || b === upper) return valleyTo(b, fb, true);
    const growth = GOLDEN_RATIO * Math.max(1, k - STEADY_STEPS) ** 2;
    const c = Math.min(Math.max(b + growth * (b - a), lower), upper);
    if (!(Math.abs(c) < FARTHEST) || fb === -Infinity || !mayContinue()) return valleyTo(b, fb, false);
    const fc = f(c);
    if (fc > fb) return valleyTo(c, fc, true);
    [a, fa, b, fb] = [b, fb, c, fc];
  }
}
