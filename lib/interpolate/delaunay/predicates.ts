// The two geometric tests, with signs that are always right. Floating point decides when it clears Shewchuk's error
// bounds (Discrete Comput. Geom. 18, 1997), and exact integer arithmetic otherwise.
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';

const ORIENTATION_BOUND = 2 * EPSILON;
const CIRCLE_BOUND = 6 * EPSILON;

/** The bounds assume that nothing underflows. */
const TINY = 1e-200;

/** The numbers as integers, all scaled by one power of two. */
function toIntegers(values: readonly number[]): bigint[] {
  const exponents = values.map((value) => (value === 0 ? Infinity : exponentOf(value) - 52));
  const least = Math.min(...exponents);
  return values.map((value, i) =>
    value === 0 ? 0n : BigInt(scaleByPowerOfTwo(value, -exponents[i])) << BigInt(exponents[i] - least),
  );
}

const signOf = (n: bigint): number => (n > 0n ? 1 : n < 0n ? -1 : 0);

/** 1 if a, b, c turn anticlockwise, −1 if clockwise, and 0 if they are collinear. */
export function orientation(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const left = (ax - cx) * (by - cy);
  const right = (ay - cy) * (bx - cx);
  const size = Math.abs(left) + Math.abs(right);
  if (Math.abs(left - right) > ORIENTATION_BOUND * size && size > TINY) return left > right ? 1 : -1;
  if ((ax === cx || by === cy) && (ay === cy || bx === cx)) return 0;
  const [px, py, qx, qy, rx, ry] = toIntegers([ax, ay, bx, by, cx, cy]);
  return signOf((px - rx) * (qy - ry) - (py - ry) * (qx - rx));
}

/** 1 if point d is inside the circle through the anticlockwise points a, b, c, −1 if outside, and 0 if on it. */
export function circleSide(xy: ArrayLike<number>, a: number, b: number, c: number, d: number): number {
  const ax = xy[2 * a] - xy[2 * d];
  const ay = xy[2 * a + 1] - xy[2 * d + 1];
  const bx = xy[2 * b] - xy[2 * d];
  const by = xy[2 * b + 1] - xy[2 * d + 1];
  const cx = xy[2 * c] - xy[2 * d];
  const cy = xy[2 * c + 1] - xy[2 * d + 1];
  const aLift = ax * ax + ay * ay;
  const bLift = bx * bx + by * by;
  const cLift = cx * cx + cy * cy;
  const determinant = aLift * (bx * cy - by * cx) + bLift * (cx * ay - cy * ax) + cLift * (ax * by - ay * bx);
  const size =
    aLift * (Math.abs(bx * cy) + Math.abs(by * cx)) +
    bLift * (Math.abs(cx * ay) + Math.abs(cy * ax)) +
    cLift * (Math.abs(ax * by) + Math.abs(ay * bx));
  if (Math.abs(determinant) > CIRCLE_BOUND * size && size > TINY) return determinant > 0 ? 1 : -1;
  const exact = toIntegers([a, b, c, d].flatMap((point) => [xy[2 * point], xy[2 * point + 1]]));
  const [px, py, qx, qy, rx, ry] = exact.slice(0, 6).map((value, i) => value - exact[6 + (i % 2)]);
  return signOf(
    (px * px + py * py) * (qx * ry - qy * rx) +
      (qx * qx + qy * qy) * (rx * py - ry * px) +
      (rx * rx + ry * ry) * (px * qy - py * qx),
  );
}

/** The barycentric coordinates of a point inside a triangle, however thin. `corners` is x₀, y₀, …, y₂. */
export function exactBarycentric(corners: Float64Array, x: number, y: number): number[] {
  const exact = toIntegers([...corners, x, y]);
  const offset = (corner: number, axis: number): bigint => exact[2 * (corner % 3) + axis] - exact[6 + axis];
  const areas = [0, 1, 2].map((i) => offset(i + 1, 0) * offset(i + 2, 1) - offset(i + 1, 1) * offset(i + 2, 0));
  const total = areas[0] + areas[1] + areas[2];
  return areas.map((area) => scaleByPowerOfTwo(Number((area << 64n) / total), -64));
}
