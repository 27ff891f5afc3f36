// The vector operations of the BLAS, in place, on evenly spaced entries of an array.
import { checkBoolean, checkFinite, checkInteger, checkSize, invalid, isObject } from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, checkShape, widthOf } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { overlaps } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { norm2 } from '../../core/vector.js';
import { type VectorLike, checkLength, isFloat64Array } from '../../core/vector-input.js';
import { fromOperand, promote, readMatrix, toOperand, toVectorOperand } from '../operands.js';
import type { Rotation } from './rotations.js';

/** Options of `VectorView.of`. */
export interface ViewOptions {
  /** The index of the first entry; 0 by default. */
  offset?: number;
  /** The step from one entry to the next, which may be negative but not zero; 1 by default. */
  stride?: number;
  /** The number of entries; by default as many as there is room for. */
  length?: number;
}

/** Options of {@link VectorView.dot}. */
export interface ViewDotOptions {
  /** Conjugates the entries of this view; false by default, as for `arrays.dot`. */
  conjugate?: boolean;
}

type Factor<Scalar> = Scalar extends number ? number : number | ComplexLike;
type Source<Scalar> = Scalar extends number
  ? VectorView | VectorLike
  : VectorView<number | Complex> | ComplexVectorLike;
type AnyView = VectorView<number | Complex>;

const VIEW_OPTIONS = { offset: checkSize, stride: checkInteger, length: checkSize } satisfies OptionChecks<ViewOptions>;
const DOT_OPTIONS = { conjugate: checkBoolean } satisfies OptionChecks<ViewDotOptions>;

/** The entries of an argument that can be changed in place. */
function readStorage(where: string, name: string, value: unknown): Grid {
  if (isFloat64Array(value) || (isObject(value) && isFloat64Array(value.data))) return toOperand(where, name, value);
  throw invalid(where, name, 'a Float64Array, a Matrix or their complex kind', value);
}

/**
 * Evenly spaced entries of a vector or a matrix, real or complex. It shares their memory: `scale`, `addScaled`,
 * `copyFrom`, `swap`, `rotate` and `transform` change them in place. NaN and infinities spread as in plain arithmetic.
 *
 * @example
 * const a = Matrix.from([[1, 2], [3, 4]]);
 * VectorView.row(a, 1).addScaled(-3, VectorView.row(a, 0));
 * a.toArray(); // [[1, 2], [0, -2]]
 */
export class VectorView<Scalar extends number | Complex = number> {
  /** The number of entries. */
  readonly length: number;
  private readonly isComplex: boolean;
  private readonly memory: Float64Array;
  /** Counted in doubles, as `step` is. */
  private readonly start: number;
  private readonly step: number;

  private constructor(source: Grid, offset: number, stride: number, length: number) {
    this.length = length;
    this.isComplex = source.complex ?? false;
    this.memory = source.data;
    this.start = widthOf(source) * offset;
    this.step = widthOf(source) * stride;
  }

  /** Entries of a vector, or of a matrix counted row after row. */
  static of(source: Float64Array | Matrix, options?: ViewOptions): VectorView;
  static of(source: ComplexVector | ComplexMatrix, options?: ViewOptions): VectorView<Complex>;
  static of(source: unknown, options?: ViewOptions): AnyView {
    const where = 'VectorView.of';
    const grid = readStorage(where, 'source', source);
    const { offset = 0, stride = 1, length } = checkOptions(where, options, VIEW_OPTIONS);
    const total = grid.rows * grid.cols;
    if (stride === 0) throw invalid(where, 'stride', 'other than 0', stride);
    checkInteger(where, 'offset', offset, 0, Math.max(total - 1, 0));
    const room = total === 0 ? 0 : 1 + Math.floor((stride > 0 ? total - 1 - offset : offset) / Math.abs(stride));
    return new VectorView(grid, offset, stride, checkInteger(where, 'length', length ?? room, 0, room));
  }

  /** Row i of a matrix. */
  static row(a: Matrix, i: number): VectorView;
  static row(a: ComplexMatrix, i: number): VectorView<Complex>;
  static row(a: unknown, i: number): AnyView {
    const grid = readStorage('VectorView.row', 'a', a);
    return VectorView.lineOf(grid, 'row', checkInteger('VectorView.row', 'i', i, 0, grid.rows - 1));
  }

