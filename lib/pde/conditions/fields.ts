// Checks of what callbacks give at a point of the plane or of space.
import { invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { nearestName } from '../../core/options.js';

export const formatPoint = (point: ArrayLike<number>): string => `(${Array.from(point).join(', ')})`;

/** The error for a callback `name` that gave something other than a finite number. */
export function notFiniteAt(where: string, name: string, point: ArrayLike<number>, value: unknown): ArgumentError {
  return invalid(where, `${name} at ${formatPoint(point)}`, 'a finite number', value);
}

/** Makes a checked version of a callback of (x, y). */
export function finiteOnPlane(
  where: string,
  name: string,
  f: (x: number, y: number) => number,
): (x: number, y: number) => number {
  return (x, y) => {
    const value = f(x, y);
    if (!Number.isFinite(value)) throw notFiniteAt(where, name, [x, y], value);
    return value;
  };
}

/** Throws if the callback `name` has added a field to `out`, which would be ignored, or left one that is not finite. */
export function checkFields(
  where: string,
  name: string,
  out: object,
  known: readonly string[],
  point: ArrayLike<number>,
): void {
  for (const [key, value] of Object.entries(out)) {
    if (!known.includes(key)) {
      const hint = `did you mean '${nearestName(key, known)}'? Known: ${known.join(', ')}`;
      throw new ArgumentError(`${where}: ${name} set the unknown field out.${key}; ${hint}`);
    }
    if (!Number.isFinite(value)) throw notFiniteAt(where, `out.${key} of ${name}`, point, value);
  }
}
