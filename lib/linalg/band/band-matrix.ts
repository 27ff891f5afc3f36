// Real and complex band matrices.
import { arrayOf, checkBoolean, checkInteger, checkSize, invalid } from '../../core/check.js';
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import { type ComplexVector, type ComplexVectorLike, conjugateInPlace } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { checkShape, readGrid, widthOf } from '../../core/grid.js';
import { INSPECT, formatComplex, formatGrid, formatNumber } from '../../core/inspect.js';
import { type JsonNumber, encodeNumbers } from '../../core/json.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { axpy } from '../../core/vector.js';
import { type VectorLike, checkFloat64Array, checkLength } from '../../core/vector-input.js';
import { SOLVE_OPTIONS, type ScalarOf, type VectorOf } from '../factorization.js';
import {
  type AnyMatrix,
  type AnyVector,
  type Operand,
  type Transpose,
  checkRows,
  fromOperand,
  promote,
  readRightSide,
  storage,
  toVectorOperand,
} from '../operands.js';
import { multiplyBand } from './product.js';
import {
  type Band,
  type Bandwidth,
  bandToGrid,
  checkBandwidth,
  gridToBand,
  isBandLike,
  isInBand,
  placeOf,
  promoteBand,
  readBand,
  reshapeBand,
  strideOf,
  toBand,
  transposeBand,
  zeroBand,
} from './storage.js';

/** The JSON form of a {@link BandMatrix} or a {@link ComplexBandMatrix}. */
export interface BandMatrixJson {
  format: 'householder.BandMatrix' | 'householder.ComplexBandMatrix';
  version: 1;
  rows: number;
  cols: number;
  bandwidth: Bandwidth;
  band: JsonNumber[];
}

/** A real band matrix as an argument. The band of a dense matrix is found from its zeros. */
export type BandMatrixLike = BandMatrix | MatrixLike;

/** A real or complex band matrix as an argument. */
export type AnyBandMatrixLike = BandMatrix | ComplexBandMatrix | AnyMatrixLike;

/** Options for making a band matrix from another matrix. */
export interface BandOptions {
  /** Keep this band and drop every entry outside it. By default nothing is dropped. */
  bandwidth?: Bandwidth;
}

/** Options for making a band matrix from its diagonals. */
export interface DiagonalsOptions {
  /** Put the conjugate of each diagonal on the other side too, for a symmetric or Hermitian matrix. */
  mirror?: boolean;
}

/** Options of a product with a band matrix. */
export interface BandProductOptions {
  /** Multiply by the transpose, or the conjugate transpose. */
  transpose?: Transpose;
}

const BAND_OPTIONS = { bandwidth: checkBandwidth } satisfies OptionChecks<BandOptions>;
const DIAGONALS_OPTIONS = { mirror: checkBoolean } satisfies OptionChecks<DiagonalsOptions>;

function copyOf(where: string, source: unknown, options: unknown): Band {
  const { bandwidth } = checkOptions(where, options, BAND_OPTIONS);
  if (!isBandLike(source)) return gridToBand(where, readGrid(where, 'source', source), bandwidth);
  const a = toBand(where, 'source', source);
  return reshapeBand(where, a, bandwidth ?? a.bandwidth);
}

/** The square band matrix with the given diagonals, which must have the right lengths and distinct offsets. */
export function assembleBand(where: string, n: number, diagonals: [offset: number, values: Operand][]): Band {
  const lower = diagonals.reduce((most, [offset]) => Math.max(most, -offset), 0);
  const upper = diagonals.reduce((most, [offset]) => Math.max(most, offset), 0);
  const complex = diagonals.some(([, values]) => values.complex);
  const a = zeroBand(where, n, n, { lower, upper }, complex);
  const step = widthOf(a) * strideOf(a.bandwidth);
  for (const [offset, values] of diagonals) {
    const { data } = promote(values, complex);
    for (let k = 0, at = placeOf(a, Math.max(-offset, 0), Math.max(offset, 0)); k < data.length; at += step) {
      a.band[at] = data[k++];
      if (complex) a.band[at + 1] = data[k++];
    }
  }
  return a;
}

