// The storage and LU factorisation behind a Newton solver.
import { EnvironmentError } from '../../core/errors.js';
import type { Pattern } from '../csr/storage.js';

/** A square matrix that is factored where it is stored. */
export interface Factors {
  /** The matrix before `factor`, interleaved if complex. */
  readonly entries: Float64Array;
  /** The index in `entries` of entry (i, j), or of its real part. */
  placeOf(i: number, j: number): number;
  /** Returns false on a zero pivot. */
  factor(): boolean;
  solve(b: Float64Array): void;
  dispose(): void;
}

export function denseFactors(where: string, _size: number, _complex: boolean): Factors {
  throw new EnvironmentError(`${where}: this build has no dense LU kernel`);
}

export function patternFactors(where: string, _pattern: Pattern, _complex: boolean): Factors {
  throw new EnvironmentError(`${where}: this build has no banded or sparse LU kernel`);
}
