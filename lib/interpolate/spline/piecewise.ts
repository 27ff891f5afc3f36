// Piecewise polynomials, each piece in powers of the distance from its left break.
import { checkFinite, checkSize, invalid } from '../../core/check.js';
import { sumError } from '../../core/error-free.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { Matrix, type MatrixJson, type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { type VectorLike, toIncreasingVector } from '../../core/vector-input.js';
import { Domain, OUTSIDE_OPTIONS, type Outside, type OutsideOptions, checkOutside } from '../domain.js';
import { checkWidth } from '../samples.js';
import { IntervalIndex } from './interval-index.js';
import { solvePieces } from './piece-roots.js';
import { MAX_DEGREE, Spline, checkRepresentable } from './spline.js';

/** The JSON form of a {@link PiecewisePolynomial}. */
export interface PiecewisePolynomialJson {
  format: 'householder.PiecewisePolynomial';
  version: 1;
  breaks: JsonNumber[];
  coefficients: MatrixJson;
  outside: Outside;
}

const WHERE = 'PiecewisePolynomial';

/** Breaks and coefficients that are known to be valid, and that no caller holds. */
class Pieces {
  readonly breaks: Float64Array;
  readonly coefficients: Matrix;

  constructor(breaks: Float64Array, coefficients: Matrix) {
    this.breaks = breaks;
    this.coefficients = coefficients;
  }
}

function readPieces(breaks: unknown, coefficients: unknown): Pieces {
  const points = new Float64Array(toIncreasingVector(WHERE, 'breaks', breaks));
  if (points.length < 2) throw invalid(WHERE, 'breaks', 'two or more points', breaks);
  checkWidth(WHERE, 'breaks', points);
  const rows = toFiniteMatrix(WHERE, 'coefficients', coefficients);
  const count = points.length - 1;
  if (rows.rows !== count || rows.cols < 1 || rows.cols > MAX_DEGREE + 1) {
    throw invalid(WHERE, 'coefficients', `a matrix of ${count} rows and 1 to ${MAX_DEGREE + 1} columns`, rows);
  }
  return new Pieces(points, rows.clone());
}

/** The spline of ascending breaks and finite coefficients of our own, which it keeps without checking or copying. */
export function adoptPieces(breaks: Float64Array, coefficients: Matrix, outside?: Outside): PiecewisePolynomial {
  return new PiecewisePolynomial(new Pieces(breaks, coefficients) as unknown as VectorLike, coefficients, { outside });
}

/**
 * A spline in piecewise form: from `breaks[i]` to `breaks[i + 1]` it is Σₖ coefficients[i][k] · (x − breaks[i])ᵏ.
 * This is the faster form to evaluate.
 *
 * @example
 * const tent = new PiecewisePolynomial([0, 1, 2], [[0, 1], [1, -1]]);
 * tent.integrate(0, 2); // 1
 */
export class PiecewisePolynomial extends Spline {
  /** The ends of the pieces, ascending. Do not change them. */
  readonly breaks: Float64Array;
  /** A row for each piece, in ascending powers. Do not change them. */
  readonly coefficients: Matrix;
  readonly degree: number;
  #madeIndex: IntervalIndex | undefined;

  /** Copies its arguments. Throws `ArgumentError` unless the breaks ascend and everything is finite. */
  constructor(breaks: VectorLike, coefficients: MatrixLike, options?: OutsideOptions) {
    const pieces = breaks instanceof Pieces ? breaks : readPieces(breaks, coefficients);
    const { outside = 'throw' } = checkOptions(WHERE, options, OUTSIDE_OPTIONS);
    super(new Domain(pieces.breaks[0], pieces.breaks[pieces.coefficients.rows], outside));
    this.breaks = pieces.breaks;
    this.coefficients = pieces.coefficients;
    this.degree = pieces.coefficients.cols - 1;
  }

  /** Reads the JSON form. */
  static from(json: PiecewisePolynomialJson): PiecewisePolynomial {
    const where = 'PiecewisePolynomial.from';
    const { breaks, coefficients, outside } = checkStored(where, json, 'householder.PiecewisePolynomial', 1);
    return new PiecewisePolynomial(
      decodeNumbers(where, 'breaks', breaks),
      toFiniteMatrix(where, 'coefficients', coefficients),
      { outside: checkOutside(where, 'outside', outside) },
    );
  }

