// Users' matrices, product functions and preconditioners, as operators on real or interleaved vectors.
import { type VectorReturn, takeVector } from '../../core/callback.js';
import { checkSize, oneOf } from '../../core/check.js';
import {
  ComplexVector,
  type ComplexVectorLike,
  isComplexVectorLike,
  partOf,
  toComplexVector,
} from '../../core/complex-vector.js';
import { ArgumentError, NotPositiveDefiniteError } from '../../core/errors.js';
import { widthOf } from '../../core/grid.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, outputVector, toVector } from '../../core/vector-input.js';
import type { AnySparseMatrixLike, ComplexSparseMatrixLike } from '../complex-sparse-matrix.js';
import { diagonalOf, multiplyVector } from '../csr/arithmetic.js';
import { checkHermitian, findWrongDiagonal } from '../csr/hermitian.js';
import { toSquareCsr } from '../csr/input.js';
import { type Csr, bandPattern, withValues } from '../csr/storage.js';
import type { SparseMatrixLike } from '../sparse-matrix.js';
import type { Operator } from './field.js';
import { IncompleteLu } from './incomplete.js';

/** A linear map of real vectors: it fills `out`, which starts at zero, or returns an array. */
export type LinearOperator = (x: Float64Array, out: Float64Array) => VectorReturn;

/** A linear map of complex vectors: it fills `out`, which starts at zero, or returns a vector. */
export type ComplexLinearOperator = (x: ComplexVector, out: ComplexVector) => ComplexVectorLike | number | void;

/** The diagonal, ILU(0), or incomplete Cholesky factors without fill. */
export type PreconditionerName = 'jacobi' | 'ilu' | 'ichol';

/** Incomplete factors, as a function that applies their inverse. */
export interface Preconditioner<Vector = Float64Array> {
  (r: VectorLike, out?: Vector): Vector;
  (r: ComplexVectorLike, out?: ComplexVector): ComplexVector;
}

/** The options of {@link incompleteLu} and {@link incompleteCholesky}. */
export interface IncompleteOptions {
  /** The level of fill. 0, the default, keeps the pattern of the matrix; more is stronger and takes more memory. */
  level?: number;
}

const OPTIONS = { level: checkSize } satisfies OptionChecks<IncompleteOptions>;
const checkName = oneOf('jacobi', 'ilu', 'ichol');

export function matrixOperator(a: Csr): Operator {
  return (x, out) => multiplyVector(a, x, out);
}

/** Calls a user's function on a copy of its argument. */
export function callbackOperator(
  where: string,
  name: string,
  callback: unknown,
  size: number,
  complex: boolean,
): Operator {
  if (!complex) {
    const argument = new Float64Array(size);
    return (x, out) => {
      argument.set(x);
      takeVector(where, name, (callback as LinearOperator)(argument, out.fill(0)), out);
    };
  }
  const [argument, result] = [new ComplexVector(size), new ComplexVector(size)];
  return (x, out) => {
    argument.data.set(x);
    result.data.fill(0);
    const returned = (callback as ComplexLinearOperator)(argument, result);
    const filled = returned === undefined || typeof returned === 'number' || returned === result.data;
    const vector = filled ? result : toComplexVector(where, `the result of ${name}`, returned);
    checkLength(where, `the result of ${name}`, vector, size);
    out.set(vector.data);
  };
}

/** The operator that the `preconditioner` option asks for. With `hermitian`, incomplete factors are kept definite. */
export function readPreconditioner(
  where: string,
  value: unknown,
  { a, size, complex, hermitian }: { a: Csr | undefined; size: number; complex: boolean; hermitian: boolean },
): Operator | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'function') return callbackOperator(where, 'preconditioner', value, size, complex);
  const name = checkName(where, 'preconditioner', value);
  if (!a) throw new ArgumentError(`${where}: the '${name}' preconditioner needs a matrix; give a function instead`);
  if (name === 'jacobi') return jacobi(where, a);
  const factors = factorIncompletely(where, a, 0, hermitian || name === 'ichol');
  return (r, out) => factors.solve(r, out);
}

