// Meshes of regions that are known only through an inside test. Wherever the boundary cuts an edge of an equilateral
// lattice, the nearer end of that edge moves onto the boundary, so no node moves by more than half a side.
import { checkFunction, checkPositive, invalid } from '../../../core/check.js';
import { ArgumentError, LimitError } from '../../../core/errors.js';
import { allocate } from '../../../core/memory.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import type { VectorLike } from '../../../core/vector-input.js';
import { formatPoint } from '../../conditions/fields.js';
import { checkRange } from '../../rectangle/grid.js';
import { boundsOf } from './outline.js';
import { AREA_PER_NODE } from './polygons.js';
import { type TriangleMesh, compactMesh } from './triangle-mesh.js';

/** The argument of {@link triangulateRegion}. */
export interface RegionMeshProblem {
  /** Whether a point is in the region. It is asked only within the box. */
  inside: (x: number, y: number) => boolean;
  /** The ends along x of a box that holds the region, or cuts it off. */
  x: VectorLike;
  /** The ends along y. */
  y: VectorLike;
  /** The side of the triangles. Detail below this size, such as the tip of a corner, is lost. */
  spacing: number;
}

const ARGUMENTS = {
  inside: checkFunction<RegionMeshProblem['inside']>,
  x: checkRange,
  y: checkRange,
  spacing: checkPositive,
} satisfies OptionChecks<RegionMeshProblem>;

const WHERE = 'triangulateRegion';
const MOST_POINTS = 8_000_000;
const BISECTIONS = 48;
/** A triangle with every corner on the boundary is dropped if its height is below this share of its longest side. */
const FLAT = 0.22;

type Test = RegionMeshProblem['inside'];

/** Calls `visit` with the corners of each triangle of the lattice, anticlockwise. Odd rows are shifted to the right. */
function forEachTriangle(rows: number, cols: number, visit: (a: number, b: number, c: number) => void): void {
  for (let j = 0; j + 1 < rows; j++) {
    const shift = j % 2;
    for (let p = j * cols; p + 1 < (j + 1) * cols; p++) {
      visit(p, p + 1, p + cols + shift);
      visit(p + 1 - shift, p + cols + 1, p + cols);
    }
  }
}

/** The share of the way from an inner point a to an outer point b at which the region ends. */
function findCut(holds: Test, xy: Float64Array, a: number, b: number): number {
  let share = 0;
  for (let k = 0, step = 0.5; k < BISECTIONS; k++, step /= 2) {
    const t = share + step;
    if (holds(xy[2 * a] + t * (xy[2 * b] - xy[2 * a]), xy[2 * a + 1] + t * (xy[2 * b + 1] - xy[2 * a + 1]))) share = t;
  }
  return share;
}

function meshLattice(holds: Test, lattice: Float64Array, cols: number, spacing: number): TriangleMesh {
  const count = lattice.length / 2;
  const isInside = new Uint8Array(count).map((_, p) => Number(holds(lattice[2 * p], lattice[2 * p + 1])));
  const xy = lattice.slice();
  const moves = new Float64Array(count).fill(Infinity);
  // Each edge is met once in each direction, and handled when it leads outward.
  const snap = (a: number, b: number): void => {
    if (!isInside[a] || isInside[b]) return;
    const share = findCut(holds, lattice, a, b);
    const [node, move] = share < 0.5 ? [a, share] : [b, 1 - share];
    if (move >= moves[node]) return;
    moves[node] = move;
    for (let k = 0; k < 2; k++)
      xy[2 * node + k] = lattice[2 * a + k] + share * (lattice[2 * b + k] - lattice[2 * a + k]);
  };
  forEachTriangle(count / cols, cols, (a, b, c) => {
    snap(a, b);
    snap(b, c);
    snap(c, a);
  });
  const corners: number[] = [];
  const isDeep = (p: number): boolean => isInside[p] === 1 && moves[p] === Infinity;
  const fillsEdge = (a: number, b: number, c: number): boolean => {
    if (Math.max(moves[a], moves[b], moves[c]) === Infinity) return false;
    const [px, py] = [(xy[2 * b] - xy[2 * a]) / spacing, (xy[2 * b + 1] - xy[2 * a + 1]) / spacing];
    const [qx, qy] = [(xy[2 * c] - xy[2 * a]) / spacing, (xy[2 * c + 1] - xy[2 * a + 1]) / spacing];
    const longestSquared = Math.max(px * px + py * py, qx * qx + qy * qy, (px - qx) ** 2 + (py - qy) ** 2);
    if (px * qy - py * qx <= FLAT * longestSquared) return false;
    return holds(xy[2 * a] + (spacing * (px + qx)) / 3, xy[2 * a + 1] + (spacing * (py + qy)) / 3);
  };
  forEachTriangle(count / cols, cols, (a, b, c) => {
    if (isDeep(a) || isDeep(b) || isDeep(c) || fillsEdge(a, b, c)) corners.push(a, b, c);
  });
  if (corners.length === 0) throw new ArgumentError(`${WHERE}: no triangle fits in the region; reduce spacing`);
  return compactMesh(WHERE, xy, corners);
}

/**
 * A mesh of any region, with holes or in pieces, from a test of whether a point is inside. The triangles are
 * equilateral but for those at the boundary, whose outer nodes lie on it to about 1e-14 of the spacing.
 *
 * @throws `ArgumentError` if no triangle fits; `LimitError` if the box holds more than 8,000,000 lattice points.
 * @example
 * const disc = triangulateRegion({ inside: (x, y) => x * x + y * y < 1, x: [-1, 1], y: [-1, 1], spacing: 0.1 });
 * disc.nodes.rows; // about 400
 */
export function triangulateRegion(problem: RegionMeshProblem): TriangleMesh {
  const { inside, x: xs, y: ys, spacing } = checkNamed(WHERE, problem, ARGUMENTS, ['inside', 'x', 'y', 'spacing']);
  const rise = AREA_PER_NODE * spacing;
  // The lattice overhangs the box, so that its own edge is outside the region.
  const cols = Math.ceil((xs[1] - xs[0]) / spacing) + 4;
  const rows = Math.ceil((ys[1] - ys[0]) / rise) + 4;
  if (!(rows * cols <= MOST_POINTS)) {
    throw new LimitError(
      `${WHERE}: a spacing of ${spacing} needs ${rows * cols} points, but the limit is ${MOST_POINTS}`,
    );
  }
  if (spacing < boundsOf([[xs[0], ys[0], xs[1], ys[1]]]).resolution) {
    throw invalid(WHERE, 'spacing', 'well above the rounding of the coordinates', spacing);
  }
  const holds: Test = (x, y) => {
    if (!(x >= xs[0] && x <= xs[1] && y >= ys[0] && y <= ys[1])) return false;
    const answer: unknown = inside(x, y);
    if (typeof answer !== 'boolean') throw invalid(WHERE, `inside at ${formatPoint([x, y])}`, 'true or false', answer);
    return answer;
  };
  const lattice = allocate(WHERE, 2 * rows * cols);
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < cols; i++) {
      lattice[k++] = xs[0] + (i - 1 + (j % 2) / 2) * spacing;
      lattice[k++] = ys[0] + (j - 1) * rise;
    }
  }
  return meshLattice(holds, lattice, cols, spacing);
}
