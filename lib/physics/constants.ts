// Physical and mathematical constants, by name.
import { checkString, describe } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { nearestName } from '../core/options.js';
import { EULER } from '../special/kernel/constants.js';
import { CODATA, type Entry, type PhysicalConstants } from './codata.js';

/** The type of {@link constants}. */
export interface Constants extends PhysicalConstants {
  /** π */
  readonly pi: number;
  /** The base of natural logarithms. */
  readonly e: number;
  /** The Euler–Mascheroni constant, γ. */
  readonly eulerGamma: number;
  /** Catalan's constant. */
  readonly catalan: number;
  /** Apéry's constant, ζ(3). */
  readonly apery: number;
  /** (1 + √5)/2 */
  readonly goldenRatio: number;
}

/** The name of a constant. */
export type ConstantName = keyof Constants;

const TABLE: Readonly<Record<ConstantName, Entry>> = {
  ...CODATA,
  pi: [Math.PI, 0, '1'],
  e: [Math.E, 0, '1'],
  eulerGamma: [EULER, 0, '1'],
  catalan: [0.915965594177219015, 0, '1'],
  apery: [1.202056903159594285, 0, '1'],
  goldenRatio: [1.618033988749894848, 0, '1'],
};

/** What {@link constant} returns. */
export interface Constant {
  /** In `unit`. */
  value: number;
  /** One standard deviation; 0 for a value that is exact by definition, but for its rounding to a double. */
  uncertainty: number;
  /** In the form that `convertUnits` reads; `'1'` for a pure number. */
  unit: string;
}

/**
 * The values of the CODATA 2022 constants, in SI units but for `fermiCoupling` (GeV⁻²), and of a few mathematical ones.
 *
 * @example
 * constants.boltzmann * 300; // 4.141947e-21 J
 */
export const constants: Constants = Object.freeze(
  Object.fromEntries(Object.entries(TABLE).map(([name, [value]]) => [name, value])),
) as Record<ConstantName, number>;

/**
 * One of {@link constants}, with its uncertainty and unit.
 *
 * @throws `ArgumentError`, which suggests the nearest name, for an unknown one.
 * @example
 * constant('gravitation'); // { value: 6.6743e-11, uncertainty: 1.5e-15, unit: 'm^3 kg^-1 s^-2' }
 */
export function constant(name: ConstantName): Constant {
  if (!Object.hasOwn(TABLE, checkString('constant', 'name', name))) {
    const nearest = nearestName(name, Object.keys(TABLE));
    throw new ArgumentError(`constant: unknown name ${describe(name)}; did you mean '${nearest}'?`);
  }
  const [value, uncertainty, unit] = TABLE[name];
  return { value, uncertainty, unit };
}
