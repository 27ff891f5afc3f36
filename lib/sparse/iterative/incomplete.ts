// Incomplete LU factors on a fixed pattern, with levels of fill (Saad, Iterative Methods for Sparse Linear Systems,
// §10.3). Of a Hermitian matrix they are its incomplete Cholesky factors, in the form L·(D·Lᴴ).
import { hypot } from '../../core/complex.js';
import { widthOf } from '../../core/grid.js';
import { allocate } from '../../core/memory.js';
import { addProduct, mergePatterns } from '../csr/arithmetic.js';
import { type Csr, type Pattern, allocateIndices, bandPattern, findEntry } from '../csr/storage.js';

/** A pivot that is this small beside its row has been lost to cancellation. */
const TINY_PIVOT = 1e-12;
/** The first relative shift of the diagonal after a Cholesky factorisation fails (Manteuffel, Math. Comp. 34, 1980). */
const FIRST_SHIFT = 1e-3;
const MOST_SHIFTS = 40;

/** The positions of level `level` or less: an original entry has level 0, and fill one more than its two sources. */
function fillPattern(where: string, a: Pattern, level: number): Pattern {
  const n = a.rows;
  const rowStarts = new Int32Array(n + 1);
  const afterDiagonal = new Int32Array(n);
  let [columns, levels]: Int32Array[] = [new Int32Array(0), new Int32Array(0)];
  // The row at hand is a sorted linked list, which starts and ends at n.
  const next = new Int32Array(n + 1);
  const levelOf = new Int32Array(n);
  for (let i = 0, count = 0; i < n; rowStarts[++i] = count) {
    let last = n;
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) levelOf[(last = next[last] = a.columnIndices[k])] = 0;
    next[last] = n;
    for (let pivot = next[n]; pivot < i; pivot = next[pivot]) {
      for (let k = afterDiagonal[pivot], before = pivot; k < rowStarts[pivot + 1]; k++) {
        const [j, fillLevel] = [columns[k], levelOf[pivot] + levels[k] + 1];
        if (fillLevel > level) continue;
        while (next[before] < j) before = next[before];
        levelOf[j] = next[before] === j ? Math.min(levelOf[j], fillLevel) : fillLevel;
        if (next[before] !== j) [next[j], next[before]] = [next[before], j];
      }
    }
    if (count + n > columns.length) [columns, levels] = [columns, levels].map((old) => grown(where, old, count + n));
    for (let j = next[n]; j < n; j = next[j]) {
      levels[count] = levelOf[j];
      columns[count++] = j;
      if (j === i) afterDiagonal[i] = count;
    }
  }
  return { rows: n, cols: n, rowStarts, columnIndices: columns.slice(0, rowStarts[n]) };
}

function grown(where: string, old: Int32Array, needed: number): Int32Array {
  const larger = allocateIndices(where, 2 * needed);
  larger.set(old);
  return larger;
}

/** ILU(level) of matrices of one square pattern. After construction, nothing is allocated. */
export class IncompleteLu {
  readonly #complex: boolean;
  readonly #rowStarts: Int32Array;
  readonly #columns: Int32Array;
  readonly #diagonal: Int32Array;
  /** Where each entry of the matrix lies in the factors. */
  readonly #places: Int32Array;
  /** L below the diagonal, U above it, and the reciprocals of the pivots on it. */
  readonly #factors: Float64Array;
  /** For the row at hand, the position of each column, or −1. */
  readonly #positions: Int32Array;

  /** Only the pattern of `a`, and whether it is complex, are read. */
  constructor(where: string, a: Pattern & { complex?: boolean }, level = 0) {
    const n = a.rows;
    const merged = mergePatterns(where, a, bandPattern(where, n, n, 0, 0));
    const pattern = level === 0 ? merged : mergePatterns(where, a, fillPattern(where, merged, level));
    this.#complex = a.complex ?? false;
    this.#rowStarts = pattern.rowStarts;
    this.#columns = pattern.columnIndices;
    this.#diagonal = level === 0 ? merged.ofB : merged.ofB.map((_, i) => findEntry(pattern, i, i));
    this.#places = pattern.ofA;
    this.#factors = allocate(where, widthOf(a) * pattern.columnIndices.length);
    this.#positions = new Int32Array(n).fill(-1);
  }

  /** Factors the matrix with these values. A vanishing pivot is replaced by the size of its row. */
  factor(values: Csr['values']): void {
    this.#eliminate(values, 0, false);
  }

