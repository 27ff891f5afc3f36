// Four-vectors in the metric (+, −, −, −), with c = 1.
import { checkFinite, checkNonNegative, checkPositive, invalid, isObject } from '../core/check.js';
import { hypot } from '../core/complex.js';
import { productError, sumError } from '../core/error-free.js';
import { ArgumentError } from '../core/errors.js';
import { checkStored, isStored } from '../core/json.js';
import type { VectorLike } from '../core/vector-input.js';
import { rotateInto, toThreeVector } from './geometry.js';

/** A four-vector as an argument: any object with these four numbers. */
export interface FourVectorLike {
  /** The time, or the energy. */
  readonly t: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** The JSON form of a {@link FourVector}. */
export interface FourVectorJson extends FourVectorLike {
  format: 'householder.FourVector';
  version: 1;
}

/** How far a stated mass may put a frame's energy out, relatively. It admits data in single precision. */
const SHELL_TOLERANCE = 1e-5;

function toFourVector(where: string, name: string, value: unknown): FourVector {
  if (value instanceof FourVector) return value;
  if (!isObject(value)) throw invalid(where, name, 'a four-vector { t, x, y, z }', value);
  const [t, x, y, z] = ['t', 'x', 'y', 'z'].map((key) => checkFinite(where, `${name}.${key}`, value[key]));
  return new FourVector(t, x, y, z);
}

/** The Minkowski product, compensated, since for fast particles its terms nearly cancel. */
function minkowski(a: FourVectorLike, b: FourVectorLike): number {
  let high = a.t * b.t;
  let low = productError(a.t, b.t, high);
  const subtract = (u: number, v: number): void => {
    const product = u * v;
    const next = high - product;
    low += sumError(high, -product, next) - productError(u, v, product);
    high = next;
  };
  subtract(a.x, b.x);
  subtract(a.y, b.y);
  subtract(a.z, b.z);
  return Number.isFinite(low) ? high + low : high;
}

/**
 * An immutable four-vector (t, x, y, z), such as an energy and a momentum, in the metric (+, −, −, −) with c = 1.
 * Products are compensated, so an invariant is as accurate as the components allow. Their squares must not overflow.
 *
 * @throws `ArgumentError` for a component that is not finite.
 * @example
 * const muon = FourVector.fromMass(0.10566, [0, 0, 5]);
 * muon.add(FourVector.fromMass(0.10566, [0, 0, -5])).mass; // 10.0022…
 */
export class FourVector implements FourVectorLike {
  declare readonly t: number;
  declare readonly x: number;
  declare readonly y: number;
  declare readonly z: number;

  constructor(t: number, x: number, y: number, z: number) {
    this.t = checkFinite('FourVector', 't', t);
    this.x = checkFinite('FourVector', 'x', x);
    this.y = checkFinite('FourVector', 'y', y);
    this.z = checkFinite('FourVector', 'z', z);
  }

  /** From any `{ t, x, y, z }`, or the JSON form. */
  static from(value: FourVectorLike | FourVectorJson): FourVector {
    if (isStored(value)) checkStored('FourVector.from', value, 'householder.FourVector', 1);
    return toFourVector('FourVector.from', 'value', value);
  }

  /** The four-momentum of a particle with this rest mass and three-momentum. */
  static fromMass(mass: number, momentum: VectorLike): FourVector {
    const where = 'FourVector.fromMass';
    const [x, y, z] = toThreeVector(where, 'momentum', momentum);
    return new FourVector(hypot(hypot(checkNonNegative(where, 'mass', mass), x), hypot(y, z)), x, y, z);
  }

  /** t² − x² − y² − z². */
  get massSquared(): number {
    return minkowski(this, this);
  }

  /** The invariant mass; for a spacelike vector, as rounding can make a photon's, −√(−massSquared). */
  get mass(): number {
    const { massSquared } = this;
    return Math.sign(massSquared) * Math.sqrt(Math.abs(massSquared));
  }

  /** The length of the spatial part. */
  get momentum(): number {
    return hypot(this.transverseMomentum, this.z);
  }

  /** The length of the part across the z axis. */
  get transverseMomentum(): number {
    return hypot(this.x, this.y);
  }

  /** The angle from the z axis, from 0 to π. */
  get theta(): number {
    return Math.atan2(this.transverseMomentum, this.z);
  }