function readDiagonals(where: string, diagonals: unknown, offsets: unknown, options: unknown): Band {
  const { mirror } = checkOptions(where, options, DIAGONALS_OPTIONS);
  const vectors = arrayOf(toVectorOperand)(where, 'diagonals', diagonals);
  const places = arrayOf(checkInteger)(where, 'offsets', offsets);
  checkLength(where, 'offsets', places, vectors.length);
  const n = vectors.length > 0 ? vectors[0].rows + Math.abs(places[0]) : 0;
  const pairs = vectors.flatMap((values, k): [number, Operand][] => {
    checkInteger(where, `offsets[${k}]`, places[k], -n, n);
    checkRows(where, `diagonals[${k}]`, values, n - Math.abs(places[k]));
    const given: [number, Operand] = [places[k], values];
    if (!mirror || places[k] === 0) return [given];
    return [given, [-places[k], values.complex ? { ...values, data: conjugateInPlace(values.data.slice()) } : values]];
  });
  if (new Set(pairs.map(([offset]) => offset)).size === pairs.length) return assembleBand(where, n, pairs);
  throw new ArgumentError(`${where}: offsets name a diagonal twice, got ${places.join(', ')}`);
}

/** What real and complex band matrices share. `M` is the dense matrix of the same kind. */
export abstract class BandMatrixBase<M extends Matrix | ComplexMatrix> {
  readonly rows: number;
  readonly cols: number;
  readonly bandwidth: Bandwidth;
  /** Whether `band` holds interleaved real and imaginary parts. */
  readonly complex: M extends ComplexMatrix ? true : false;
  /**
   * Row after row, `lower + upper + 1` entries each: entry (i, j) is number `j − i + lower` of row i. Places outside the
   * matrix are ignored.
   */
  readonly band: Float64Array;

  /** @internal */
  protected constructor(complex: boolean, rows: number, cols: number, bandwidth: Bandwidth, band?: Float64Array) {
    const where = complex ? 'ComplexBandMatrix' : 'BandMatrix';
    this.rows = checkSize(where, 'rows', rows);
    this.cols = checkSize(where, 'cols', cols);
    this.bandwidth = checkBandwidth(where, 'bandwidth', bandwidth);
    this.complex = complex as M extends ComplexMatrix ? true : false;
    const stride = strideOf(this.bandwidth);
    this.band = band === undefined ? storage(where, rows, stride, complex) : checkFloat64Array(where, 'band', band);
    checkLength(where, 'band', this.band, rows * stride * widthOf(this));
  }

  /** Entry (i, j), which is zero outside the band. */
  get(i: number, j: number): ScalarOf<M> {
    const at = this.find('get', i, j);
    if (!this.complex) return (at < 0 ? 0 : this.band[at]) as ScalarOf<M>;
    return (at < 0 ? new Complex(0) : new Complex(this.band[at], this.band[at + 1])) as ScalarOf<M>;
  }

  /** @throws ArgumentError for a value other than zero outside the band. */
  set(i: number, j: number, value: M extends ComplexMatrix ? number | ComplexLike : number): void {
    const at = this.find('set', i, j);
    const { re, im } = this.scalar('set', 'value', value);
    if (at >= 0) this.band[at] = re;
    if (at >= 0 && this.complex) this.band[at + 1] = im;
    if (at >= 0 || (re === 0 && im === 0)) return;
    throw new ArgumentError(`${this.kind}.set: entry (${i}, ${j}) is outside the band`);
  }