function jacobi(where: string, a: Csr): Operator {
  const diagonal = diagonalOf(a);
  const width = widthOf(a);
  for (let i = 0; i < a.rows; i++) {
    if (diagonal[width * i] !== 0 || diagonal[width * i + width - 1] !== 0) continue;
    throw new ArgumentError(`${where}: the 'jacobi' preconditioner divides by a[${i}][${i}], which is zero; try 'ilu'`);
  }
  if (!a.complex) {
    return (r, out) => {
      for (let i = 0; i < r.length; i++) out[i] = r[i] / diagonal[i];
    };
  }
  const factors = factorIncompletely(
    where,
    withValues(bandPattern(where, a.rows, a.rows, 0, 0), diagonal, true),
    0,
    false,
  );
  return (r, out) => factors.solve(r, out);
}

function factorIncompletely(where: string, a: Csr, level: number, definite: boolean): IncompleteLu {
  const factors = new IncompleteLu(where, a, level);
  if (!definite) {
    factors.factor(a.values);
    return factors;
  }
  checkHermitian(where, 'a', a, 'use incomplete LU factors');
  const row = findWrongDiagonal(a, Math.sign(diagonalOf(a)[0]));
  if (row < 0 && factors.factorDefinite(a.values)) return factors;
  const reason = row < 0 ? 'no shift of its diagonal gives incomplete factors' : `see a[${row}][${row}]`;
  throw new NotPositiveDefiniteError(`${where}: a is not definite: ${reason}`, row < 0 ? {} : { pivot: row });
}

function createPreconditioner(where: string, matrix: unknown, options: unknown, definite: boolean): unknown {
  const a = toSquareCsr(where, 'a', matrix);
  const { rows: n, complex } = a;
  const factors = factorIncompletely(where, a, checkOptions(where, options, OPTIONS).level ?? 0, definite);
  return (r: unknown, out?: unknown): Float64Array | ComplexVector => {
    if (!complex && !isComplexVectorLike(r)) {
      const [vector, result] = [toVector(where, 'r', r), outputVector(where, out, n)];
      checkLength(where, 'r', vector, n);
      factors.solve(vector, result);
      return result;
    }
    const vector = toComplexVector(where, 'r', r);
    const result = out ?? new ComplexVector(n);
    if (!(result instanceof ComplexVector)) throw new ArgumentError(`${where}: out must be a ComplexVector`);
    checkLength(where, 'r', vector, n);
    checkLength(where, 'out', result, n);
    if (complex) factors.solve(vector.data, result.data);
    else {
      for (const part of [0, 1] as const) {
        const values = partOf(vector.data, part);
        factors.solve(values, values);
        for (let i = 0; i < n; i++) result.data[2 * i + part] = values[i];
      }
    }
    return result;
  };
}

/**
 * ILU(`level`) factors of a square matrix, as a `preconditioner` that many solves can share. There is no pivoting: a
 * pivot that vanishes is replaced by the size of its row.
 *
 * @example
 * const a = SparseMatrix.from([[4, 1], [2, 3]]);
 * gmres(a, [5, 5], { preconditioner: incompleteLu(a, { level: 1 }) }).x; // [1, 1]
 */
export function incompleteLu(a: SparseMatrixLike, options?: IncompleteOptions): Preconditioner;
export function incompleteLu(a: ComplexSparseMatrixLike, options?: IncompleteOptions): Preconditioner<ComplexVector>;
export function incompleteLu(a: AnySparseMatrixLike, options?: IncompleteOptions): unknown {
  return createPreconditioner('incompleteLu', a, options, false);
}

/**
 * Incomplete Cholesky factors of a Hermitian definite matrix, as a `preconditioner` that many solves can share. If
 * they break down, the diagonal is enlarged until they do not.
 *
 * @throws `NotPositiveDefiniteError` if the diagonal shows that `a` is not definite.
 * @example
 * const a = SparseMatrix.from([[4, 1], [1, 3]]);
 * cg(a, [5, 4], { preconditioner: incompleteCholesky(a) }).x; // [1, 1]
 */
export function incompleteCholesky(a: SparseMatrixLike, options?: IncompleteOptions): Preconditioner;
export function incompleteCholesky(
  a: ComplexSparseMatrixLike,
  options?: IncompleteOptions,
): Preconditioner<ComplexVector>;
export function incompleteCholesky(a: AnySparseMatrixLike, options?: IncompleteOptions): unknown {
  return createPreconditioner('incompleteCholesky', a, options, true);
}
