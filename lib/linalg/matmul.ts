// The matrix product. Tiny real products stay in JavaScript; the rest go to BLAS.
import { invalid } from '../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../core/complex.js';
import { type AnyMatrixLike, type ComplexMatrix, toAnyMatrix } from '../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { type Grid, widthOf } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { allocateUnfilled, overlaps } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import { dense } from './kernels/native.js';
import {
  type AnyMatrix,
  type AnyVector,
  type Operand,
  type Transpose,
  checkFiniteOperand,
  checkTranspose,
  fromOperand,
  isAllFinite,
  operationOf,
  promote,
  toOperand,
} from './operands.js';

/** Options of `matmul`. */
export interface MatmulOptions<Out = Matrix, Scalar = number> {
  /** Use the transpose of `a`, or its conjugate transpose. Nothing is copied. */
  transposeA?: Transpose;
  /** The same for a matrix `b`. */
  transposeB?: Transpose;
  /** The factor of the product; 1 by default. */
  alpha?: Scalar;
  /** Add this multiple of what `out` holds. With the default, 0, that is not read. */
  beta?: Scalar;
  /** Receives the result, and is returned. It may be one of the operands. */
  out?: Out;
}

function checkOut(where: string, name: string, value: unknown): Operand {
  const out = toOperand(where, name, value);
  if (out.data === value || out.data === (value as Partial<Grid>).data) return out;
  throw invalid(where, name, 'a Matrix, a Float64Array or their complex kind', value);
}

const OPTIONS = {
  transposeA: checkTranspose,
  transposeB: checkTranspose,
  alpha: toFiniteComplex,
  beta: toFiniteComplex,
  out: checkOut,
} satisfies OptionChecks<MatmulOptions>;

const ONE = new Complex(1);
const ZERO = new Complex(0);

/** Up to this many multiplications, JavaScript has finished before a native call would have started. */
const TINY_WORK = 256;
/** Holds a tiny product until it is complete, in case `out` is an operand. */
const tinyProduct = new Float64Array(TINY_WORK);

/** Returns false, and leaves c alone, if the product is not finite. */
function multiplyTiny(m: number, n: number, k: number, a: Float64Array, b: Float64Array, c: Float64Array): boolean {
  let total = 0;
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let p = 0; p < k; p++) sum += a[i * k + p] * b[p * n + j];
      tinyProduct[i * n + j] = sum;
      total += sum;
    }
  }
  if (!Number.isFinite(total)) return false;
  for (let p = 0; p < m * n; p++) c[p] = tinyProduct[p];
  return true;
}

function describeShape({ rows, cols, complex, isVector }: Omit<Operand, 'data'>): string {
  return `a ${complex ? 'complex' : 'real'} ${isVector ? `vector of length ${rows}` : `${rows}×${cols} matrix`}`;
}

/** The place for an m × n result: `out` once it is checked, or new storage. */
/** With a zero beta, `gemm` writes every entry and reads none. */
const productStorage = (rows: number, cols: number, complex: boolean | undefined): Float64Array =>
  allocateUnfilled('matmul', rows * cols * widthOf({ complex }));

function resultFor(rows: number, cols: number, complex: boolean, isVector: boolean, out: Operand | undefined): Operand {
  if (!out) return { rows, cols, data: productStorage(rows, cols, complex), complex, isVector };
  if (out.rows === rows && out.cols === cols && !out.complex === !complex && !out.isVector === !isVector) return out;
  const expected = describeShape({ rows, cols, complex, isVector });
  throw new ArgumentError(`matmul: out must be ${expected}, got ${describeShape(out)}`);
}

/**
 * alpha · a · b + beta · out, where `b` is a matrix or a vector. The result is complex if anything given is. A product
 * that overflows holds infinities, as in ordinary arithmetic.
 *
 * @throws ArgumentError if the shapes do not fit, or an operand is not finite. In the second case, an `out` that was
 * only to be written may have changed.
 * @example
 * matmul([[1, 2], [3, 4]], [1, 1]); // Float64Array [3, 7]
 * matmul([[1, 2]], [[1, 2]], { transposeA: true }).toArray(); // [[1, 2], [2, 4]]
 */
