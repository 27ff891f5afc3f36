// Interpolation by radial basis functions with a polynomial tail, in any dimension (Wendland, Scattered Data
// Approximation, ch. 8). The points are first moved into the unit ball, so that their units do not matter.
import { checkFinite, checkNonNegative, checkPositive, integerIn, invalid, oneOf } from '../../core/check.js';
import { ArgumentError, SingularMatrixError } from '../../core/errors.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { Matrix, type MatrixJson, type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { checkMemory } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { dot, maxAbs } from '../../core/vector.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { rank } from '../../linalg/rank.js';
import { ScatteredFunction } from './point-function.js';

/** Each kernel as a function of r², signed to be conditionally positive definite, and the least tail that it needs. */
const KERNELS = {
  linear: { of: (r2: number) => -Math.sqrt(r2), degree: 0, hasWidth: false },
  'thin-plate': { of: (r2: number) => (r2 > 0 ? (r2 * Math.log(r2)) / 2 : 0), degree: 1, hasWidth: false },
  cubic: { of: (r2: number) => r2 * Math.sqrt(r2), degree: 1, hasWidth: false },
  quintic: { of: (r2: number) => -r2 * r2 * Math.sqrt(r2), degree: 2, hasWidth: false },
  multiquadric: { of: (r2: number) => -Math.sqrt(1 + r2), degree: 0, hasWidth: true },
  'inverse-multiquadric': { of: (r2: number) => 1 / Math.sqrt(1 + r2), degree: -1, hasWidth: true },
  gaussian: { of: (r2: number) => Math.exp(-r2), degree: -1, hasWidth: true },
};

/** −r, r² log r, r³, −r⁵, −√(1 + r²), 1/√(1 + r²) or exp(−r²), where r is the distance divided by `width`. */
export type RadialKernel =
  'linear' | 'thin-plate' | 'cubic' | 'quintic' | 'multiquadric' | 'inverse-multiquadric' | 'gaussian';

/** The options of {@link radialBasisInterpolant}. */
export interface RadialBasisOptions {
  /** `'thin-plate'` by default. The last three kernels are the most accurate on smooth data, given a good `width`. */
  kernel?: RadialKernel;
  /**
   * The unit of distance. For the last three kernels it sets the shape, and is by default three times the mean
   * distance to the nearest point; for the others it only scales `smoothing`, and is the radius of the points.
   */
  width?: number;
  /** The degree of the polynomial tail, or −1 for none. By default the least that the kernel needs, or else 0. */
  degree?: number;
  /** Added to the diagonal of the kernel matrix, so that noise is smoothed, not interpolated; 0 by default. */
  smoothing?: number;
}

/** The JSON form of a {@link RadialBasisInterpolant}. */
export interface RadialBasisInterpolantJson {
  format: 'householder.RadialBasisInterpolant';
  version: 1;
  points: MatrixJson;
  kernel: RadialKernel;
  width: number;
  degree: number;
  /** One for each point, and then one for each monomial. */
  weights: JsonNumber[];
}

const OPTIONS = {
  kernel: oneOf(...(Object.keys(KERNELS) as RadialKernel[])),
  width: checkPositive,
  degree: integerIn(-1, 10),
  smoothing: checkNonNegative,
} satisfies OptionChecks<RadialBasisOptions>;

const WIDTH_IN_SPACINGS = 3;

/** The data must be reproduced to this share of their size, or the system was too ill-conditioned to trust. */
const LARGEST_RESIDUAL = 1e-6;

function squaredDistance(points: Matrix, row: number, x: Float64Array, offset: number, unit: number): number {
  let sum = 0;
  for (let k = 0; k < points.cols; k++) {
    const gap = (points.data[row * points.cols + k] - x[offset + k]) / unit;
    sum += gap * gap;
  }
  return sum;
}

/** The functions that an interpolant sums: a kernel at each point, and then the monomials. */
class RadialBasis {
  readonly points: Matrix;
  readonly kernel: RadialKernel;
  readonly width: number;
  readonly degree: number;
  readonly size: number;
  readonly #center: Float64Array;
  readonly #radii: Float64Array;
  /** Each monomial after the first is an earlier one times a coordinate. */
  readonly #products: { earlier: number; axis: number }[] = [];

