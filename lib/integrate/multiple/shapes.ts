// Triangles and balls, mapped to boxes.
import { takeNumber } from '../../core/callback.js';
import { checkCount, checkFunction, checkNonNegative, invalid } from '../../core/check.js';
import { checkShape } from '../../core/grid.js';
import { Matrix, type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import {
  type VectorLike,
  checkFloat64Array,
  checkLength,
  copyFiniteVector,
  toFiniteVector,
} from '../../core/vector-input.js';
import type { IntegralResult } from '../result.js';
import { classicalRule } from '../rules/classical.js';
import { legendreRule } from '../rules/legendre.js';
import { BOX_EVALUATIONS, Box, type PointFunction } from './box.js';
import { CUBATURE_OPTIONS, type CubatureOptions, integrateBox } from './cubature.js';

/** A cubature rule: the integral is about Σ weights[i] · f(row i of points). */
export interface CubatureRule {
  /** One point in each row. */
  points: Matrix;
  /** The weight of each point. */
  weights: Float64Array;
}

function readTriangle(where: string, vertices: unknown): { x: number[]; y: number[]; area: number } {
  const matrix = toFiniteMatrix(where, 'vertices', vertices);
  checkShape(where, 'vertices', matrix, 3, 2);
  const [x, y] = [0, 1].map((j) => Array.from(matrix.column(j)));
  return { x, y, area: Math.abs((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2 };
}

/** Radon's rule of degree 5 (1948), as rows of two barycentric coordinates and a weight. */
function radonRule(): number[][] {
  const orbits = [-1, 1].flatMap((sign) => {
    const [s, weight] = [(6 + sign * Math.sqrt(15)) / 21, (155 + sign * Math.sqrt(15)) / 1200];
    return [
      [s, s, weight],
      [s, 1 - 2 * s, weight],
      [1 - 2 * s, s, weight],
    ];
  });
  return [[1 / 3, 1 / 3, 9 / 40], ...orbits];
}

/** Stroud's conical product of a Gauss–Jacobi and a Gauss–Legendre rule, in the same form. */
function conicalRule(where: string, m: number): number[][] {
  const across = classicalRule(where, m, { kind: 'jacobi', alpha: 1, beta: 0 });
  const along = legendreRule(where, m);
  return Array.from({ length: m * m }, (_, k) => {
    const [i, j] = [Math.floor(k / m), k % m];
    const s = (1 + across.nodes[i]) / 2;
    return [s, ((1 - s) * (1 + along.nodes[j])) / 2, (across.weights[i] * along.weights[j]) / 4];
  });
}

const MAX_TRIANGLE_POINTS = 1e6;

/**
 * A rule for the triangle with these three [x, y] vertices: Radon's 7 points of degree 5, or the m² points of degree
 * 2m − 1 of a conical product. All points are inside, and all weights positive.
 *
 * @throws `ArgumentError` unless `size` is 7 or a square up to a million.
 * @example
 * const { points, weights } = triangleRule(25, [[0, 0], [1, 0], [0, 1]]);
 */
export function triangleRule(size: number, vertices: MatrixLike): CubatureRule {
  const where = 'triangleRule';
  const side = Math.sqrt(checkCount(where, 'size', size));
  if ((size !== 7 && !Number.isInteger(side)) || size > MAX_TRIANGLE_POINTS)
    throw invalid(where, 'size', '7, or a square up to a million', size);
  const { x, y, area } = readTriangle(where, vertices);
  const rows = size === 7 ? radonRule() : conicalRule(where, side);
  const points = Matrix.fromFunction(size, 2, (i, j) => {
    const v = j === 0 ? x : y;
    return v[0] + rows[i][0] * (v[1] - v[0]) + rows[i][1] * (v[2] - v[0]);
  });
  return { points, weights: Float64Array.from(rows, (row) => area * row[2]) };
}

/**
 * The integral of f([x, y]) over the triangle with these three vertices, in any order. The medians cut it in six, and
 * each part is opened out at its vertex (Duffy, 1982), which removes a singularity like 1/r there and eases others.
 * Tolerances and `error` are those of `cubature`.
 *
 * @throws As `cubature` does; a place is given in the mapped coordinates, of which the first is 0 at the vertices.
 * @example
 * triangleIntegral(([x, y]) => x * y, [[0, 0], [1, 0], [0, 1]]).value; // 1/24
 */
export function triangleIntegral(f: PointFunction, vertices: MatrixLike, options?: CubatureOptions): IntegralResult {
  const where = 'triangleIntegral';
  checkFunction(where, 'f', f);
  const { x, y, area } = readTriangle(where, vertices);
  const settings = checkOptions(where, options, CUBATURE_OPTIONS);
  const point = new Float64Array(2);
  const folded = (u: Float64Array): number => {
    // Barycentric weights of the next and the last vertex, from the middle of a side to the centroid.
    const next = u[0] * (1 / 2 - u[1] / 6);
    const last = (u[0] * u[1]) / 3;
    let sum = 0;
    for (let part = 0; part < 6; part++) {
      const i = part >> 1;
      const j = (i + 1 + (part & 1)) % 3;
      const k = 3 - i - j;
      point[0] = x[i] + next * (x[j] - x[i]) + last * (x[k] - x[i]);
      point[1] = y[i] + next * (y[j] - y[i]) + last * (y[k] - y[i]);
      sum += takeNumber(where, 'f', f(point));
    }
    box.evaluations += 5;
    return (sum * u[0] * area) / 3;
  };
  const box: Box = new Box(where, folded, [0, 0], [area > 0 ? 1 : 0, 1], {
    maxEvaluations: BOX_EVALUATIONS,
    ...settings,
  });
  return integrateBox(box, settings);
}

function toCartesian(coordinates: Float64Array, out: Float64Array): number {
  const last = coordinates.length - 1;
  let radius = coordinates[0];
  let factor = 1;
  for (let j = 0; j < last; j++) {
    const angle = coordinates[j + 1];
    factor *= radius;
    out[j] = radius * Math.cos(angle);
    radius *= Math.sin(angle);
  }
  out[last] = radius;
  return Math.abs(factor);
}

/**
 * Turns hyperspherical coordinates [r, φ₁, … φₙ₋₁] into Cartesian ones in `out`, with x₀ = r cos φ₁, and returns the
 * volume factor rⁿ⁻¹ sinⁿ⁻² φ₁ ⋯ sin φₙ₋₂. The last angle runs to 2π and the others to π. With it, any integrator over
 * boxes serves for balls, shells and sectors.
 *
 * @throws `ArgumentError` unless there are two or more finite coordinates and `out` has as many.
 * @example
 * const x = new Float64Array(3);
 * fromHyperspherical([2, Math.PI / 2, 0], x); // 4, and x is [0, 2, 0]
 */
export function fromHyperspherical(coordinates: VectorLike, out: Float64Array): number {
  const where = 'fromHyperspherical';
  const given = toFiniteVector(where, 'coordinates', coordinates);
  if (given.length < 2) throw invalid(where, 'coordinates', 'a radius and one or more angles', coordinates);
  checkLength(where, 'out', checkFloat64Array(where, 'out', out), given.length);
  return toCartesian(given, out);
}

/** Options of {@link ballIntegral}. */
export interface BallOptions extends CubatureOptions {
  /** Leaves out the ball of this radius, so that a shell remains. */
  innerRadius?: number;
}

const BALL_OPTIONS = { ...CUBATURE_OPTIONS, innerRadius: checkNonNegative } satisfies OptionChecks<BallOptions>;

/**
 * The integral of f over a ball or a shell in two or more dimensions, by `cubature` in hyperspherical coordinates. The
 * radius may be infinite, and f may be singular at the centre.
 *
 * @throws As `cubature` does; a place is given in hyperspherical coordinates.
 * @example
 * ballIntegral(() => 1, [0, 0, 0], 1).value; // 4π/3
 */
export function ballIntegral(
  f: PointFunction,
  center: VectorLike,
  radius: number,
  options?: BallOptions,
): IntegralResult {
  const where = 'ballIntegral';
  checkFunction(where, 'f', f);
  const origin = copyFiniteVector(where, 'center', center);
  const n = origin.length;
  if (n < 2) throw invalid(where, 'center', 'two or more coordinates', center);
  const settings = checkOptions(where, options, BALL_OPTIONS);
  const { innerRadius = 0 } = settings;
  if (typeof radius !== 'number' || !(radius >= innerRadius))
    throw invalid(where, 'radius', `a number, ${innerRadius} or more`, radius);
  const x = new Float64Array(n);
  const mapped = (coordinates: Float64Array): number => {
    const factor = toCartesian(coordinates, x);
    for (let j = 0; j < n; j++) x[j] += origin[j];
    return factor * takeNumber(where, 'f', f(x));
  };
  const lower = origin.map((_, j) => (j === 0 ? innerRadius : 0));
  const upper = origin.map((_, j) => (j === 0 ? radius : j === n - 1 ? 2 * Math.PI : Math.PI));
  return integrateBox(new Box(where, mapped, lower, upper, settings), settings);
}
