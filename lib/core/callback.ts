// What users' callbacks return. A vector or matrix callback fills its `out` argument, or returns its result instead.
import { invalid } from './check.js';
import { checkShape } from './grid.js';
import { type Matrix, type MatrixLike, toMatrix } from './matrix.js';
import { type VectorLike, copyNumbers, isArrayLike } from './vector-input.js';

/** What a callback with a vector result may return. A number is ignored, so `(x, out) => (out[0] = …)` works. */
export type VectorReturn = VectorLike | number | void;

/** What a callback with a matrix result may return. */
export type MatrixReturn = MatrixLike | number | void;

/** Checks the result of the scalar callback `name`. NaN and infinities pass: they are the solver's to judge. */
export function takeNumber(where: string, name: string, returned: unknown): number {
  if (typeof returned !== 'number') throw invalid(where, `the result of ${name}`, 'a number', returned);
  return returned;
}

/** Moves what the callback `name` returned, if anything, into `out`. */
export function takeVector(where: string, name: string, returned: unknown, out: Float64Array): void {
  if (returned !== undefined && typeof returned !== 'number' && returned !== out)
    copyResult(where, name, returned, out);
}

function copyResult(where: string, name: string, returned: unknown, out: Float64Array): void {
  if (!isArrayLike(returned) || returned.length !== out.length) {
    throw invalid(where, `the result of ${name}`, `an array of length ${out.length}`, returned);
  }
  copyNumbers(where, `${name}(…)`, returned, out, 0);
}

/** Moves what the callback `name` returned, if anything, into `out`. */
export function takeMatrix(where: string, name: string, returned: unknown, out: Matrix): void {
  if (returned === undefined || typeof returned === 'number' || returned === out || returned === out.data) return;
  const matrix = toMatrix(where, `${name}(…)`, returned);
  checkShape(where, `the result of ${name}`, matrix, out.rows, out.cols);
  out.data.set(matrix.data);
}