  /** The main diagonal, or the one `offset` places above it (below, if negative). */
  diagonal(offset = 0): VectorOf<M> {
    checkInteger(`${this.kind}.diagonal`, 'offset', offset, -this.rows, this.cols);
    const [row, col, width] = [Math.max(-offset, 0), Math.max(offset, 0), widthOf(this)];
    const rows = Math.min(this.rows - row, this.cols - col);
    const data = new Float64Array(width * rows);
    for (let k = 0; k < rows && isInBand(this, row, col); k++) {
      for (let part = 0; part < width; part++)
        data[width * k + part] = this.band[placeOf(this, row + k, col + k) + part];
    }
    return fromOperand({ rows, cols: 1, data, complex: this.complex, isVector: true }) as VectorOf<M>;
  }

  /** The product with a vector or a dense matrix, in O(rows · bandwidth) for each column. */
  multiply(x: VectorLike, options?: BandProductOptions): VectorOf<M>;
  multiply(x: MatrixLike, options?: BandProductOptions): M;
  multiply(x: ComplexVectorLike, options?: BandProductOptions): ComplexVector;
  multiply(x: AnyMatrixLike, options?: BandProductOptions): ComplexMatrix;
  multiply(x: unknown, options?: BandProductOptions): AnyVector | AnyMatrix {
    const where = `${this.kind}.multiply`;
    const { transpose } = checkOptions(where, options, SOLVE_OPTIONS);
    const given = readBand(where, 'this', this);
    const a = transpose ? transposeBand(where, given, transpose === 'conjugate') : given;
    const operand = promote(readRightSide(where, 'x', x, a.cols), a.complex);
    return fromOperand({ ...multiplyBand(where, a, operand), isVector: operand.isVector });
  }

  /** The sum, whose band holds both bands. */
  add(other: BandMatrixLike): this;
  add(other: AnyBandMatrixLike): ComplexBandMatrix;
  add(other: unknown): unknown {
    const where = `${this.kind}.add`;
    const b = toBand(where, 'other', other);
    checkShape(where, 'other', b, this.rows, this.cols);
    const lower = Math.max(this.bandwidth.lower, b.bandwidth.lower);
    const upper = Math.max(this.bandwidth.upper, b.bandwidth.upper);
    const sum = promoteBand(reshapeBand(where, this, { lower, upper }), b.complex);
    axpy(1, promoteBand(reshapeBand(where, b, { lower, upper }), this.complex).band, sum.band);
    return fromBand(sum);
  }

  /** Every entry times `factor`. */
  scale(factor: M extends ComplexMatrix ? number | ComplexLike : number): this {
    const { re, im } = this.scalar('scale', 'factor', factor);
    const band = this.band.map((x, k, all) => (im === 0 ? re * x : re * x + (k % 2 ? im : -im) * all[k ^ 1]));
    return this.like({ ...(this as Band), band });
  }

  /** The transpose, not conjugated. */
  transpose(): this {
    return this.like(transposeBand(this.kind, this, false));
  }

  /** The conjugate transpose. */
  adjoint(): this {
    return this.like(transposeBand(this.kind, this, true));
  }

  clone(): this {
    return this.like(reshapeBand(this.kind, this, this.bandwidth));
  }

  toDense(): M {
    return fromGrid(bandToGrid(`${this.kind}.toDense`, this)) as M;
  }

  toJSON(): BandMatrixJson {
    const { rows, cols, bandwidth, band } = this.clone();
    return { format: `householder.${this.kind}`, version: 1, rows, cols, bandwidth, band: encodeNumbers(band) };
  }