  /**
   * Factors a Hermitian matrix, enlarging its diagonal until every pivot has the sign of its diagonal entry. Returns
   * false if that cannot be done.
   */
  factorDefinite(values: Csr['values']): boolean {
    for (let k = 0, shift = 0; k < MOST_SHIFTS; k++, shift = 2 * shift || FIRST_SHIFT) {
      if (this.#eliminate(values, shift, true)) return true;
    }
    return false;
  }

  /** out = (L·U)⁻¹·r. The two may be the same array. */
  solve(r: Float64Array, out: Float64Array): void {
    if (this.#complex) return this.#solveComplex(r, out);
    const rowStarts = this.#rowStarts;
    const columns = this.#columns;
    const diagonal = this.#diagonal;
    const factors = this.#factors;
    for (let i = 0; i < diagonal.length; i++) {
      let sum = r[i];
      for (let k = rowStarts[i], end = diagonal[i]; k < end; k++) sum -= factors[k] * out[columns[k]];
      out[i] = sum;
    }
    for (let i = diagonal.length - 1; i >= 0; i--) {
      let sum = out[i];
      const end = diagonal[i];
      for (let k = rowStarts[i + 1] - 1; k > end; k--) sum -= factors[k] * out[columns[k]];
      out[i] = sum * factors[end];
    }
  }

  #solveComplex(r: Float64Array, out: Float64Array): void {
    const diagonal = this.#diagonal;
    const factors = this.#factors;
    out.set(r);
    for (let i = 0; i < diagonal.length; i++) this.#subtractRow(out, i, this.#rowStarts[i], diagonal[i]);
    for (let i = diagonal.length - 1; i >= 0; i--) {
      this.#subtractRow(out, i, diagonal[i] + 1, this.#rowStarts[i + 1]);
      multiplyEntry(out, 2 * i, factors, 2 * diagonal[i]);
    }
  }

  #subtractRow(x: Float64Array, i: number, from: number, to: number): void {
    negateEntry(x, 2 * i);
    for (let k = from; k < to; k++) addProduct(x, 2 * i, this.#factors, 2 * k, x, 2 * this.#columns[k]);
    negateEntry(x, 2 * i);
  }

  #eliminate(values: Float64Array, shift: number, definite: boolean): boolean {
    const width = this.#complex ? 2 : 1;
    const rowStarts = this.#rowStarts;
    const places = this.#places;
    const factors = this.#factors.fill(0);
    for (let part = 0; part < width; part++) {
      for (let k = 0; k < places.length; k++) factors[width * places[k] + part] = values[width * k + part];
    }
    for (let i = 0; i < this.#diagonal.length; i++) {
      const d = width * this.#diagonal[i];
      const original = (factors[d] *= 1 + shift);
      let size = 0;
      for (let k = width * rowStarts[i]; k < width * rowStarts[i + 1]; k++) size = Math.max(size, Math.abs(factors[k]));
      this.#reduceRow(i);
      if (definite && !(factors[d] / original > TINY_PIVOT && original !== 0)) return false;
      let modulus = this.#complex ? hypot(factors[d], factors[d + 1]) : Math.abs(factors[d]);
      if (!(modulus > TINY_PIVOT * Math.abs(original))) modulus = factors[d] = size || 1;
      factors[d] = factors[d] / modulus / modulus;
      if (this.#complex) factors[d + 1] = -factors[d + 1] / modulus / modulus;
    }
    return true;
  }

  /** Eliminates the entries of row i left of the diagonal, dropping whatever falls outside the pattern. */
  #reduceRow(i: number): void {
    const complex = this.#complex;
    const rowStarts = this.#rowStarts;
    const columns = this.#columns;
    const diagonal = this.#diagonal;
    const factors = this.#factors;
    const positions = this.#positions;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) positions[columns[k]] = k;
    for (let k = rowStarts[i]; k < diagonal[i]; k++) {
      const pivot = columns[k];
      if (complex) multiplyEntry(factors, 2 * k, factors, 2 * diagonal[pivot]);
      else factors[k] *= factors[diagonal[pivot]];
      if (complex) negateEntry(factors, 2 * k);
      for (let q = diagonal[pivot] + 1; q < rowStarts[pivot + 1]; q++) {
        const target = positions[columns[q]];
        if (target < 0) continue;
        if (complex) addProduct(factors, 2 * target, factors, 2 * k, factors, 2 * q);
        else factors[target] -= factors[k] * factors[q];
      }
      if (complex) negateEntry(factors, 2 * k);
    }
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) positions[columns[k]] = -1;
  }
}

/** x[p] *= y[q] for the complex numbers that start at those places. */
function multiplyEntry(x: Float64Array, p: number, y: Float64Array, q: number): void {
  const re = x[p];
  x[p] = re * y[q] - x[p + 1] * y[q + 1];
  x[p + 1] = re * y[q + 1] + x[p + 1] * y[q];
}

function negateEntry(x: Float64Array, p: number): void {
  x[p] = -x[p];
  x[p + 1] = -x[p + 1];
}
