// Arnoldi's method with Krylov–Schur restarts (Stewart, SIAM J. Matrix Anal. Appl. 23, 2001). For a Hermitian operator
// it is thick-restart Lanczos (Wu and Simon, same journal, 22, 2000) with full reorthogonalisation.
import { type Complex, hypot } from '../../core/complex.js';
import { conjugateInPlace } from '../../core/complex-vector.js';
import { EPSILON } from '../../core/float.js';
import { type Grid, readBlock, widthOf, writeBlock } from '../../core/grid.js';
import { allocate } from '../../core/memory.js';
import { axpy, maxAbs } from '../../core/vector.js';
import { dense } from '../../linalg/kernels/native.js';
import { multiply } from '../../linalg/matmul.js';
import { promote } from '../../linalg/operands.js';
import { type Operator, fillIrregular } from '../iterative/field.js';
import { dot, norm2 } from '../iterative/vectors.js';
import { type Preference, type Ritz, generalRitz, hermitianRitz, pickColumns } from './ritz.js';

export interface Eigenproblem {
  readonly where: string;
  readonly size: number;
  readonly complex: boolean;
  readonly hermitian: boolean;
  readonly apply: Operator;
  /** The matrix of the inner product in which the operator is Hermitian, if not the identity. Its norm is near 1. */
  readonly metric?: Operator | undefined;
  readonly preference: Preference;
}

export interface Search {
  readonly count: number;
  /** The most vectors in the basis: the whole space, or at least `count` + 4. */
  readonly basisSize: number;
  readonly rtol: number;
  readonly start?: Float64Array | undefined;
  /** Called at each restart with the pairs converged and the Ritz values kept. Returning false ends the search. */
  readonly proceed: (found: number, values: readonly Complex[]) => boolean;
}

/** A vector that orthogonalisation shortens by more than this is orthogonalised again (Daniel et al., 1976). */
const CANCELLATION = Math.SQRT1_2;
const MOST_PASSES = 3;
/** Below this, the terms of a squared length may have underflowed. */
const LEAST_SQUARE = 1e-280;
/** A residual this small beside the projected matrix is rounding. */
const ROUNDING = 8 * EPSILON;
/** The first unwanted pair is resolved when its residual is this small beside its distance from the wanted ones. */
const SEPARATION = 0.01;

export class KrylovSchur {
  /** The products with the operator. */
  products = 0;
  readonly #problem: Eigenproblem;
  readonly #search: Search;
  readonly #length: number;
  /** A row for each basis vector, and one for the residual direction. */
  readonly #basis: Float64Array;
  /** The projected operator, with the residual's coefficients in a last row. */
  readonly #h: Grid;
  readonly #weighted: Float64Array;
  #seed = 1;

  constructor(problem: Eigenproblem, search: Search) {
    const { where, size, complex } = problem;
    const m = search.basisSize;
    this.#problem = problem;
    this.#search = search;
    this.#length = widthOf(problem) * size;
    this.#basis = allocate(where, (m + 1) * this.#length);
    this.#h = { rows: m + 1, cols: m, data: allocate(where, widthOf(problem) * (m + 1) * m), complex };
    this.#weighted = new Float64Array(this.#length);
  }

