// The principal square root and logarithm, through the Schur form (Higham, Functions of Matrices, §6.2 and §11.5).
import { Complex } from '../../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector } from '../../core/complex-vector.js';
import { ArgumentError, SingularMatrixError } from '../../core/errors.js';
import { EPSILON, scaleByPowerOfTwo } from '../../core/float.js';
import type { Grid } from '../../core/grid.js';
import { Matrix, type MatrixLike } from '../../core/matrix.js';
import {
  adjointOf,
  combine,
  demote,
  entryOf,
  excessExponent,
  norm1,
  scaledByPowerOfTwo,
  setEntry,
  shifted,
  zerosOf,
} from '../arithmetic.js';
import { triangularSchur } from '../eigen/schur-form.js';
import { eigh } from '../eigh.js';
import { dense } from '../kernels/native.js';
import { triangular } from '../kernels/native-schur.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  checkConverged,
  checkNoOverflow,
  fromColumns,
  isAllFinite,
  readSquare,
  toColumns,
  toFiniteResult,
} from '../operands.js';
import { throughBalancing } from './units.js';

/** The [7/7] Padé approximant of log(I + X) is exact to the unit roundoff for ‖X‖ up to this (table 11.1). */
const PADE_DEGREE = 7;
const PADE_REACH = 0.264;
/** Each root halves the logarithm, whose entries are below 2¹⁰²⁴. */
const MOST_ROOTS = 1100;
/** A smaller matrix than 2 to minus this power is scaled up to it, so that its Schur form keeps its digits. */
const SAFE_EXPONENT = 500;

const deficitOf = (a: Grid): number => Math.min(excessExponent(SAFE_EXPONENT, a), 0);

/** q · f · qᴴ, real if the matrix `a` that it is a function of is real. */
function fromSchur(q: Grid, f: Grid, a: Grid): Grid {
  return demote(multiply(multiply(q, f), q, false, 'conjugate'), a.complex);
}

/** A real matrix with a negative eigenvalue has no real principal root, logarithm or power. */
function checkRealBranch(where: string, a: Grid, values: ComplexVector, excess: number): void {
  const negative = a.complex ? undefined : values.toArray().find(({ re, im }) => im === 0 && re < 0);
  if (!negative) return;
  throw new ArgumentError(
    `${where}: a has the negative eigenvalue ${scaleByPowerOfTwo(negative.re, excess)}, so the result is complex; pass ComplexMatrix.from(a)`,
  );
}

function triangularRoot(t: Grid): Grid {
  const columns = toColumns('sqrtm', t);
  triangular().squareRoot(t.rows, columns);
  return fromColumns(t.rows, t.rows, columns, true);
}

/** The root of a Hermitian matrix that is positive semidefinite to within rounding, or else undefined. */
function semidefiniteRoot(a: Grid): Grid | undefined {
  if (!adjointOf(a).data.every((entry, k) => entry === a.data[k])) return undefined;
  const { values, vectors } = eigh(a as AnyMatrixLike);
  if (values[0] < -a.rows * EPSILON * values[a.rows - 1]) return undefined;
  const half = multiply(vectors, Matrix.diagonal(values.map((value) => Math.sqrt(Math.sqrt(Math.max(value, 0))))));
  return multiply(half, half, false, 'conjugate');
}

/** `a` is the caller's matrix divided by 2^excess. */
function schurRoot(a: Grid, excess: number): Grid {
  const { q, t, values } = triangularSchur('sqrtm', a);
  checkRealBranch('sqrtm', a, values, excess);
  const root = fromSchur(q, triangularRoot(t), a);
  const tolerance = Math.sqrt(EPSILON) * norm1(a);
  if (isAllFinite(root.data) && norm1(combine([1, multiply(root, root)], [-1, a])) <= tolerance) return root;
  throw new SingularMatrixError('sqrtm: the matrix is at or near one that has no principal square root');
}

/**
 * The principal square root, whose eigenvalues have real parts of 0 or more. A Hermitian matrix that is positive
 * semidefinite to within rounding always has one.
 *
 * @throws ArgumentError if `a` is real and its root is not.
 * @throws SingularMatrixError if `a` is singular and has no such root, or none that can be told to half precision.
 * @example
 * sqrtm([[4, 1], [0, 4]]).toArray(); // [[2, 0.25], [0, 2]]
 */
export function sqrtm(a: MatrixLike): Matrix;
export function sqrtm(a: AnyMatrixLike): ComplexMatrix;
export function sqrtm(a: unknown): AnyMatrix {
  const matrix = readSquare('sqrtm', 'a', a);
  const half = Math.round(deficitOf(matrix) / 2);
  const scaled = scaledByPowerOfTwo(matrix, -2 * half);
  const root = semidefiniteRoot(scaled) ?? throughBalancing('sqrtm', scaled, (x) => schurRoot(x, 2 * half));
  return toFiniteResult('sqrtm', scaledByPowerOfTwo(root, half));
}