  /** The angle about the z axis, from −π to π. */
  get phi(): number {
    return Math.atan2(this.y, this.x);
  }

  /** artanh(z/t), the rapidity along z. */
  get rapidity(): number {
    const along = this.t < 0 ? -this.z : this.z;
    return (Math.sign(along) * Math.log1p((2 * Math.abs(along)) / (Math.abs(this.t) - Math.abs(along)))) / 2;
  }

  /** −ln tan(θ/2). */
  get pseudorapidity(): number {
    return Math.asinh(this.z / this.transverseMomentum);
  }

  /** (x, y, z). */
  spatial(): Float64Array {
    return Float64Array.of(this.x, this.y, this.z);
  }

  /** (x, y, z)/t. */
  velocity(): Float64Array {
    return this.spatial().map((entry) => entry / this.t);
  }

  add(other: FourVectorLike): FourVector {
    const { t, x, y, z } = toFourVector('FourVector.add', 'other', other);
    return new FourVector(this.t + t, this.x + x, this.y + y, this.z + z);
  }

  subtract(other: FourVectorLike): FourVector {
    const { t, x, y, z } = toFourVector('FourVector.subtract', 'other', other);
    return new FourVector(this.t - t, this.x - x, this.y - y, this.z - z);
  }

  scale(factor: number): FourVector {
    checkFinite('FourVector.scale', 'factor', factor);
    return new FourVector(factor * this.t, factor * this.x, factor * this.y, factor * this.z);
  }

  /** The Minkowski product. */
  dot(other: FourVectorLike): number {
    return minkowski(this, toFourVector('FourVector.dot', 'other', other));
  }

  /** Turns the spatial part, as {@link rotate} does. */
  rotate(axis: VectorLike, angle: number): FourVector {
    const v = this.spatial();
    rotateInto('FourVector.rotate', v, axis, angle, v);
    return new FourVector(this.t, v[0], v[1], v[2]);
  }

  /** The active boost: a particle at rest gains `velocity`, whose length must be below 1. */
  boost(velocity: VectorLike): FourVector {
    const where = 'FourVector.boost';
    const [x, y, z] = toThreeVector(where, 'velocity', velocity);
    const frame = new FourVector(1, x, y, z);
    if (!(frame.mass > 0)) throw invalid(where, 'the length of velocity', 'below 1', frame.momentum);
    return this.#transform(where, frame, undefined, -1);
  }

  /**
   * This vector as seen in the rest frame of the four-momentum `frame`. Give its rest `mass` if it is known: worked
   * out from the components, it has a relative error of about γ² · 10⁻¹⁶.
   */
  toRestFrame(frame: FourVectorLike, mass?: number): FourVector {
    return this.#transform('FourVector.toRestFrame', frame, mass, 1);
  }

  /** The inverse of {@link FourVector.toRestFrame}. */
  fromRestFrame(frame: FourVectorLike, mass?: number): FourVector {
    return this.#transform('FourVector.fromRestFrame', frame, mass, -1);
  }

  toJSON(): FourVectorJson {
    return { format: 'householder.FourVector', version: 1, t: this.t, x: this.x, y: this.y, z: this.z };
  }

  /** Into the rest frame of (E, sign · p). Written in E, p and m, it never forms 1 − β². */
  #transform(where: string, given: unknown, knownMass: number | undefined, sign: number): FourVector {
    const frame = toFourVector(where, 'frame', given);
    const mass = knownMass === undefined ? frame.mass : checkPositive(where, 'mass', knownMass);
    if (!(mass > 0 && frame.t > 0)) {
      throw new ArgumentError(`${where}: frame must have positive energy and mass, got ${frame.t} and ${mass}`);
    }
    if (knownMass !== undefined && Math.abs(hypot(mass, frame.momentum) - frame.t) > SHELL_TOLERANCE * frame.t) {
      throw invalid(where, 'mass', `that of frame, about ${frame.mass}`, mass);
    }
    const moving = new FourVector(frame.t, sign * frame.x, sign * frame.y, sign * frame.z);
    const t = minkowski(this, moving) / mass;
    const pull = (this.t + t) / (frame.t + mass);
    return new FourVector(t, this.x - pull * moving.x, this.y - pull * moving.y, this.z - pull * moving.z);
  }
}
