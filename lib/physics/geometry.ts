// Vectors and angles in three dimensions.
import { checkFinite, invalid } from '../core/check.js';
import { hypot } from '../core/complex.js';
import { productError } from '../core/error-free.js';
import { objectOf } from '../core/options.js';
import { type VectorLike, checkLength, outputVector, toFiniteVector } from '../core/vector-input.js';
import { norm2 } from '../core/vector.js';

/** A direction in spherical coordinates, in radians. */
export interface PolarAngles {
  /** The angle from the z axis. */
  theta: number;
  /** The angle about the z axis, from x towards y. */
  phi: number;
}

const TURN = 2 * Math.PI;
/** 2π − TURN. */
const TURN_REMAINDER = 2.4492935982947064e-16;
/** Beyond this many radians, doubles are too far apart for a count of turns to be exact. */
const LARGEST_ANGLE = 2 ** 50;

export function toThreeVector(where: string, name: string, value: unknown): Float64Array {
  const vector = toFiniteVector(where, name, value);
  checkLength(where, name, vector, 3);
  return vector;
}

/** a · b − c · d, accurate even when the products cancel. */
function productDifference(a: number, b: number, c: number, d: number): number {
  const left = a * b;
  const right = c * d;
  const correction = productError(a, b, left) - productError(c, d, right);
  return Number.isFinite(correction) ? left - right + correction : left - right;
}

function store(out: Float64Array, x: number, y: number, z: number): Float64Array {
  out[0] = x;
  out[1] = y;
  out[2] = z;
  return out;
}

function crossInto(a: Float64Array, b: Float64Array, out: Float64Array): Float64Array {
  const x = productDifference(a[1], b[2], a[2], b[1]);
  const y = productDifference(a[2], b[0], a[0], b[2]);
  return store(out, x, y, productDifference(a[0], b[1], a[1], b[0]));
}

/**
 * The cross product a × b. Its entries keep their accuracy for nearly parallel vectors. `out` may be `a` or `b`.
 *
 * @throws `ArgumentError` unless both have three finite entries.
 * @example
 * cross([1, 0, 0], [0, 1, 0]); // Float64Array [0, 0, 1]
 */
export function cross(a: VectorLike, b: VectorLike, out?: Float64Array): Float64Array {
  return crossInto(toThreeVector('cross', 'a', a), toThreeVector('cross', 'b', b), outputVector('cross', out, 3));
}

/** Rodrigues' formula, with 1 − cos written as 2 sin² of half the angle. */
export function rotateInto(
  where: string,
  v: Float64Array,
  axis: unknown,
  angle: unknown,
  out: Float64Array,
): Float64Array {
  const direction = toThreeVector(where, 'axis', axis);
  const length = norm2(direction);
  if (length === 0) throw invalid(where, 'the length of axis', 'above 0', length);
  const turn = checkFinite(where, 'angle', angle);
  const unit = direction.map((entry) => entry / length);
  const across = crossInto(unit, v, new Float64Array(3));
  const inward = crossInto(unit, across, new Float64Array(3));
  const [sine, halfSine] = [Math.sin(turn), Math.sin(turn / 2)];
  out.set(v.map((entry, k) => entry + sine * across[k] + 2 * halfSine * halfSine * inward[k]));
  return out;
}

/**
 * A vector turned about `axis` by `angle` radians, anticlockwise as seen from the axis's tip. The error is a few
 * roundings of its length. `out` may be `vector`.
 *
 * @throws `ArgumentError` for an axis of length 0.
 * @example
 * rotate([1, 0, 0], [0, 0, 1], Math.PI / 2); // about [0, 1, 0]
 */
export function rotate(vector: VectorLike, axis: VectorLike, angle: number, out?: Float64Array): Float64Array {
  return rotateInto('rotate', toThreeVector('rotate', 'vector', vector), axis, angle, outputVector('rotate', out, 3));
}

const checkAngles = objectOf({ theta: checkFinite, phi: checkFinite }, ['theta', 'phi']);

function toUnitVector(where: string, name: string, value: unknown): Float64Array {
  const { theta, phi } = checkAngles(where, name, value);
  return Float64Array.of(Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta));
}

/**
 * The angles of a fixed direction after the coordinate frame has turned about `axis` by `angle`, with θ from 0 to π
 * and φ from 0 to 2π. To turn the direction instead, negate the angle. Near a pole φ is ill determined.
 *
 * @example
 * rotatePolarFrame({ theta: 1, phi: 0.5 }, { theta: 0, phi: 0 }, 0.2); // { theta: 1, phi: 0.3 }
 */
export function rotatePolarFrame(direction: PolarAngles, axis: PolarAngles, angle: number): PolarAngles {
  const where = 'rotatePolarFrame';
  const v = toUnitVector(where, 'direction', direction);
  const [x, y, z] = rotateInto(where, v, toUnitVector(where, 'axis', axis), -checkFinite(where, 'angle', angle), v);
  const phi = Math.atan2(y, x);
  return { theta: Math.atan2(hypot(x, y), z), phi: phi < 0 ? phi + TURN : phi };
}

/**
 * `angle` plus the whole number of turns that brings it within π of `reference`, which is 0 by default. Taking each
 * result as the next reference unwraps a phase. It is NaN unless both are below 2⁵⁰ in magnitude.
 *
 * @example
 * wrapAngle(7); // 0.7168146928204135
 */
export function wrapAngle(angle: number, reference = 0): number {
  if (typeof angle !== 'number') throw invalid('wrapAngle', 'angle', 'a number', angle);
  if (typeof reference !== 'number') throw invalid('wrapAngle', 'reference', 'a number', reference);
  if (!(Math.max(Math.abs(angle), Math.abs(reference)) < LARGEST_ANGLE)) return NaN;
  if (Math.abs(angle - reference) <= Math.PI) return angle;
  const less = (turns: number): number => {
    const whole = turns * TURN;
    return angle - whole - productError(turns, TURN, whole) - turns * TURN_REMAINDER;
  };
  // The rounded quotient can pick the wrong side of a half turn.
  const turns = Math.round((angle - reference) / TURN);
  const offset = less(turns) - reference;
  return less(Math.abs(offset) > Math.PI ? turns + Math.sign(offset) : turns);
}
