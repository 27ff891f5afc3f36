// The option `refine` of `eig` and `eigh`.
import { Complex } from '../../core/complex.js';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { ComplexVector } from '../../core/complex-vector.js';
import { ConvergenceError } from '../../core/errors.js';
import { EPSILON, scaleByPowerOfTwo } from '../../core/float.js';
import { type Grid, stack } from '../../core/grid.js';
import { Matrix } from '../../core/matrix.js';
import { maxAbs, norm2 } from '../../core/vector.js';
import { blockOf, combine, hermitianPartOf } from '../arithmetic.js';
import { balanceOf } from '../eigen/reductions.js';
import { scaleRows } from '../equilibrate.js';
import { forms } from '../kernels/native-schur.js';
import { multiply } from '../matmul.js';
import { type AnyMatrix, fromColumns, promote, storage, toColumns } from '../operands.js';
import { schurOf } from '../schur.js';
import { singularValuesOf } from '../svd.js';
import { normalized, scaledError, scaledValue } from './refine.js';
import { type Eigenpair, type SmallSolution, refineSpectrum } from './spectrum.js';

/** What the option `refine` adds to a result. */
export interface EigenpairBounds {
  /** For each value, a bound on its distance from a true eigenvalue, its rounding included. */
  valueErrors: Float64Array;
  /** For each vector, a bound on the sine of its angle to the true eigenvector, or to its cluster's invariant subspace. */
  vectorErrors: Float64Array;
  /** A label for each pair. Those that share one were too close to refine apart, and were refined as a subspace. */
  clusters: Int32Array;
}

type Decompose<Values> = (a: Grid) => { values: Values; vectors: AnyMatrix };

/** Unit vectors and bounds, for the matrix before it was divided by 2ⁿ and balanced by `scales`. */
function assemble(
  where: string,
  found: (Eigenpair | undefined)[],
  exponent: number,
  scales: Float64Array,
  complex: boolean | undefined,
): { values: Complex[]; vectors: AnyMatrix } & EigenpairBounds {
  const pairs = found.filter((pair) => pair !== undefined);
  if (pairs.length < found.length) {
    const reason = `${found.length - pairs.length} eigenvalues could not be bounded, alone or in clusters; try without refine`;
    throw new ConvergenceError(`${where}: ${reason}`, undefined);
  }
  const n = scales.length;
  const columns = storage(where, n, pairs.length, complex);
  const vectorErrors = Float64Array.from(pairs, ({ vector, vectorError }, j) => {
    const data = promote(vector, complex).data.slice();
    scaleRows(data, scales, complex ?? false);
    const length = norm2(data);
    columns.set(
      data.map((entry) => entry / length),
      j * data.length,
    );
    return EPSILON + (maxAbs(scales) * vectorError) / length;
  });
  return {
    values: pairs.map(({ value }) => scaledValue(value, exponent)),
    vectors: fromColumns(n, pairs.length, columns, complex),
    valueErrors: Float64Array.from(pairs, ({ valueError }) => scaledError(valueError, exponent)),
    vectorErrors,
    clusters: Int32Array.from(pairs, ({ cluster }) => cluster),
  };
}

/** The norm of M W − W Λ, with its own rounding errors. */
function residualNorm(m: Grid, values: ComplexVector, vectors: ComplexMatrix): number {
  const residual = combine(
    [1, multiply(m, vectors)],
    [-1, vectors.map((entry, _, j) => entry.multiply(values.get(j)))],
  );
  return norm2(residual.data) + 2 * m.rows * EPSILON * norm2(m.data);
}

/** The lesser of two bounds: Bauer and Fike's, and Elsner's, which holds for a defective matrix too. */
function solveGeneral(decompose: Decompose<ComplexVector>, m: Grid, uncertainty: number): SmallSolution {
  const k = m.rows;
  const { values, vectors } = decompose(m);
  const residual = residualNorm(m, values, vectors as ComplexMatrix);
  const s = singularValuesOf('eig', vectors);
  const bauerFike = ((2 * k - 1) * (residual + s[0] * uncertainty)) / s[k - 1];
  const perturbation = residual + uncertainty;
  const elsner = (2 * norm2(m.data) + perturbation) ** (1 - 1 / k) * perturbation ** (1 / k);
  return { values: values.toArray(), vectors, error: bauerFike < elsner ? bauerFike : elsner };
}

/** All the eigenpairs of a general matrix, refined. `decompose` is the plain `eig`. */
export function refineGeneral(
  where: string,
  given: Grid,
  decompose: Decompose<ComplexVector>,
): { values: ComplexVector; vectors: ComplexMatrix } & EigenpairBounds {
  const { balanced, scales } = balanceOf(where, given, false, true);
  const [a, exponent] = normalized(balanced);
  const { rows: n, complex } = a;
  const form = schurOf(where, a);
  const [tColumns, qColumns] = [toColumns(where, form.t), toColumns(where, form.q)];
  const basisOf = (members: number[]): Grid | undefined => {
    const flags = new Int32Array(n);
    for (const member of members) flags[member] = 1;
    const q = qColumns.slice();
    return forms(complex).trsen(n, flags, tColumns.slice(), q, undefined) === members.length
      ? fromColumns(n, members.length, q, complex)
      : undefined;
  };
  const pairs = refineSpectrum(
    { a, ...form, basisOf, solveSmall: (m, uncertainty) => solveGeneral(decompose, m, uncertainty) },
    0,
    n - 1,
  );
  const { values, vectors, ...bounds } = assemble(where, pairs, exponent, scales, true);
  return { values: ComplexVector.from(values), vectors: vectors as ComplexMatrix, ...bounds };
}

/**
 * The eigenpairs of a Hermitian matrix, refined. `decompose` is the plain `eigh`, and `choose` gives the first and the
 * last index that are wanted, from the unrefined values.
 */
export function refineHermitian(
  where: string,
  given: Grid,
  decompose: Decompose<Float64Array>,
  choose: (values: Float64Array) => [number, number],
): { values: Float64Array; vectors: AnyMatrix } & EigenpairBounds {
  const [a, exponent] = normalized(hermitianPartOf(given));
  const { rows: n, complex } = a;
  const { values: start, vectors: q } = decompose(a);
  const [first, last] = choose(start.map((value) => scaleByPowerOfTwo(value, exponent)));
  const solveSmall = (m: Grid, uncertainty: number): SmallSolution => {
    // The basis is only nearly orthonormal, so M is only nearly Hermitian.
    const part = hermitianPartOf(m);
    const { values, vectors } = decompose(part);
    const perturbation = uncertainty + norm2(combine([1, m], [-1, part]).data) + 4 * m.rows * EPSILON * maxAbs(values);
    return { values: Array.from(values, (value) => new Complex(value)), vectors, error: Math.SQRT2 * perturbation };
  };
  const basisOf = (members: number[]): Grid =>
    stack(
      where,
      members.map((j) => blockOf(q, 0, j, n, 1)),
      'cols',
    );
  const t = promote(Matrix.diagonal(start), complex);
  const pairs = refineSpectrum({ a, q, t, values: ComplexVector.from(start), basisOf, solveSmall }, first, last);
  const { values, ...rest } = assemble(
    where,
    pairs.slice(first, last + 1),
    exponent,
    new Float64Array(n).fill(1),
    complex,
  );
  return { values: Float64Array.from(values, (value) => value.re), ...rest };
}
