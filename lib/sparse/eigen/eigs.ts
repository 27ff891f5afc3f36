// A few eigenpairs of a large matrix or operator.
import {
  checkBoolean,
  checkCount,
  checkFinite,
  checkFunction,
  checkInteger,
  checkLimit,
  checkNonNegative,
  invalid,
  oneOf,
} from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import { type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import {
  ComplexVector,
  type ComplexVectorLike,
  isComplexVectorLike,
  toFiniteComplexVector,
} from '../../core/complex-vector.js';
import { Deadline, type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { maxAbs, scaleVector } from '../../core/vector.js';
import { checkLength, toFiniteVector } from '../../core/vector-input.js';
import type { AnySparseMatrixLike } from '../complex-sparse-matrix.js';
import { toSquareCsr } from '../csr/input.js';
import type { ComplexLinearOperator, LinearOperator } from '../iterative/operator.js';
import type { SparseMatrixLike } from '../sparse-matrix.js';
import { KrylovSchur, type Search } from './krylov-schur.js';
import { Pencil } from './pencil.js';
import { type Preference, pickColumns } from './ritz.js';

/** What `onProgress` learns at each restart of an eigenvalue search. */
export interface EigsProgress {
  /** The restarts so far. */
  iterations: number;
  /** How many of the wanted pairs have converged. */
  found: number;
}

/** The options of {@link eigs} and {@link eigsh}. */
export interface EigsOptions<B = AnySparseMatrixLike, Shift = number | ComplexLike> extends FailureOptions {
  /** How many eigenpairs. The default is 6, or all of a smaller matrix. */
  count?: number;
  /** Those of largest magnitude (the default), or of largest or smallest real part. */
  which?: 'largest-magnitude' | 'largest' | 'smallest';
  /** Instead of `which`: those nearest this, by factoring a − shift·b. Much the fastest way to small eigenvalues. */
  shift?: Shift;
  /** Solves a·x = λ·b·x. For `eigsh` it must be Hermitian positive definite; for `eigs` without a shift, regular. */
  b?: B;
  /** The order of `a`, if that is a function. */
  size?: number;
  /** Whether a function `a` takes complex vectors. */
  complex?: boolean;
  /** The residual of each pair, relative to its eigenvalue, in the operator that is iterated. The default is 1e-12. */
  rtol?: number;
  /** The vectors kept, at least `count` + 4, or + 12 for `eigs`. More help with clusters. The default is 2·count + 20. */
  basisSize?: number;
  /** The first vector. The default is irregular, and always the same. */
  guess?: ComplexVectorLike;
  /** The most restarts. The default is 2000. */
  maxIterations?: number;
  /** The most milliseconds. */
  timeLimit?: number;
  /** Called at each restart. Returning `false` ends the search, as not converged. */
  onProgress?: (progress: EigsProgress) => unknown;
}

/** The result of {@link eigs} and {@link eigsh}. */
export interface EigsResult<Values = ComplexVector, Vectors = ComplexMatrix> extends Outcome {
  /** The eigenvalues: ascending from `eigsh`, and the most wanted first from `eigs`. */
  values: Values;
  /** The eigenvectors, as columns of unit length; from `eigsh`, orthonormal in the inner product of `b`. */
  vectors: Vectors;
  /** ‖a·x − λ·b·x‖₂ of each pair, computed afresh. */
  residualNorms: Float64Array;
  /** The restarts. */
  iterations: number;
  /** The products with `a`, or the solves if there is a shift. */
  evaluations: number;
}

const OPTIONS = {
  count: checkCount,
  which: oneOf('largest-magnitude', 'largest', 'smallest'),
  shift: toFiniteComplex,
  b: toSquareCsr,
  size: checkCount,
  complex: checkBoolean,
  rtol: checkNonNegative,
  basisSize: checkCount,
  guess: (where: string, name: string, value: unknown) =>
    isComplexVectorLike(value) ? toFiniteComplexVector(where, name, value) : toFiniteVector(where, name, value),
  maxIterations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: EigsProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<EigsOptions>;
const HERMITIAN_OPTIONS = {
  ...OPTIONS,
  shift: (where: string, name: string, value: unknown) => new Complex(checkFinite(where, name, value)),
};

const PREFERENCES: Record<NonNullable<EigsOptions['which']>, Preference> = {
  'largest-magnitude': (value) => value.abs(),
  largest: (value) => value.re,
  smallest: (value) => -value.re,
};

/** The least basis beyond `count`. With fewer, the restarts of an unsymmetric search can filter out a wanted value. */
const LEAST_SPARE = { eigs: 12, eigsh: 4 };
/** A true residual may exceed the tolerance by this factor, and may always be as large as the rounding of a long run. */
const RESIDUAL_MARGIN = 10;
const LEAST_RESIDUAL = 1e-12;
/** A shift too near one eigenvalue spoils the others. It is then moved by this share of the distance to the farthest. */
const RETREAT = 0.003;
const MOST_RETREATS = 3;
/** It is too near if the distances to the eigenvalues in view differ by this factor, or if the residuals show it. */
const WIDEST_RANGE = 1e5;
/** Stands for the distance to the farthest, as a share of the spectrum, when all that were found coincide. */
const LEAST_REACH = 1e-3;

/**
 * A few eigenvalues and eigenvectors of a Hermitian matrix, or of a function that multiplies by one, by restarted
 * Lanczos iteration. A multiple eigenvalue is found as often as it occurs, and every pair is checked by its residual.
 *
 * @throws `ConvergenceError` if the budget runs out.
 * @example
 * eigsh(SparseMatrix.diagonal([1, 2, 3, 4, 5]), { count: 2, shift: 3.4 }).values; // [3, 4]
 */
export function eigsh(
  a: SparseMatrixLike | LinearOperator,
  options?: EigsOptions<SparseMatrixLike, number> & { complex?: false },
): EigsResult<Float64Array, Matrix>;
export function eigsh(
  a: AnySparseMatrixLike | ComplexLinearOperator,
  options?: EigsOptions<AnySparseMatrixLike, number>,
): EigsResult<Float64Array>;
export function eigsh(a: unknown, options?: unknown): unknown {
  return findPairs('eigsh', a, checkOptions('eigsh', options, HERMITIAN_OPTIONS));
}

/**
 * A few eigenvalues and right eigenvectors of a square matrix, or of a function that multiplies by one, by restarted
 * Arnoldi iteration. Every pair is checked by its residual; the eigenvalues of a matrix that is far from normal can
 * be much less accurate than that.
 *
 * @throws `ConvergenceError` if the budget runs out.
 * @example
 * eigs(SparseMatrix.from([[0, -2, 0], [2, 0, 0], [0, 0, 1]]), { count: 2 }).values; // 2i and −2i
 */
export function eigs(a: AnySparseMatrixLike | LinearOperator, options?: EigsOptions): EigsResult;
export function eigs(a: ComplexLinearOperator, options: EigsOptions & { complex: true }): EigsResult;
export function eigs(a: unknown, options?: unknown): unknown {
  return findPairs('eigs', a, checkOptions('eigs', options, OPTIONS));
}

function readSearch(
  where: 'eigs' | 'eigsh',
  { size, complex }: Pencil,
  options: Checked<typeof OPTIONS>,
): Omit<Search, 'proceed'> {
  const { rtol = 1e-12, guess } = options;
  if (size === 0) throw new ArgumentError(`${where}: a must not be empty`);
  if (options.which && options.shift) throw new ArgumentError(`${where}: give which or shift, not both`);
  const count = checkInteger(where, 'count', options.count ?? Math.min(6, size), 1, size);
  const basisSize = Math.min(
    size,
    checkInteger(where, 'basisSize', options.basisSize ?? 2 * count + 20, Math.min(size, count + LEAST_SPARE[where])),
  );
  if (!guess) return { count, basisSize, rtol };
  checkLength(where, 'guess', guess, size);
  const start = complex ? toFiniteComplexVector(where, 'guess', guess).data : toFiniteVector(where, 'guess', guess);
  if (maxAbs(start) === 0) throw invalid(where, 'guess', 'other than zero', guess);
  return { count, basisSize, rtol, start };
}

function findPairs(
  where: 'eigs' | 'eigsh',
  a: unknown,
  options: Checked<typeof OPTIONS>,
): EigsResult<unknown, unknown> {
  const { shift, which = 'largest-magnitude', maxIterations = 2000, onProgress } = options;
  const hermitian = where === 'eigsh';
  const deadline = new Deadline(options.timeLimit);
  const pencil = new Pencil(where, hermitian, a, {
    ...options,
    complex: options.complex === true || (shift?.im ?? 0) !== 0,
  });
  const { size, complex } = pencil;
  const search = readSearch(where, pencil, options);
  const tolerance = Math.max(RESIDUAL_MARGIN * search.rtol, LEAST_RESIDUAL);
  const metric = pencil.metric();
  let [iterations, evaluations, stopped] = [0, 0, false];

  for (let pole = shift, retreats = 0; ; retreats++) {
    const { apply, recover, release } = pole ? pencil.inverted(pole) : pencil.direct();
    const preference: Preference = shift
      ? (value) => (value.abs() > 0 ? -recover(value).subtract(shift).abs() : -Infinity)
      : PREFERENCES[which];
    // The distance to the farthest eigenvalue in view, once the pole has proved too near to another.
    let reach = NaN;
    const proceed: Search['proceed'] = (found, values) => {
      const [nearest, farthest] = [values[0].abs(), values[values.length - 1].abs()];
      if (pole && retreats < MOST_RETREATS && nearest > WIDEST_RANGE * farthest && farthest > 0) reach = 1 / farthest;
      stopped = onProgress?.({ iterations: iterations + 1, found }) === false;
      return ++iterations < maxIterations && !stopped && !deadline.passed && Number.isNaN(reach);
    };
    let found: ReturnType<KrylovSchur['run']>;
    try {
      const method = new KrylovSchur(
        { where, size, complex, hermitian, apply, preference, metric: metric?.apply },
        { ...search, proceed },
      );
      found = method.run();
      evaluations += method.products;
    } finally {
      release?.();
    }
    if (metric) scaleVector(metric.factor, found.vectors.data);
    const values = found.values.map(recover);
    const { isAccurate, ...pairs } = assemblePairs(pencil, hermitian, values, found.vectors, shift, tolerance);
    const result = { ...pairs, iterations, evaluations, converged: true };
    if (found.converged && isAccurate) return result;
    if (stopped) return giveUp(where, `stopped by onProgress after ${iterations} restarts`, result, 'return');
    if (found.converged && shift)
      reach = Math.max(values[values.length - 1].subtract(shift).abs(), LEAST_REACH * pencil.leastSpread);
    if (shift && retreats < MOST_RETREATS && reach < Infinity) pole = shift.subtract(RETREAT * reach);
    else {
      const budget = deadline.passed ? 'the timeLimit ran out' : `used maxIterations = ${maxIterations}`;
      const reason = found.converged
        ? `rounding keeps the true residuals above rtol; loosen it, or ${shift ? 'move the shift' : 'give a shift'}`
        : `${budget}; give a shift near the wanted eigenvalues, or a larger basisSize`;
      return giveUp(where, reason, result, options.onFailure);
    }
  }
}

function assemblePairs(
  pencil: Pencil,
  hermitian: boolean,
  values: Complex[],
  vectors: Grid,
  shift: Complex | undefined,
  tolerance: number,
): Pick<EigsResult<unknown, unknown>, 'values' | 'vectors' | 'residualNorms'> & { isAccurate: boolean } {
  const order = values.map((_, k) => k);
  if (hermitian) order.sort((p, q) => values[p].re - values[q].re);
  const residuals = order.map((k) =>
    pencil.residual(values[k], pickColumns(vectors, [k]).data, vectors.complex ?? false, shift),
  );
  return {
    values: hermitian ? Float64Array.from(order, (k) => values[k].re) : ComplexVector.from(values),
    vectors: fromGrid(pickColumns(vectors, order)),
    residualNorms: Float64Array.from(residuals, ([norm]) => norm),
    isAccurate: residuals.every(([norm, scale]) => norm <= tolerance * scale && scale < Infinity),
  };
}