  constructor(where: string, points: Matrix, kernel: RadialKernel, degree: number, width?: number) {
    const { rows, cols } = points;
    if (rows === 0 || cols === 0) throw invalid(where, 'points', 'a matrix with a row for each point', points);
    this.points = points.clone();
    this.kernel = kernel;
    this.degree = degree;
    const columns = Array.from({ length: cols }, (_, k) => points.column(k).sort());
    this.#center = Float64Array.from(columns, (column) => column[0] / 2 + column[rows - 1] / 2);
    this.#radii = Float64Array.from(columns, (column) => column[rows - 1] / 2 - column[0] / 2);
    const radius = maxAbs(this.#radii) || 1;
    this.#radii = this.#radii.map((own) => own || radius);
    this.width = width ?? (KERNELS[kernel].hasWidth ? WIDTH_IN_SPACINGS * this.#meanSpacing(radius) : radius);
    for (let power = 1, first = 0; power <= degree; power++) {
      const last = this.#products.length;
      for (; first <= last; first++) {
        for (let axis = first > 0 ? this.#products[first - 1].axis : 0; axis < cols; axis++) {
          if (this.#products.push({ earlier: first, axis }) < rows) continue;
          throw new ArgumentError(`${where}: ${rows} points are too few for a tail of degree ${degree} in ${cols}-D`);
        }
      }
    }
    this.size = rows + (degree < 0 ? 0 : this.#products.length + 1);
  }

  /** Writes every function at the point that starts at `x[offset]`. */
  fill(x: Float64Array, offset: number, out: Float64Array): Float64Array {
    const { points, width } = this;
    const { of } = KERNELS[this.kernel];
    const { rows } = points;
    for (let i = 0; i < rows; i++) out[i] = of(squaredDistance(points, i, x, offset, width));
    if (this.degree >= 0) out[rows] = 1;
    this.#products.forEach(({ earlier, axis }, j) => {
      out[rows + j + 1] = (out[rows + earlier] * (x[offset + axis] - this.#center[axis])) / this.#radii[axis];
    });
    return out;
  }

  #meanSpacing(radius: number): number {
    const { points } = this;
    let sum = 0;
    for (let i = 0; i < points.rows; i++) {
      let least = 4 * points.cols;
      for (let j = 0; j < points.rows; j++) {
        least = Math.min(least, squaredDistance(points, j, points.data, i * points.cols, radius) || least);
      }
      sum += Math.sqrt(least);
    }
    return (radius * sum) / points.rows;
  }
}

/**
 * The result of {@link radialBasisInterpolant}. It is defined everywhere, and a value costs O(n).
 *
 * @example
 * const stored = JSON.stringify(radialBasisInterpolant([[0], [1], [2]], [0, 1, 2]));
 * RadialBasisInterpolant.from(JSON.parse(stored)).at([0.5]); // 0.5
 */
export class RadialBasisInterpolant extends ScatteredFunction {
  readonly #basis: RadialBasis;
  readonly #weights: Float64Array;
  readonly #row: Float64Array;

  /** @internal */
  constructor(basis: RadialBasis, weights: Float64Array) {
    if (!(basis instanceof RadialBasis)) throw new ArgumentError('RadialBasisInterpolant: use radialBasisInterpolant');
    super(basis.points.cols);
    this.#basis = basis;
    this.#weights = weights;
    this.#row = new Float64Array(basis.size);
  }

  /** Reads the JSON form. */
  static from(json: RadialBasisInterpolantJson): RadialBasisInterpolant {
    const where = 'RadialBasisInterpolant.from';
    const { points, kernel, width, degree, weights } = checkStored(
      where,
      json,
      'householder.RadialBasisInterpolant',
      1,
    );
    const basis = new RadialBasis(
      where,
      toFiniteMatrix(where, 'points', points),
      OPTIONS.kernel(where, 'kernel', kernel),
      OPTIONS.degree(where, 'degree', degree),
      checkPositive(where, 'width', width),
    );
    const numbers = decodeNumbers(where, 'weights', weights).map((w, i) => checkFinite(where, `weights[${i}]`, w));
    checkLength(where, 'weights', numbers, basis.size);
    return new RadialBasisInterpolant(basis, numbers);
  }

  toJSON(): RadialBasisInterpolantJson {
    const { points, kernel, width, degree } = this.#basis;
    const weights = encodeNumbers(this.#weights);
    return {
      format: 'householder.RadialBasisInterpolant',
      version: 1,
      points: points.toJSON(),
      kernel,
      width,
      degree,
      weights,
    };
  }

  /** @internal */
  protected valueAt(x: Float64Array, offset: number): number {
    return dot(this.#weights, this.#basis.fill(x, offset, this.#row));
  }
}

const WHERE = 'radialBasisInterpolant';

function checkDistinct({ rows, cols, data }: Matrix): void {
  const seen = new Map<string, number>();
  for (let i = 0; i < rows; i++) {
    const key = data.subarray(i * cols, (i + 1) * cols).join();
    const earlier = seen.get(key);
    if (earlier !== undefined)
      throw new ArgumentError(`${WHERE}: points[${i}] repeats points[${earlier}]; merge them, or set smoothing`);
    seen.set(key, i);
  }
}

function solveWeights(basis: RadialBasis, values: Float64Array, smoothing: number): Float64Array {
  const { size, points } = basis;
  const { rows, cols, data } = points;
  const system = new DenseLu(size);
  const tail = new Matrix(rows, size - rows);
  const row = new Float64Array(size);
  for (let i = 0; i < rows; i++) {
    basis.fill(data, i * cols, row)[i] += smoothing;
    system.data.set(row, i * size);
    for (let j = rows; j < size; j++) system.data[j * size + i] = tail.data[i * tail.cols + j - rows] = row[j];
  }
  if (tail.cols > 1 && rank(tail) < tail.cols) {
    throw new SingularMatrixError(
      `${WHERE}: the points do not determine a polynomial of degree ${basis.degree}, as on one line`,
    );
  }
  const weights = new Float64Array(size);
  weights.set(values);
  const isFactored = system.factor();
  if (isFactored) system.solve(weights);
  const residuals = values.map(
    (value, i) => dot(weights, basis.fill(data, i * cols, row)) + smoothing * weights[i] - value,
  );
  if (!isFactored || !(maxAbs(residuals) <= LARGEST_RESIDUAL * maxAbs(values))) {
    throw new SingularMatrixError(
      `${WHERE}: the system is singular to working precision; lower width, or set smoothing`,
    );
  }
  return weights;
}

/**
 * A smooth function through values at scattered points in any dimension, one to a row. Building it takes O(n³) time
 * and O(n²) memory, which suits up to some thousands of points.
 *
 * @throws `ArgumentError` for repeated points, or too few for the tail; `SingularMatrixError` if they do not determine
 * the tail, or if rounding would spoil the fit by more than 1e-6 of the data.
 * @example
 * radialBasisInterpolant([[0, 0], [1, 0], [0, 1], [1, 1]], [0, 1, 2, 3]).at([0.5, 0.5]); // 1.5
 */
export function radialBasisInterpolant(
  points: MatrixLike,
  values: VectorLike,
  options?: RadialBasisOptions,
): RadialBasisInterpolant {
  const { kernel = 'thin-plate', width, degree, smoothing = 0 } = checkOptions(WHERE, options, OPTIONS);
  const sites = toFiniteMatrix(WHERE, 'points', points);
  const data = toFiniteVector(WHERE, 'values', values);
  checkLength(WHERE, 'values', data, sites.rows);
  checkMemory(WHERE, 8 * sites.rows * sites.rows);
  const least = KERNELS[kernel].degree;
  if (degree !== undefined && degree < least)
    throw invalid(WHERE, 'degree', `${least} or more for that kernel`, degree);
  const basis = new RadialBasis(WHERE, sites, kernel, degree ?? Math.max(least, 0), width);
  if (smoothing === 0) checkDistinct(sites);
  return new RadialBasisInterpolant(basis, solveWeights(basis, data, smoothing));
}