  derivative(order = 1): PiecewisePolynomial {
    checkSize('derivative', 'order', order);
    const { rows, cols, data } = this.coefficients;
    const result = new Matrix(rows, Math.max(cols - order, 1));
    for (let k = order; k < cols; k++) {
      let factor = 1;
      for (let j = 0; j < order; j++) factor *= k - j;
      for (let i = 0; i < rows; i++) result.data[i * result.cols + k - order] = factor * data[i * cols + k];
    }
    checkRepresentable('derivative', result.data);
    return adoptPieces(this.breaks, result, this.range.differentiated(order));
  }

  antiderivative(): PiecewisePolynomial {
    const { breaks } = this;
    const { rows, cols, data } = this.coefficients;
    const result = new Matrix(rows, cols + 1);
    let sum = 0;
    let lost = 0;
    for (let i = 0; i < rows; i++) {
      result.data[i * (cols + 1)] = sum + lost;
      for (let k = 0; k < cols; k++) result.data[i * (cols + 1) + k + 1] = data[i * cols + k] / (k + 1);
      const area = this.#areaOf(i, breaks[i], breaks[i + 1]);
      lost += sumError(sum, area, sum + area);
      sum += area;
    }
    checkRepresentable('antiderivative', result.data);
    return new PiecewisePolynomial(breaks, result, { outside: this.range.integrated() });
  }

  roots(level = 0): Float64Array {
    return solvePieces(this.breaks, this.coefficients.data, this.degree + 1, checkFinite('roots', 'level', level));
  }

  toJSON(): PiecewisePolynomialJson {
    return {
      format: 'householder.PiecewisePolynomial',
      version: 1,
      breaks: encodeNumbers(this.breaks),
      coefficients: this.coefficients.toJSON(),
      outside: this.outside,
    };
  }

  /** @internal */
  protected valueAt(x: number): number {
    const { data, cols } = this.coefficients;
    const piece = this.#index.find(x);
    const t = x - this.breaks[piece];
    const start = piece * cols;
    let sum = data[start + cols - 1];
    for (let k = start + cols - 2; k >= start; k--) sum = sum * t + data[k];
    return sum;
  }

  /** @internal Cubics have a loop of their own, which stays monomorphic whatever else a program evaluates. */
  protected override fill(points: Float64Array, values: Float64Array): void {
    if (this.degree !== 3) return super.fill(points, values);
    const { breaks, range } = this;
    const { data } = this.coefficients;
    const index = this.#index;
    for (let i = 0; i < points.length; i++) {
      const x = range.place('evaluate', points[i]);
      const piece = index.find(x);
      const t = x - breaks[piece];
      const k = 4 * piece;
      values[i] = Number.isNaN(x)
        ? range.filler(points[i])
        : ((data[k + 3] * t + data[k + 2]) * t + data[k + 1]) * t + data[k];
    }
  }

  /** @internal */
  protected integralOver(a: number, b: number): number {
    const { breaks } = this;
    const first = this.#index.find(a);
    const last = this.#index.find(b);
    let sum = 0;
    let lost = 0;
    for (let i = first; i <= last; i++) {
      const area = this.#areaOf(i, i === first ? a : breaks[i], i === last ? b : breaks[i + 1]);
      lost += sumError(sum, area, sum + area);
      sum += area;
    }
    return Number.isFinite(sum) ? sum + lost : sum;
  }

  /** Made on first use, as many splines are only a step towards a derivative or an integral. */
  get #index(): IntervalIndex {
    return (this.#madeIndex ??= new IntervalIndex(this.breaks));
  }

  /** (b − a) times the divided difference of the piece's antiderivative, which does not cancel when b is near a. */
  #areaOf(piece: number, a: number, b: number): number {
    const { data, cols } = this.coefficients;
    const from = a - this.breaks[piece];
    const to = b - this.breaks[piece];
    let value = 0;
    let difference = 0;
    for (let k = cols - 1; k >= 0; k--) {
      value = value * from + data[piece * cols + k] / (k + 1);
      difference = difference * to + value;
    }
    return (b - a) * difference;
  }
}
