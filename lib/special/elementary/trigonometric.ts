// Trigonometric functions of half-turns and of degrees. The argument is reduced exactly, so zeros are exact too.
import { COS_PI, SIN_PI } from '../kernel/coefficients.js';
import { PI_LOW } from '../kernel/constants.js';
import { polynomial } from '../kernel/polynomial.js';

/** Every double from here on is an even integer. */
const ALL_EVEN = 2 ** 53;

/** sin π(r + quadrant/2) for |r| ≤ ¼. */
function sinOfQuadrant(quadrant: number, r: number): number {
  const square = r * r;
  const value =
    quadrant & 1
      ? 1 + square * polynomial(COS_PI, square)
      : r * Math.PI + r * (PI_LOW + square * polynomial(SIN_PI, square));
  return quadrant & 2 ? 0 - value : value;
}

/**
 * sin πx, to about one unit in the last place for any x. At integers it is a zero with the sign of x.
 *
 * @example
 * sinPi(1e15 + 0.5); // 1
 */
export function sinPi(x: number): number {
  if (!(Math.abs(x) < ALL_EVEN)) return 0 * x;
  const quadrant = Math.round(2 * x);
  return sinOfQuadrant(quadrant, x - quadrant / 2) || 0 * x;
}

/**
 * cos πx, to about one unit in the last place for any x.
 *
 * @example
 * cosPi(2.5); // 0
 */
export function cosPi(x: number): number {
  if (!(Math.abs(x) < ALL_EVEN)) return 1 + 0 * x;
  const quadrant = Math.round(2 * x);
  return sinOfQuadrant((quadrant & 3) + 1, x - quadrant / 2);
}

/** cot πx. */
export function cotPi(x: number): number {
  const r = x - Math.round(x);
  return cosPi(r) / sinPi(r);
}

function sinOfDegrees(degrees: number, quadrantsAhead: number): number {
  const reduced = degrees % 360;
  const quadrant = Math.round(reduced / 90);
  const r = reduced - 90 * quadrant;
  const shifted = quadrant + quadrantsAhead;
  if (Math.abs(r) === 30 && (shifted & 1) === 0) return shifted & 2 ? -r / 60 : r / 60;
  return sinOfQuadrant(shifted, r / 180);
}

/**
 * The sine of an angle in degrees, to about one unit in the last place. The values 0, ±½ and ±1 are exact.
 *
 * @example
 * sinDegrees(150); // 0.5
 */
export function sinDegrees(degrees: number): number {
  return sinOfDegrees(degrees, 0) || 0 * degrees;
}

/**
 * The cosine of an angle in degrees, to about one unit in the last place. The values 0, ±½ and ±1 are exact.
 *
 * @example
 * cosDegrees(90); // 0
 */
export function cosDegrees(degrees: number): number {
  return sinOfDegrees(degrees, 1);
}

/**
 * The cotangent, to about one unit in the last place.
 *
 * @example
 * cot(Math.PI / 4); // 1.0000000000000002
 */
export function cot(x: number): number {
  return 1 / Math.tan(x);
}

/**
 * The normalised cardinal sine, sin(πx)/(πx), which is 1 at 0. Good to about two units in the last place.
 *
 * @example
 * sinc(0.5); // 0.6366197723675814
 */
export function sinc(x: number): number {
  if (Math.abs(x) < 1e-9) return 1;
  return Math.abs(x) === Infinity ? 0 : sinPi(x) / (Math.PI * x);
}
