// Meshes of regions that are bounded by polygons.
import { arrayOf, checkFunction, checkLimit, checkNonNegative, integerIn, invalid } from '../../../core/check.js';
import { ArgumentError, ConvergenceError, LimitError } from '../../../core/errors.js';
import type { MatrixLike } from '../../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../../core/options.js';
import { formatPoint } from '../../conditions/fields.js';
import { checkPolygon, insideTest, outlineOf, signedArea } from './outline.js';
import { Refinement } from './refinement.js';
import { type TriangleMesh, compactMesh } from './triangle-mesh.js';

/** The options of {@link triangulatePolygons}. */
export interface PolygonMeshOptions {
  /** Polygons to cut out of the region. */
  holes?: readonly MatrixLike[];
  /** The longest side of a triangle: a number, or a function of its centre. By default there is no limit. */
  spacing?: number | ((x: number, y: number) => number);
  /** The least angle in degrees, from 0 to 30; 25 by default. Triangles at corners under 60° may be thinner. */
  minAngle?: number;
  /** The most nodes, 1,000,000 by default and at most 4,000,000. */
  maxNodes?: number;
  /** Called every few thousand nodes. Returning `false` ends the run with a `ConvergenceError`. */
  onProgress?: (progress: { nodes: number }) => unknown;
}

const MOST_NODES = 4_000_000;
/** Beyond about this angle, the refinement need not end. */
const MOST_ANGLE = 30;
/** The area for each node of equilateral triangles of side 1, which no mesh of that spacing exceeds. */
export const AREA_PER_NODE = Math.sqrt(3) / 2;

const OPTIONS = {
  holes: arrayOf(checkPolygon),
  spacing: (where: string, name: string, value: unknown) =>
    typeof value === 'function'
      ? checkFunction<(x: number, y: number) => number>(where, name, value)
      : checkLimit(where, name, value),
  minAngle: checkNonNegative,
  maxNodes: integerIn(3, MOST_NODES),
  onProgress: checkFunction<(progress: { nodes: number }) => unknown>,
} satisfies OptionChecks<PolygonMeshOptions>;

/**
 * A Delaunay mesh of well-shaped triangles over the union of some polygons, each given as rows (x, y) in either sense.
 * Polygons may nest, share sides or cross: every side is followed by the mesh, and the region of a triangle is the
 * index of the last polygon that holds it.
 *
 * @throws `LimitError` if more than `maxNodes` are needed; `ArgumentError` if the region is empty, or has detail
 * below about 1e-10 of its size.
 * @example
 * const frame = triangulatePolygons([[[0, 0], [3, 0], [3, 3], [0, 3]]], {
 *   holes: [[[1, 1], [2, 1], [2, 2], [1, 2]]],
 *   spacing: 0.25,
 * });
 * frame.triangles.length / 3; // some hundreds
 */
export function triangulatePolygons(polygons: readonly MatrixLike[], options?: PolygonMeshOptions): TriangleMesh {
  const where = 'triangulatePolygons';
  const solids = arrayOf(checkPolygon)(where, 'polygons', polygons);
  const { holes = [], spacing = Infinity, ...rest } = checkOptions(where, options, OPTIONS);
  const { minAngle = 25, maxNodes = 1_000_000, onProgress } = rest;
  if (solids.length === 0) throw invalid(where, 'polygons', 'an array of one or more polygons', polygons);
  if (minAngle > MOST_ANGLE) throw invalid(where, 'minAngle', `from 0 to ${MOST_ANGLE}`, minAngle);
  const areaOf = (polygon: Float64Array): number => Math.abs(signedArea(polygon));
  const largest = solids.reduce((most, polygon) => Math.max(most, areaOf(polygon)), 0);
  const leastArea = holes.reduce((area, hole) => area - areaOf(hole), largest);
  if (typeof spacing === 'number' && leastArea > AREA_PER_NODE * spacing * spacing * maxNodes) {
    throw new LimitError(`${where}: a spacing of ${spacing} needs more than maxNodes = ${maxNodes} nodes`);
  }
  const tests = [...solids, ...holes].map(insideTest);
  const refinement = new Refinement(where, outlineOf([...solids, ...holes]), {
    regionAt(x, y) {
      const last = tests.findLastIndex((holds) => holds(x, y));
      return last < solids.length ? last : -1;
    },
    spacing(x, y) {
      const limit: unknown = typeof spacing === 'number' ? spacing : spacing(x, y);
      if (typeof limit === 'number' && limit > 0) return limit;
      throw invalid(where, `spacing at ${formatPoint([x, y])}`, 'a number above 0', limit);
    },
    minAngle: (minAngle * Math.PI) / 180,
    maxNodes,
    report(nodes) {
      if (onProgress?.({ nodes }) === false)
        throw new ConvergenceError(`${where}: onProgress stopped the run`, undefined);
    },
  });
  refinement.run();
  const { origins, xy, size } = refinement.mesh;
  const corners: number[] = [];
  const regions: number[] = [];
  for (let triangle = 0; triangle < size; triangle++) {
    const region = refinement.regionOf(triangle);
    if (region < 0) continue;
    corners.push(origins[3 * triangle], origins[3 * triangle + 1], origins[3 * triangle + 2]);
    regions.push(region);
  }
  if (regions.length === 0) throw new ArgumentError(`${where}: the polygons enclose no area outside the holes`);
  return compactMesh(where, xy, corners, regions);
}