  /** Column j of a matrix. */
  static column(a: Matrix, j: number): VectorView;
  static column(a: ComplexMatrix, j: number): VectorView<Complex>;
  static column(a: unknown, j: number): AnyView {
    const grid = readStorage('VectorView.column', 'a', a);
    return VectorView.lineOf(grid, 'column', checkInteger('VectorView.column', 'j', j, 0, grid.cols - 1));
  }

  /** @internal */
  static lineOf(a: Grid, line: 'row' | 'column', k: number): AnyView {
    return line === 'row' ? new VectorView(a, k * a.cols, 1, a.cols) : new VectorView(a, k, a.cols, a.rows);
  }

  /** @internal */
  static read(where: string, name: string, value: unknown): AnyView {
    return value instanceof VectorView
      ? (value as AnyView)
      : VectorView.lineOf(toVectorOperand(where, name, value), 'column', 0);
  }

  /** A contiguous copy. */
  toVector(): Scalar extends number ? Float64Array : ComplexVector {
    return fromOperand({ ...this.gather(), isVector: true }) as Scalar extends number ? Float64Array : ComplexVector;
  }

  /** The Euclidean norm, free of overflow and underflow. */
  norm(): number {
    return norm2(this.gather().data);
  }

  /** Σ |re| + |im|, which for real entries is the 1-norm. */
  absoluteSum(): number {
    let sum = 0;
    for (let k = 0; k < this.length; k++) sum += this.sizeAt(k);
    return sum;
  }

  /** The first index with the largest |re| + |im|, or with NaN. It is −1 if there are no entries. */
  indexOfLargest(): number {
    let best = -1;
    for (let k = 0, largest = -1; k < this.length && !Number.isNaN(largest); k++) {
      if (!(this.sizeAt(k) <= largest)) largest = this.sizeAt((best = k));
    }
    return best;
  }

  /** Multiplies every entry by `factor`. */
  scale(factor: Factor<Scalar>): this {
    const { re, im } = this.readFactor('VectorView.scale', 'factor', factor);
    const { memory: x, length, step, isComplex } = this;
    for (let k = 0, i = this.start; k < length; k++, i += step) {
      const real = x[i];
      x[i] = im === 0 ? re * real : re * real - im * x[i + 1];
      if (isComplex) x[i + 1] = im === 0 ? re * x[i + 1] : re * x[i + 1] + im * real;
    }
    return this;
  }

  /** Adds `factor` times x, as x was before the call. */
  addScaled(factor: Factor<Scalar>, x: Source<Scalar>): this {
    const { re, im } = this.readFactor('VectorView.addScaled', 'factor', factor);
    const { memory: from, start, step: fromStep } = this.readSource('VectorView.addScaled', x);
    const { memory: to, length, step, isComplex } = this;
    for (let k = 0, i = this.start, j = start; k < length; k++, i += step, j += fromStep) {
      to[i] += isComplex ? re * from[j] - im * from[j + 1] : re * from[j];
      if (isComplex) to[i + 1] += re * from[j + 1] + im * from[j];
    }
    return this;
  }

  /** Takes the entries of x, as they were before the call. */
  copyFrom(x: Source<Scalar>): this {
    const { memory: from, start, step: fromStep } = this.readSource('VectorView.copyFrom', x);
    const { memory: to, length, step, isComplex } = this;
    for (let k = 0, i = this.start, j = start; k < length; k++, i += step, j += fromStep) {
      to[i] = from[j];
      if (isComplex) to[i + 1] = from[j + 1];
    }
    return this;
  }

  /** Exchanges entries with a view that shares none with this one, or all. */
  swap(other: VectorView<Scalar>): this {
    const mine = this.toVector() as Source<Scalar>;
    this.copyFrom(this.readPartner('VectorView.swap', other) as Source<Scalar>);
    other.copyFrom(mine);
    return this;
  }

  /** Rotates each pair of an entry of this view and one of `other`, with which it must share none. */
  rotate(other: VectorView<Scalar>, rotation: Rotation<Factor<Scalar>>): this {
    const where = 'VectorView.rotate';
    if (!isObject(rotation)) throw invalid(where, 'rotation', 'an object with c and s', rotation);
    const [c, s] = [checkFinite(where, 'c', rotation.c), this.readFactor(where, 's', rotation.s)];
    return this.mix(this.readPartner(where, other), [c, 0, s.re, s.im, -s.re, s.im, c, 0]);
  }