/** The approximant in partial fractions, which is the Gauss rule for ∫₀¹ (I + sX)⁻¹ X ds. */
function padeLogarithm(x: Grid): Grid {
  const n = x.rows;
  const coupling = (k: number): number => k / Math.sqrt(4 * k * k - 1);
  const rule = eigh(
    Matrix.fromFunction(PADE_DEGREE, PADE_DEGREE, (i, j) => (Math.abs(i - j) === 1 ? coupling(Math.max(i, j)) : 0)),
  );
  return rule.values.reduce(
    (sum, node, k) => {
      const columns = toColumns('logm', x);
      dense(true).trsm('U', 'N', false, n, n, toColumns('logm', shifted(combine([(1 + node) / 2, x]), 1)), columns);
      return combine([1, sum], [rule.vectors.get(0, k) ** 2, fromColumns(n, n, columns, true)]);
    },
    zerosOf(n, n, true),
  );
}

/** Adding 0 puts a negative real number on the upper side of the cut, as the square root has it. */
const principalLog = ({ re, im }: Complex): Complex => new Complex(re, im + 0).log();

/** (log b − log a) / (b − a), without cancellation. */
function dividedDifference(a: Complex, b: Complex): Complex {
  const step = b.subtract(a);
  if (step.equals(0)) return a.reciprocal();
  const difference = principalLog(b).subtract(principalLog(a));
  const { re, im } = step.divide(a);
  if (Math.abs(re) + Math.abs(im) > 0.5) return difference.divide(step);
  const angle = Math.atan2(im, 1 + re);
  const turns = Math.round((difference.im - angle) / (2 * Math.PI));
  return new Complex(Math.log1p(re * (2 + re) + im * im) / 2, angle + 2 * Math.PI * turns).divide(step);
}

/** The Schur vectors of `a`, and the logarithm of its triangular factor, by inverse scaling and squaring. */
function schurLogarithm(where: string, given: Grid): { q: Grid; logarithm: Grid } {
  const excess = deficitOf(given);
  const a = scaledByPowerOfTwo(given, -excess);
  const factors = Lu.of(where, a);
  const { q, t, values } = triangularSchur(where, a);
  if (factors.regularity() < EPSILON || values.abs().includes(0)) {
    throw new SingularMatrixError(`${where}: the matrix is singular to working precision`, {
      rcond: factors.regularity(),
    });
  }
  checkRealBranch(where, a, values, excess);
  let root = t;
  let count = 0;
  for (; norm1(shifted(root, -1)) > PADE_REACH; count++) {
    checkConverged(where, count < MOST_ROOTS);
    root = triangularRoot(root);
    checkNoOverflow(where, root.data);
  }
  const logarithm = scaledByPowerOfTwo(padeLogarithm(shifted(root, -1)), count);
  // Subtracting I cost the diagonal its digits, so it and its neighbour are taken from closed forms.
  for (let i = 0; i < a.rows; i++) {
    setEntry(logarithm, i, i, principalLog(values.get(i)));
    if (i > 0)
      setEntry(logarithm, i - 1, i, entryOf(t, i - 1, i).multiply(dividedDifference(values.get(i - 1), values.get(i))));
  }
  return { q, logarithm: shifted(logarithm, excess * Math.LN2) };
}

/** f(log a), where `f` is a matrix function that is given a triangular matrix. */
export function ofLogarithm(where: string, a: Grid, f: (logarithm: Grid) => Grid): Grid {
  return throughBalancing(where, a, (balanced) => {
    const { q, logarithm } = schurLogarithm(where, balanced);
    return fromSchur(q, f(logarithm), a);
  });
}

/**
 * The principal logarithm, whose eigenvalues have imaginary parts above −π and up to π. It is that of a matrix within
 * about ε‖a‖ of `a`, so an eigenvalue far smaller than ‖a‖ loses digits.
 *
 * @throws ArgumentError if `a` is real and its logarithm is not.
 * @throws SingularMatrixError if `a` is singular.
 * @example
 * logm([[1, 1], [0, 1]]).toArray(); // [[0, 1], [0, 0]]
 */
export function logm(a: MatrixLike): Matrix;
export function logm(a: AnyMatrixLike): ComplexMatrix;
export function logm(a: unknown): AnyMatrix {
  const matrix = readSquare('logm', 'a', a);
  return toFiniteResult(
    'logm',
    ofLogarithm('logm', matrix, (logarithm) => logarithm),
  );
}
