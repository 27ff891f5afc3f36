// Scalings of a square sparse matrix by powers of two, which change no digit.
import { exponentOf, powerOfTwo } from '../../core/float.js';
import { widthOf } from '../../core/grid.js';
import { norm2 } from '../../core/vector.js';
import { diagonalOf } from '../csr/arithmetic.js';
import { type Csr, rowIndicesOf } from '../csr/storage.js';
import { ConjugateGradients } from '../iterative/conjugate-gradients.js';

/** The matrix that is factored is diag(rows)·A·diag(columns). */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

const LARGEST_EXPONENT = 1022;

function twoToThe(exponent: number): number {
  return powerOfTwo(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(exponent))));
}

/** The power of two that brings a size near 1. */
export function reciprocalPower(size: number): number {
  return size === 0 ? 1 : twoToThe(-exponentOf(size));
}

/** The larger part of the entry at position k. */
export function sizeAt({ values, complex }: Csr, k: number): number {
  return complex ? Math.max(Math.abs(values[2 * k]), Math.abs(values[2 * k + 1])) : Math.abs(values[k]);
}

export function unitScaling(n: number): Scaling {
  return { rows: new Float64Array(n).fill(1), columns: new Float64Array(n).fill(1) };
}

/** Brings the largest entry of each row, and then of each column, near 1, starting from the columns of `scaling`. */
export function equilibrate(a: Csr, scaling: Scaling = unitScaling(a.rows)): Scaling {
  const { rowStarts, columnIndices } = a;
  const { rows, columns } = scaling;
  for (let i = 0; i < a.rows; i++) {
    let largest = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
      largest = Math.max(largest, sizeAt(a, k) * columns[columnIndices[k]]);
    rows[i] = reciprocalPower(largest);
  }
  columns.fill(0);
  for (let i = 0; i < a.rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      columns[columnIndices[k]] = Math.max(columns[columnIndices[k]], sizeAt(a, k) * rows[i]);
    }
  }
  for (let j = 0; j < a.cols; j++) columns[j] = reciprocalPower(columns[j]);
  return scaling;
}

/** Brings the diagonal of a Hermitian matrix near 1, and keeps it Hermitian. */
export function scaleDiagonal(a: Csr): Scaling {
  const diagonal = diagonalOf(a);
  const rows = new Float64Array(a.rows).map((_, i) => reciprocalPower(Math.sqrt(Math.abs(diagonal[widthOf(a) * i]))));
  return { rows, columns: rows };
}

const LOGARITHM_TOLERANCE = 1e-8;
const MOST_ITERATIONS = 2000;

/**
 * Minimises the sum of the squared logarithms of the entries (Curtis and Reid, J. Inst. Math. Appl. 10, 1972). It is
 * dearer than equilibration, but undoes any scaling of rows and columns together.
 */
export function scaleGeometrically(where: string, a: Csr): Scaling {
  const n = a.rows;
  const rowIndices = rowIndicesOf(a);
  const used = rowIndices.map((_, k) => k).filter((k) => sizeAt(a, k) > 0);
  const spread = (out: Float64Array, term: (k: number, i: number, j: number) => number): void => {
    out.fill(0);
    for (const k of used) {
      const value = term(k, rowIndices[k], n + a.columnIndices[k]);
      out[rowIndices[k]] += value;
      out[n + a.columnIndices[k]] += value;
    }
  };
  const [sums, exponents] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  spread(sums, (k) => -exponentOf(sizeAt(a, k)));
  const system = { multiply: (x: Float64Array, out: Float64Array) => spread(out, (_, i, j) => x[i] + x[j]) };
  new ConjugateGradients(where, 2 * n).solve(
    system,
    sums,
    exponents,
    LOGARITHM_TOLERANCE * norm2(sums),
    MOST_ITERATIONS,
  );
  return equilibrate(a, { rows: new Float64Array(n), columns: exponents.slice(n).map(twoToThe) });
}

/** Multiplies each entry of a real or interleaved vector by its scale. */
export function applyScales(x: Float64Array, scales: Float64Array): void {
  const shift = x.length > scales.length ? 1 : 0;
  for (let k = 0; k < x.length; k++) x[k] *= scales[k >> shift];
}

/** Fills `values`, which may be those of `a`, with the values of diag(rows)·A·diag(columns). */
export function scaleMatrix(a: Csr, { rows, columns }: Scaling, values: Float64Array): Float64Array {
  const shift = a.complex ? 1 : 0;
  for (let i = 0, k = 0; i < a.rows; i++) {
    for (; k >> shift < a.rowStarts[i + 1]; k++)
      values[k] = a.values[k] * rows[i] * columns[a.columnIndices[k >> shift]];
  }
  return values;
}