  /** As `rotate`, for any 2 × 2 matrix h: (x, y) becomes h · (x, y). */
  transform(other: VectorView<Scalar>, h: AnyMatrixLike): this {
    const where = 'VectorView.transform';
    const matrix = readMatrix(where, 'h', h);
    checkShape(where, 'h', matrix, 2, 2);
    if (matrix.complex && !this.isComplex) throw new ArgumentError(`${where}: h must be real, got a complex matrix`);
    return this.mix(this.readPartner(where, other), Array.from(promote(matrix, true).data));
  }

  /** Σ this[k] · x[k], in plain arithmetic and with no copy of a view. `arrays.dot` is more accurate. */
  dot(x: VectorView | VectorLike, options?: ViewDotOptions): Scalar;
  dot(x: Source<Complex>, options?: ViewDotOptions): Complex;
  dot(value: unknown, options?: ViewDotOptions): number | Complex {
    const where = 'VectorView.dot';
    const { conjugate = false } = checkOptions(where, options, DOT_OPTIONS);
    const other = VectorView.read(where, 'x', value);
    checkLength(where, 'x', other, this.length);
    const { memory: x, length, step, isComplex } = this;
    const { memory: y, step: otherStep, isComplex: isOtherComplex } = other;
    let re = 0;
    let im = 0;
    for (let k = 0, i = this.start, j = other.start; k < length; k++, i += step, j += otherStep) {
      re += x[i] * y[j];
      if (!isComplex && !isOtherComplex) continue;
      const xIm = !isComplex ? 0 : conjugate ? -x[i + 1] : x[i + 1];
      const yIm = isOtherComplex ? y[j + 1] : 0;
      re -= xIm * yIm;
      im += x[i] * yIm + xIm * y[j];
    }
    return isComplex || isOtherComplex ? new Complex(re, im) : re;
  }

  private sizeAt(k: number): number {
    const at = this.start + k * this.step;
    return Math.abs(this.memory[at]) + (this.isComplex ? Math.abs(this.memory[at + 1]) : 0);
  }

  private gather(): Grid {
    const { memory, length, step, isComplex: complex } = this;
    const data = new Float64Array(complex ? 2 * length : length);
    for (let k = 0, at = this.start; k < data.length; at += step) {
      data[k++] = memory[at];
      if (complex) data[k++] = memory[at + 1];
    }
    return { rows: length, cols: 1, data, complex };
  }

  /** `h` holds the four entries of a 2 × 2 matrix, interleaved. */
  private mix(other: AnyView, h: number[]): this {
    const [a, aIm, b, bIm, c, cIm, d, dIm] = h;
    const { memory: x, length, step, isComplex } = this;
    const { memory: y, step: otherStep } = other;
    for (let k = 0, i = this.start, j = other.start; k < length; k++, i += step, j += otherStep) {
      const u = x[i];
      const v = y[j];
      x[i] = a * u + b * v;
      y[j] = c * u + d * v;
      if (!isComplex) continue;
      const uIm = x[i + 1];
      const vIm = y[j + 1];
      x[i] -= aIm * uIm + bIm * vIm;
      y[j] -= cIm * uIm + dIm * vIm;
      x[i + 1] = a * uIm + aIm * u + b * vIm + bIm * v;
      y[j + 1] = c * uIm + cIm * u + d * vIm + dIm * v;
    }
    return this;
  }

  private readFactor(where: string, name: string, value: unknown): ComplexLike {
    return this.isComplex ? toFiniteComplex(where, name, value) : { re: checkFinite(where, name, value), im: 0 };
  }

  /** A view of the same kind and length, which writing to this one cannot change. */
  private readSource(where: string, value: unknown): AnyView {
    const source = VectorView.read(where, 'x', value);
    checkLength(where, 'x', source, this.length);
    if (source.isComplex && !this.isComplex) throw new ArgumentError(`${where}: x must be real, got a complex vector`);
    if (source.isComplex === this.isComplex && !overlaps(source.memory, this.memory)) return source;
    return VectorView.lineOf(promote(source.gather(), this.isComplex), 'column', 0);
  }

  private readPartner(where: string, value: unknown): AnyView {
    if (!(value instanceof VectorView) || value.isComplex !== this.isComplex) {
      throw invalid(where, 'other', `a ${this.isComplex ? 'complex' : 'real'} VectorView`, value);
    }
    checkLength(where, 'other', value, this.length);
    return value as AnyView;
  }
}
