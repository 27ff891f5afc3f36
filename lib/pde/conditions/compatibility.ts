// Problems that fix u only up to a constant. They have a solution only if the source balances the flux through the
// boundary, and sampling spoils an exact balance by as much as the discretisation error.
import { oneOf } from '../../core/check.js';
import { SingularMatrixError } from '../../core/errors.js';

/** The option of a solver whose problem may fix the solution only up to a constant. */
export interface CompatibilityOptions {
  /**
   * What to do if such a problem has no solution, because its data are out of balance by more than the
   * discretisation explains: `'throw'` a `SingularMatrixError` (the default), or `'remove'` a constant from them.
   */
  incompatible?: 'throw' | 'remove';
}

/** What such a solver reports. */
export interface CompatibilityOutcome {
  /** The constant taken from the source (or, where there is none, the flux) to balance the data; otherwise 0. */
  removedConstant: number;
}

export const checkIncompatible = oneOf('throw', 'remove');

/** However coarse the grid, a greater share of the data is not put down to discretisation. */
const MOST_IMBALANCE = 0.1;
const ROUNDING_IMBALANCE = 1e-9;

/** Judges the `constant` that balances data of mean size `magnitude`, if sampling may have caused up to `excuse`. */
export function checkBalance(
  where: string,
  constant: number,
  { magnitude, excuse }: { magnitude: number; excuse: number },
  incompatible: CompatibilityOptions['incompatible'],
): void {
  const allowed = Math.min(excuse, MOST_IMBALANCE * magnitude) + ROUNDING_IMBALANCE * magnitude;
  if (incompatible === 'remove' || Math.abs(constant) <= allowed) return;
  throw new SingularMatrixError(
    `${where}: there is no solution: nothing fixes the level of u, and the source and the boundary flux are out of ` +
      `balance by the constant ${constant}; set incompatible: 'remove' to subtract it`,
  );
}
