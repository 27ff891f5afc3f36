// Finds the triangle that holds a point, by a tree of bounding boxes, which suits graded meshes and holes alike.
import { boundsOf } from './outline.js';
import type { TriangleMesh } from './triangle-mesh.js';

const LEAF = 8;

/** A box of the tree: left, bottom, right and top, with its triangles or else its two halves. */
interface Box {
  readonly edges: readonly number[];
  readonly triangles: Int32Array;
  halves?: readonly Box[];
}

/** Makes the search. It gives a triangle, or −1, and fills the point's barycentric coordinates. */
export function triangleLocator(mesh: TriangleMesh): (x: number, y: number, weights: Float64Array) => number {
  const { triangles: corners } = mesh;
  const xy = mesh.nodes.data;
  const { resolution } = boundsOf([xy]);
  const boxOf = (triangles: Int32Array): Box => {
    const edges = [Infinity, Infinity, -Infinity, -Infinity];
    for (const t of triangles) {
      for (let k = 0; k < 6; k++) {
        const coordinate = xy[2 * corners[3 * t + (k >> 1)] + (k & 1)];
        edges[k & 1] = Math.min(edges[k & 1], coordinate - resolution);
        edges[2 + (k & 1)] = Math.max(edges[2 + (k & 1)], coordinate + resolution);
      }
    }
    return { edges, triangles };
  };
  // Boxes are split when first entered, so a few searches cost little.
  const halve = ({ edges, triangles }: Box): Box[] => {
    const axis = edges[2] - edges[0] > edges[3] - edges[1] ? 0 : 1;
    const keys = Float64Array.from(triangles, (t) => xy[2 * corners[3 * t] + axis]);
    const median = keys.toSorted()[keys.length >> 1];
    const parts = [-1, 0, 1].map((sign) => triangles.filter((_, k) => Math.sign(keys[k] - median) === sign));
    triangles.set(parts[0]);
    triangles.set(parts[1], parts[0].length);
    triangles.set(parts[2], parts[0].length + parts[1].length);
    return [triangles.subarray(0, keys.length >> 1), triangles.subarray(keys.length >> 1)].map(boxOf);
  };
  const holds = (t: number, x: number, y: number, weights: Float64Array): boolean => {
    for (let k = 0; k < 3; k++) {
      const a = 2 * corners[3 * t + ((k + 1) % 3)];
      const b = 2 * corners[3 * t + ((k + 2) % 3)];
      weights[k] = (xy[a] - x) * (xy[b + 1] - y) - (xy[a + 1] - y) * (xy[b] - x);
      if (weights[k] < -resolution * (Math.abs(xy[a] - xy[b]) + Math.abs(xy[a + 1] - xy[b + 1]))) return false;
    }
    const total = weights[0] + weights[1] + weights[2];
    for (let k = 0; k < 3; k++) weights[k] /= total;
    return true;
  };
  const search = (box: Box, x: number, y: number, weights: Float64Array): number => {
    const { edges, triangles } = box;
    if (x < edges[0] || y < edges[1] || x > edges[2] || y > edges[3]) return -1;
    if (triangles.length <= LEAF) return triangles.find((t) => holds(t, x, y, weights)) ?? -1;
    const halves = (box.halves ??= halve(box));
    const found = search(halves[0], x, y, weights);
    return found >= 0 ? found : search(halves[1], x, y, weights);
  };
  const root = boxOf(mesh.regions.map((_, t) => t));
  return (x, y, weights) => search(root, x, y, weights);
}