  /** As for a dense matrix, with a dot for each entry outside the band. */
  toString(): string {
    return formatGrid(`${this.kind}(${this.rows}×${this.cols})`, this.rows, this.cols, (i, j) => {
      if (!isInBand(this, i, j)) return '·';
      const at = placeOf(this, i, j);
      return this.complex ? formatComplex(this.band[at], this.band[at + 1]) : formatNumber(this.band[at]);
    });
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  private get kind(): 'BandMatrix' | 'ComplexBandMatrix' {
    return this.complex ? 'ComplexBandMatrix' : 'BandMatrix';
  }

  private like(a: Band): this {
    return fromBand(a) as unknown as this;
  }

  /** The place of an entry, or −1 outside the band. */
  private find(method: string, i: number, j: number): number {
    if (!(i >>> 0 === i && i < this.rows && j >>> 0 === j && j < this.cols)) {
      checkInteger(`${this.kind}.${method}`, 'the row', i, 0, this.rows - 1);
      checkInteger(`${this.kind}.${method}`, 'the column', j, 0, this.cols - 1);
    }
    return isInBand(this, i, j) ? placeOf(this, i, j) : -1;
  }

  private scalar(method: string, name: string, value: unknown): ComplexLike {
    if (typeof value === 'number') return { re: value, im: 0 };
    if (this.complex) return toComplex(`${this.kind}.${method}`, name, value);
    throw invalid(`${this.kind}.${method}`, name, 'a number', value);
  }
}

/**
 * A real matrix whose entries are zero outside a band around the diagonal. Only `set` changes it.
 *
 * @example
 * const a = BandMatrix.fromDiagonals([[2, 2, 2], [-1, -1]], [0, 1], { mirror: true });
 * a.multiply([1, 1, 1]); // Float64Array [1, 0, 1]
 */
export class BandMatrix extends BandMatrixBase<Matrix> {
  /** Wraps `band` without copying it, or starts at zero. */
  constructor(rows: number, cols: number, bandwidth: Bandwidth, band?: Float64Array) {
    super(false, rows, cols, bandwidth, band);
  }

  /** A copy of a real band or dense matrix, of a structured clone, or of the JSON form. */
  static from(source: BandMatrixLike | BandMatrixJson, options?: BandOptions): BandMatrix {
    return realBand('BandMatrix.from', copyOf('BandMatrix.from', source, options));
  }

  /** The square matrix with `diagonals[k]` at `offsets[k]` places above the main diagonal (below, if negative). */
  static fromDiagonals(
    diagonals: readonly VectorLike[],
    offsets: readonly number[],
    options?: DiagonalsOptions,
  ): BandMatrix {
    return realBand('BandMatrix.fromDiagonals', readDiagonals('BandMatrix.fromDiagonals', diagonals, offsets, options));
  }
}

/**
 * A complex band matrix, with the methods of {@link BandMatrix}.
 *
 * @example
 * ComplexBandMatrix.fromDiagonals([[2, 2], [{ re: 0, im: 1 }]], [0, 1], { mirror: true }).get(1, 0).im; // -1
 */
export class ComplexBandMatrix extends BandMatrixBase<ComplexMatrix> {
  /** Wraps the interleaved `band` without copying it, or starts at zero. */
  constructor(rows: number, cols: number, bandwidth: Bandwidth, band?: Float64Array) {
    super(true, rows, cols, bandwidth, band);
  }

  /** A copy of any band or dense matrix, of a structured clone, or of the JSON form. */
  static from(source: AnyBandMatrixLike | BandMatrixJson, options?: BandOptions): ComplexBandMatrix {
    return fromBand(promoteBand(copyOf('ComplexBandMatrix.from', source, options), true)) as ComplexBandMatrix;
  }

  /** As {@link BandMatrix.fromDiagonals}. */
  static fromDiagonals(
    diagonals: readonly ComplexVectorLike[],
    offsets: readonly number[],
    options?: DiagonalsOptions,
  ): ComplexBandMatrix {
    const a = readDiagonals('ComplexBandMatrix.fromDiagonals', diagonals, offsets, options);
    return fromBand(promoteBand(a, true)) as ComplexBandMatrix;
  }
}

export function fromBand({ rows, cols, bandwidth, band, complex }: Band): BandMatrix | ComplexBandMatrix {
  return new (complex ? ComplexBandMatrix : BandMatrix)(rows, cols, bandwidth, band);
}

function realBand(where: string, a: Band): BandMatrix {
  if (a.complex) throw new ArgumentError(`${where}: the entries must be real, got complex ones; use ComplexBandMatrix`);
  return fromBand(a) as BandMatrix;
}
