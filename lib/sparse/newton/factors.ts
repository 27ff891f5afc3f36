// The storage and LU factorisation behind a Newton solver: dense, banded or sparse.
import { allocate } from '../../core/memory.js';
import { BandLu } from '../../linalg/kernels/band-lu.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { type Csr, type Pattern, bandwidthOf, findEntry, withValues } from '../csr/storage.js';
import { NativeFactors, chooseOrdering, findOrder } from '../direct/native-factors.js';
import { type Scaling, applyScales, equilibrate, scaleMatrix, unitScaling } from '../direct/scaling.js';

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

/** A pattern is treated as a band if it fills this much of one, or if the band is this narrow anyway. */
const BAND_DENSITY = 1 / 4;
const NARROW_BAND = 32;
/** Stricter than that of the public solvers, since nothing here checks or refines a solution. */
const PIVOT_THRESHOLD = 0.1;

class KernelFactors implements Factors {
  readonly entries: Float64Array;
  readonly #lu: DenseLu | BandLu;

  constructor(lu: DenseLu | BandLu) {
    this.#lu = lu;
    this.entries = lu.data;
  }

  placeOf(i: number, j: number): number {
    const lu = this.#lu;
    return (lu.complex ? 2 : 1) * (lu instanceof BandLu ? lu.indexOf(i, j) : i * lu.size + j);
  }

  factor(): boolean {
    return this.#lu.factor();
  }

  solve(b: Float64Array): void {
    this.#lu.solve(b);
  }

  dispose(): void {
    // The garbage collector owns all of this memory.
  }
}

class SparseFactors implements Factors {
  readonly entries: Float64Array;
  readonly #where: string;
  readonly #matrix: Csr;
  readonly #scaling: Scaling;
  #native: NativeFactors | undefined;

  constructor(where: string, pattern: Pattern, complex: boolean) {
    this.entries = allocate(where, (complex ? 2 : 1) * pattern.columnIndices.length);
    this.#where = where;
    this.#matrix = withValues(pattern, this.entries, complex);
    this.#scaling = unitScaling(pattern.rows);
  }

  placeOf(i: number, j: number): number {
    return (this.#matrix.complex ? 2 : 1) * findEntry(this.#matrix, i, j);
  }

  factor(): boolean {
    const a = this.#matrix;
    this.#scaling.columns.fill(1);
    const scaling = equilibrate(a, this.#scaling);
    // The best ordering depends on the values, so it waits for the first of them.
    this.#native ??= new NativeFactors(this.#where, a, findOrder(this.#where, a, chooseOrdering(a, scaling)), false);
    return this.#native.factor(scaleMatrix(a, scaling, this.entries), PIVOT_THRESHOLD);
  }

  solve(b: Float64Array): void {
    applyScales(b, this.#scaling.rows);
    if (this.#native) this.#native.solve(b, false);
    else b.fill(NaN);
    applyScales(b, this.#scaling.columns);
  }

  dispose(): void {
    this.#native?.release();
    this.#native = undefined;
  }
}

export function denseFactors(size: number, complex: boolean): Factors {
  return new KernelFactors(new DenseLu(size, complex));
}

export function patternFactors(where: string, pattern: Pattern, complex: boolean): Factors {
  const n = pattern.rows;
  const { lower, upper } = bandwidthOf(pattern);
  const width = lower + upper + 1;
  if (width > NARROW_BAND && pattern.columnIndices.length < BAND_DENSITY * width * n) {
    return new SparseFactors(where, pattern, complex);
  }
  return lower + width > n ? denseFactors(n, complex) : new KernelFactors(new BandLu(n, lower, upper, complex));
}