  /** The wanted eigenvalues of the operator, the most wanted first, with their eigenvectors as columns. */
  run(): { values: Complex[]; vectors: Grid; converged: boolean } {
    const { count, basisSize: m, start, proceed } = this.#search;
    const isWhole = m === this.#problem.size;
    this.#begin(0, start);
    // One starting vector reaches only one direction of a multiple eigenvalue. So pairs that have converged are locked,
    // and the search begins anew beside them, until it finds nothing that is wanted more.
    // Without symmetry, a less wanted eigenvalue may converge first. A further copy emerges at the pace of the one that
    // was found, so each new search is given at least as many products as the first.
    let [effort, due] = [0, 0];
    for (let kept = 0, locked: Complex[] = []; ;) {
      this.#expand(kept);
      let ritz = this.#project(isWhole ? count : Math.min(m - 2, Math.max(count + 2, (count + m) >> 1)));
      const found = this.#countConverged(ritz, locked.length > 0);
      const isSettled =
        found > count && locked.slice(0, count).every((value, k) => this.#isTied(value, ritz.values[k]));
      const converged = isWhole || (isSettled && this.products >= due);
      if (converged || !proceed(Math.min(found, count), ritz.values)) return { ...this.#extract(ritz), converged };
      const locks = found >= count && (locked.length === 0 || (found > count && !isSettled));
      if (locks) {
        locked = (ritz = this.#project(count)).values;
        if (!this.#problem.hermitian) due = this.products + (effort ||= this.products);
      }
      kept = this.#restart(ritz, locks);
    }
  }

  #vector(j: number): Float64Array {
    return this.#basis.subarray(j * this.#length, (j + 1) * this.#length);
  }

  #rows(count: number): Grid {
    const { size, complex } = this.#problem;
    return { rows: count, cols: size, data: this.#basis.subarray(0, count * this.#length), complex };
  }

  /** The length of x, which also leaves the metric times x in `#weighted`. */
  #measure(x: Float64Array): number {
    const { metric } = this.#problem;
    if (metric) metric(x, this.#weighted);
    else this.#weighted.set(x);
    if (!metric) return norm2(x);
    const square = Math.abs(dot(x, this.#weighted));
    if (square > LEAST_SQUARE && square < Infinity) return Math.sqrt(square);
    const unit = maxAbs(x) || 1;
    const shrink = (v: Float64Array): Float64Array => v.map((entry) => entry / unit);
    return unit * Math.sqrt(Math.abs(dot(shrink(x), shrink(this.#weighted))));
  }

  /** Makes vector j orthonormal to those before it, adding to `coefficients`. Returns its length, or 0 if it is lost. */
  #orthonormalize(j: number, coefficients: Float64Array): number {
    const { size, complex } = this.#problem;
    const x = this.#vector(j);
    const basis = this.#rows(j);
    let length = this.#measure(x);
    for (let pass = 1; j > 0; pass++) {
      if (complex) conjugateInPlace(this.#weighted);
      const shares = multiply(basis, { rows: size, cols: 1, data: this.#weighted, complex }).data;
      if (complex) conjugateInPlace(shares);
      axpy(1, shares, coefficients);
      dense(complex).gemm('T', 'N', size, 1, j, -1, 0, basis.data, shares, 1, 0, x);
      const before = length;
      length = this.#measure(x);
      if (length > CANCELLATION * before) break;
      if (pass === MOST_PASSES) return 0;
    }
    if (length > 0) for (let i = 0; i < x.length; i++) x[i] /= length;
    return length;
  }

  /** Makes vector j a new direction. */
  #begin(j: number, given?: Float64Array): void {
    if (given) this.#vector(j).set(given);
    else this.#seed = fillIrregular(this.#vector(j), this.#seed);
    this.#orthonormalize(j, new Float64Array(2 * j));
  }

  #expand(from: number): void {
    const h = this.#h;
    const width = widthOf(h);
    for (let j = from; j < h.cols; j++) {
      const column = new Float64Array(width * (j + 2));
      this.#problem.apply(this.#vector(j), this.#vector(j + 1));
      this.products++;
      const length = this.#orthonormalize(j + 1, column);
      if (length > 0) column[width * (j + 1)] = length;
      else this.#begin(j + 1);
      writeBlock(this.#problem.where, h, 0, j, { rows: j + 2, cols: 1, data: column, complex: h.complex });
    }
  }

  #block(row: number, rows: number): Grid {
    const h = this.#h;
    return { rows, cols: h.cols, data: readBlock(this.#problem.where, h, row, 0, rows, h.cols), complex: h.complex };
  }

  #project(keep: number): Ritz {
    const { where, hermitian, preference } = this.#problem;
    const square = this.#block(0, this.#h.cols);
    return hermitian ? hermitianRitz(square, keep, preference) : generalRitz(where, square, keep, preference);
  }

  #tolerance(value: Complex): number {
    return Math.max(this.#search.rtol * value.abs(), ROUNDING * maxAbs(this.#h.data));
  }

  /** Whether two eigenvalues are equally wanted, within their errors. */
  #isTied(old: Complex, now: Complex): boolean {
    const { preference } = this.#problem;
    const slack = 4 * this.#tolerance(old);
    if (now.subtract(old).abs() <= slack) return true;
    const nearby = [0, slack, -slack].flatMap((step) => [old.add(step), old.add({ re: 0, im: step })]);
    return preference(now) <= Math.max(...nearby.map(preference));
  }

  /** How many leading pairs have converged. With `verifying`, those beyond the wanted ones need only be resolved. */
  #countConverged({ values, vectors }: Ritz, verifying: boolean): number {
    const { count, basisSize } = this.#search;
    const { data, complex } = multiply(promote(this.#block(basisSize, 1), vectors.complex), vectors);
    const last = values[count - 1];
    // The partner of a conjugate pair that `count` splits is locked with it, and proves nothing.
    const splits = !this.#problem.complex && last.im > 0;
    for (let k = 0; k < (verifying ? count + (splits ? 2 : 1) : count); k++) {
      const residual = complex ? hypot(data[2 * k], data[2 * k + 1]) : Math.abs(data[k]);
      const gap = k < count ? 0 : values[k].subtract(last).abs();
      if (residual > Math.max(this.#tolerance(values[k]), SEPARATION * gap)) return Math.min(k, count);
    }
    return verifying ? count + 1 : count;
  }

  /** Shrinks the basis to the kept subspace, whose dimension is returned. */
  #restart({ q, t }: Ritz, locks: boolean): number {
    const { where } = this.#problem;
    const h = this.#h;
    const coupling = multiply(this.#block(h.cols, 1), q);
    this.#basis.set(multiply(q, this.#rows(h.cols), true).data);
    h.data.fill(0);
    writeBlock(where, h, 0, 0, t);
    if (locks) this.#begin(q.cols);
    else {
      writeBlock(where, h, q.cols, 0, coupling);
      this.#vector(q.cols).set(this.#vector(h.cols));
    }
    return q.cols;
  }

  #extract({ values, vectors }: Ritz): { values: Complex[]; vectors: Grid } {
    const wanted = values.slice(0, this.#search.count);
    const chosen = pickColumns(
      vectors,
      wanted.map((_, k) => k),
    );
    return { values: wanted, vectors: multiply(promote(this.#rows(this.#h.cols), chosen.complex), chosen, true) };
  }
}
