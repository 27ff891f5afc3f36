// A mesh of triangles in the plane, as plain arrays.
import { invalid, isObject } from '../../../core/check.js';
import { ArgumentError } from '../../../core/errors.js';
import { checkStored, isStored } from '../../../core/json.js';
import { Matrix, type MatrixJson, type MatrixLike, toFiniteMatrix } from '../../../core/matrix.js';
import { type VectorLike, checkLength } from '../../../core/vector-input.js';
import { orientation } from '../../../interpolate/delaunay/predicates.js';
import { nextEdge } from '../../../interpolate/delaunay/triangulation.js';
import { toIndices } from '../../../sparse/csr/input.js';

/** What a mesh is made from: a {@link TriangleMesh}, or the arrays of any other mesh generator. */
export interface TriangleMeshLike {
  /** A row (x, y) for each node. */
  readonly nodes: MatrixLike;
  /** The three nodes of each triangle in turn, counted from 0, in either sense. */
  readonly triangles: VectorLike;
  /** An integer from 0 for each triangle, such as the number of its material. By default, 0. */
  readonly regions?: VectorLike;
}

/** The stored form of a {@link TriangleMesh}. */
export interface TriangleMeshJson {
  format: 'householder.TriangleMesh';
  version: 1;
  nodes: MatrixJson;
  triangles: number[];
  regions: number[];
}

const FORMAT = 'householder.TriangleMesh';
const LAST_REGION = 2 ** 31 - 1;

/**
 * Triangles that meet edge to edge.
 *
 * @example
 * const square = TriangleMesh.from({ nodes: [[0, 0], [1, 0], [1, 1], [0, 1]], triangles: [0, 1, 2, 0, 2, 3] });
 * square.boundaryEdges.length / 2; // 4
 */
export class TriangleMesh {
  /** A row (x, y) for each node. */
  readonly nodes: Matrix;
  /** The three nodes of each triangle in turn, anticlockwise. */
  readonly triangles: Int32Array;
  /** The region of each triangle. */
  readonly regions: Int32Array;
  /** For each corner, the triangle across the edge from it to the next corner, or −1 on the boundary. */
  readonly neighbors: Int32Array;
  /** The two nodes of each edge of the boundary in turn, with the mesh on their left. */
  readonly boundaryEdges: Int32Array;
  /** 1 for each node on the boundary, and 0 for the others. */
  readonly onBoundary: Uint8Array;

  /** @internal */
  constructor(where: string, mesh: unknown) {
    if (!isObject(mesh)) throw invalid(where, 'mesh', 'an object with nodes and triangles', mesh);
    if (isStored(mesh)) checkStored(where, mesh, FORMAT, 1);
    const nodes = toFiniteMatrix(where, 'mesh.nodes', mesh.nodes);
    if (nodes.cols !== 2 || nodes.rows < 3) throw invalid(where, 'mesh.nodes', 'three or more rows of (x, y)', nodes);
    this.nodes = new Matrix(nodes.rows, 2, nodes.data.slice());
    this.triangles = new Int32Array(toIndices(where, 'mesh.triangles', mesh.triangles, nodes.rows - 1));
    const count = this.triangles.length / 3;
    if (!Number.isInteger(count) || count === 0) {
      throw invalid(where, 'mesh.triangles', 'three nodes for each of one or more triangles', mesh.triangles);
    }
    const { regions = new Int32Array(count) } = mesh;
    this.regions = new Int32Array(toIndices(where, 'mesh.regions', regions, LAST_REGION));
    checkLength(where, 'mesh.regions', this.regions, count);
    turnAnticlockwise(where, nodes.data, this.triangles);
    this.neighbors = findNeighbors(where, nodes.rows, this.triangles);
    const edges: number[] = [];
    this.neighbors.forEach((other, edge) => {
      if (other < 0) edges.push(this.triangles[edge], this.triangles[nextEdge(edge)]);
    });
    this.boundaryEdges = Int32Array.from(edges);
    this.onBoundary = new Uint8Array(nodes.rows);
    for (const node of edges) this.onBoundary[node] = 1;
  }

  /**
   * Copies a mesh, or opens a stored one, and finds its boundary.
   *
   * @throws `ArgumentError` if a triangle is flat, two overlap along an edge, or a node belongs to none.
   */
  static from(mesh: TriangleMeshLike | TriangleMeshJson): TriangleMesh {
    return new TriangleMesh('TriangleMesh.from', mesh);
  }

  /** The form that `JSON.stringify` writes and `from` reads. */
  toJSON(): TriangleMeshJson {
    const [triangles, regions] = [Array.from(this.triangles), Array.from(this.regions)];
    return { format: FORMAT, version: 1, nodes: this.nodes.toJSON(), triangles, regions };
  }
}

function turnAnticlockwise(where: string, xy: Float64Array, triangles: Int32Array): void {
  for (let k = 0; k < triangles.length; k += 3) {
    const a = triangles[k];
    const b = triangles[k + 1];
    const c = triangles[k + 2];
    const sense = orientation(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
    if (sense === 0) throw new ArgumentError(`${where}: triangle ${k / 3} of the mesh has no area`);
    if (sense < 0) triangles.set([c, b], k + 1);
  }
}

function findNeighbors(where: string, nodes: number, triangles: Int32Array): Int32Array {
  // The edges that leave each node form a linked list.
  const head = new Int32Array(nodes).fill(-1);
  const link = new Int32Array(triangles.length);
  const find = (from: number, to: number): number => {
    let edge = head[from];
    while (edge >= 0 && triangles[nextEdge(edge)] !== to) edge = link[edge];
    return edge;
  };
  triangles.forEach((from, edge) => {
    const to = triangles[nextEdge(edge)];
    if (find(from, to) >= 0) throw new ArgumentError(`${where}: triangles overlap between nodes ${from} and ${to}`);
    link[edge] = head[from];
    head[from] = edge;
  });
  if (head.includes(-1)) throw new ArgumentError(`${where}: node ${head.indexOf(-1)} belongs to no triangle`);
  return triangles.map((from, edge) => Math.floor(find(triangles[nextEdge(edge)], from) / 3));
}

/** The mesh of a generator's triangles, without the points that none of them uses. */
export function compactMesh(
  where: string,
  xy: ArrayLike<number>,
  corners: readonly number[],
  regions?: readonly number[],
): TriangleMesh {
  const numbers = new Int32Array(xy.length / 2).fill(-1);
  for (const point of corners) numbers[point] = 0;
  const kept: number[] = [];
  numbers.forEach((number, point) => {
    if (number === 0) numbers[point] = kept.push(xy[2 * point], xy[2 * point + 1]) / 2 - 1;
  });
  const nodes = { rows: kept.length / 2, cols: 2, data: kept };
  return new TriangleMesh(where, { nodes, triangles: corners.map((point) => numbers[point]), regions });
}
