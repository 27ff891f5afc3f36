// The progress of a direct solver, whose work is a known number of parts.
import { checkFunction } from '../../core/check.js';
import { ConvergenceError } from '../../core/errors.js';

/** How far a direct solver has come. The parts of its work are not of equal length. */
export interface DirectProgress {
  /** The parts that are finished. */
  done: number;
  /** The number of parts. */
  total: number;
}

/** The option that the direct solvers share. */
export interface DirectProgressOptions {
  /** Called after each part of the work. There is no partial solution, so `false` throws a `ConvergenceError`. */
  onProgress?: (progress: DirectProgress) => unknown;
}

export const checkDirectProgress = checkFunction<(progress: DirectProgress) => unknown>;

/** Makes the function to call as each part is finished. */
export function partCounter(where: string, total: number, { onProgress }: DirectProgressOptions): () => void {
  let done = 0;
  return () => {
    if (onProgress?.({ done: ++done, total }) === false && done < total) {
      throw new ConvergenceError(`${where}: onProgress stopped the run`, undefined);
    }
  };
}