export function matmul(a: MatrixLike, b: VectorLike, options?: MatmulOptions<Float64Array>): Float64Array;
export function matmul(a: MatrixLike, b: MatrixLike, options?: MatmulOptions<Matrix>): Matrix;
export function matmul(
  a: AnyMatrixLike,
  b: ComplexVectorLike,
  options?: MatmulOptions<ComplexVector, number | ComplexLike>,
): ComplexVector;
export function matmul(
  a: AnyMatrixLike,
  b: AnyMatrixLike,
  options?: MatmulOptions<ComplexMatrix, number | ComplexLike>,
): ComplexMatrix;
export function matmul(
  a: unknown,
  b: unknown,
  options?: MatmulOptions<AnyVector | AnyMatrix, number | ComplexLike>,
): AnyVector | AnyMatrix {
  const { transposeA, transposeB, alpha = ONE, beta = ZERO, out } = checkOptions('matmul', options, OPTIONS);
  const left: Grid = toAnyMatrix('matmul', 'a', a);
  const right = toOperand('matmul', 'b', b);
  const m = transposeA ? left.cols : left.rows;
  const k = transposeA ? left.rows : left.cols;
  const n = transposeB ? right.rows : right.cols;
  if (transposeB && right.isVector) throw new ArgumentError('matmul: transposeB needs a matrix b, got a vector');
  if (k !== (transposeB ? right.cols : right.rows)) {
    const [first, second] = [transposeA, transposeB].map((transpose) => (transpose ? 'the transpose of ' : ''));
    throw new ArgumentError(
      `matmul: cannot multiply ${first}${describeShape(left)} by ${second}${describeShape(right)}`,
    );
  }
  const accumulates = !beta.equals(0);
  if (accumulates && !out) throw new ArgumentError(`matmul: beta needs out, got beta = ${beta.toString()} alone`);
  const hasComplexScalar = typeof options?.alpha === 'object' || typeof options?.beta === 'object';
  const complex = Boolean(left.complex || right.complex || out?.complex || hasComplexScalar);
  const c = resultFor(m, n, complex, right.isVector ?? false, out);

  const isTiny =
    m * n * Math.max(k, 1) <= TINY_WORK && !complex && !transposeA && !transposeB && alpha === ONE && !accumulates;
  if (!(isTiny && c.data.length > 0 && multiplyTiny(m, n, k, left.data, right.data, c.data))) {
    const isAliased = overlaps(c.data, left.data) || overlaps(c.data, right.data);
    // NaN and infinities reach the product, which is often far smaller than the operands, so they are sought there,
    // unless that would be too late to keep the caller's data.
    const checksFirst = accumulates || isAliased || alpha.equals(0) || c.data.length === 0;
    if (checksFirst) checkOperands(left, right, accumulates ? c : undefined);
    const target = isAliased ? c.data.slice() : c.data;
    const [opA, opB] = [operationOf(transposeA, complex), operationOf(transposeB, complex)];
    const [x, y] = [promote(left, complex).data, promote(right, complex).data];
    dense(complex).gemm(opA, opB, m, n, k, alpha.re, alpha.im, x, y, beta.re, beta.im, target);
    if (!checksFirst && !isAllFinite(target)) checkOperands(left, right, undefined);
    if (isAliased) c.data.set(target);
  }
  return options?.out ?? fromOperand(c);
}

function checkOperands(a: Operand, b: Operand, out: Operand | undefined): void {
  checkFiniteOperand('matmul', 'a', a);
  checkFiniteOperand('matmul', 'b', b);
  if (out) checkFiniteOperand('matmul', 'out', out);
}

/** op(a) · op(b), for matrices that need no checks. For use inside the library. */
export function multiply(a: Grid, b: Grid, transposeA: Transpose = false, transposeB: Transpose = false): Grid {
  const complex = a.complex || b.complex;
  const [rows, inner] = transposeA ? [a.cols, a.rows] : [a.rows, a.cols];
  const cols = transposeB ? b.rows : b.cols;
  const data = productStorage(rows, cols, complex);
  const [opA, opB] = [operationOf(transposeA, complex), operationOf(transposeB, complex)];
  dense(complex).gemm(
    opA,
    opB,
    rows,
    cols,
    inner,
    1,
    0,
    promote(a, complex).data,
    promote(b, complex).data,
    0,
    0,
    data,
  );
  return { rows, cols, data, complex };
}
