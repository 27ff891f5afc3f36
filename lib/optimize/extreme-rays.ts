// The generators of a polyhedral cone, by the double description method of Motzkin, Raiffa, Thompson and Thrall (1953),
// with the combinatorial test of adjacency (Fukuda and Prodon, 1996).
import { checkCount, checkLimit, checkNonNegative } from '../core/check.js';
import { Deadline } from '../core/convergence.js';
import { LimitError } from '../core/errors.js';
import { Matrix, type MatrixLike, toFiniteMatrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { createVectors } from '../core/per-variable.js';
import { axpy, dot, norm2 } from '../core/vector.js';
import { toProgram } from './linear-program/program.js';
import { findUnits } from './linear-program/units.js';

/** Options of {@link extremeRays}. */
export interface ExtremeRaysOptions {
  /** A ray lies on a plane if the sine of the angle between them is no more than this, after scaling. Default 1e-10. */
  rtol?: number;
  /** The most rays at any stage; their number can grow exponentially. Default 10,000. */
  maxRays?: number;
  /** The most milliseconds to spend. */
  timeLimit?: number;
}

/** What {@link extremeRays} returns. The cone is the sums of non-negative multiples of `rays` and any multiples of `lines`. */
export interface Cone {
  /** The extreme rays, one of length 1 in each row. */
  rays: Matrix;
  /** A basis of the solutions of Ax = 0, one of length 1 in each row. There are none if A has full column rank. */
  lines: Matrix;
  /** For each ray, the rows of A that it satisfies with equality. */
  active: number[][];
  /** Whether x = 0 is the only solution: the inequalities are inconsistent. */
  trivial: boolean;
}

interface Ray {
  direction: Float64Array;
  /** A bit for each plane, of those met so far, in which the ray lies. */
  planes: Int32Array;
}

const WHERE = 'extremeRays';
const OPTIONS = {
  rtol: checkNonNegative,
  maxRays: checkCount,
  timeLimit: checkLimit,
} satisfies OptionChecks<ExtremeRaysOptions>;

function normalize(vector: Float64Array): Float64Array {
  const length = norm2(vector) || 1;
  for (let j = 0; j < vector.length; j++) vector[j] = vector[j] / length + 0;
  return vector;
}

function mark(planes: Int32Array, row: number): void {
  planes[row >> 5] |= 1 << row;
}

/** The cone of a largest independent set of rows, by elimination with complete pivoting, and the rows that are left. */
function simplicialCone(
  normals: Float64Array[],
  n: number,
  rtol: number,
): { rays: Ray[]; lines: Float64Array[]; left: Set<number> } {
  const lines = createVectors(WHERE, n, n);
  lines.forEach((line, j) => (line[j] = 1));
  const rays: Ray[] = [];
  const left = new Set(normals.keys());
  const met = new Int32Array((normals.length + 31) >> 5);
  while (lines.length > 0) {
    let [row, index, pivot] = [-1, -1, 0];
    for (const i of left) {
      for (let k = 0; k < lines.length; k++) {
        const height = dot(normals[i], lines[k]);
        if (Math.abs(height) > Math.abs(pivot)) [row, index, pivot] = [i, k, height];
      }
    }
    if (Math.abs(pivot) <= rtol) break;
    const [line] = lines.splice(index, 1);
    for (const other of [...lines, ...rays.map(({ direction }) => direction)]) {
      axpy(-dot(normals[row], other) / pivot, line, other);
      normalize(other);
    }
    for (const { planes } of rays) mark(planes, row);
    rays.push({ direction: line.map((entry) => entry * Math.sign(pivot)), planes: met.slice() });
    mark(met, row);
    left.delete(row);
  }
  return { rays, lines, left };
}

/** Whether two rays span a face: they share `needed` planes, left in `shared`, and no third ray lies in all of those. */
function areAdjacent(a: Ray, b: Ray, rays: Ray[], needed: number, shared: Int32Array): boolean {
  let count = 0;
  for (let w = 0; w < shared.length; w++) {
    shared[w] = a.planes[w] & b.planes[w];
    for (let bits = shared[w]; bits !== 0; bits &= bits - 1) count++;
  }
  if (count < needed) return false;
  for (const other of rays) {
    let w = 0;
    while (w < shared.length && (shared[w] & ~other.planes[w]) === 0) w++;
    if (w === shared.length && other !== a && other !== b) return false;
  }
  return true;
}

/** The rays of the cone after a cut by plane `row`, above which the old ones have the given `heights`. */
function cut(rays: Ray[], heights: number[], row: number, rank: number, checkBudget: (count: number) => void): Ray[] {
  const kept = rays.filter((_, k) => heights[k] >= 0);
  for (let below = 0; below < rays.length; below++) {
    if (heights[below] >= 0) continue;
    const shared = rays[below].planes.slice();
    for (let above = 0; above < rays.length; above++) {
      if (heights[above] <= 0 || !areAdjacent(rays[above], rays[below], rays, rank - 2, shared)) continue;
      const direction = rays[below].direction.map((entry) => entry * heights[above]);
      axpy(-heights[below], rays[above].direction, direction);
      const planes = shared.slice();
      mark(planes, row);
      kept.push({ direction: normalize(direction), planes });
    }
    checkBudget(kept.length);
  }
  rays.forEach(({ planes }, k) => heights[k] === 0 && mark(planes, row));
  return kept;
}

/**
 * All the extreme rays of the cone Ax ≥ 0. For the vertices of a polytope Bx ≤ b, take the rows (b, −B) and (1, 0, …, 0),
 * and divide each ray by its first entry. Planes that pass within `rtol` of a ray are taken to contain it.
 *
 * @throws `LimitError` if `maxRays` or `timeLimit` is passed.
 * @example
 * ```js
 * import { extremeRays } from 'householder/optimize';
 * // The pyramid z ≥ |x|, z ≥ |y| has the four edges (±1, ±1, 1).
 * console.log(extremeRays([[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]).rays.toArray());
 * ```
 */
export function extremeRays(matrix: MatrixLike, options?: ExtremeRaysOptions): Cone {
  const a = toFiniteMatrix(WHERE, 'matrix', matrix);
  const { rtol = 1e-10, maxRays = 10_000, timeLimit } = checkOptions(WHERE, options, OPTIONS);
  const deadline = new Deadline(timeLimit);
  const checkBudget = (count: number): void => {
    if (count > maxRays) throw new LimitError(`${WHERE}: there are more than maxRays = ${maxRays} rays at one stage`);
    if (deadline.passed) throw new LimitError(`${WHERE}: timeLimit was reached`);
  };
  const n = a.cols;
  const units =
    n > 0
      ? findUnits(toProgram(WHERE, { objective: new Float64Array(n), matrix: a, rowLower: 0 }).program).columns
      : new Float64Array(0);
  const normals = Array.from({ length: a.rows }, (_, i) => normalize(units.map((unit, j) => unit * a.data[i * n + j])));
  const start = simplicialCone(normals, n, rtol);
  let { rays } = start;
  for (const row of start.left) {
    const heights = rays
      .map(({ direction }) => dot(normals[row], direction))
      .map((height) => (Math.abs(height) > rtol ? height : 0));
    rays = cut(rays, heights, row, start.rays.length, checkBudget);
  }
  const asRows = (vectors: Float64Array[]): Matrix => {
    const rows = new Matrix(vectors.length, n);
    vectors.forEach((vector, k) => rows.data.set(normalize(vector.map((entry, j) => entry * units[j])), k * n));
    return rows;
  };
  return {
    rays: asRows(rays.map(({ direction }) => direction)),
    lines: asRows(start.lines),
    active: rays.map(({ planes }) => Array.from(normals.keys()).filter((i) => planes[i >> 5] & (1 << i))),
    trivial: rays.length + start.lines.length === 0,
  };
}
