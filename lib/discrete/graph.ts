// Graphs as arguments: a list of edges becomes a list of neighbours for each vertex.
import { checkBoolean, checkInteger, checkSize, invalid } from '../core/check.js';
import { LimitError } from '../core/errors.js';
import { MAX_LENGTH, checkMemory } from '../core/memory.js';
import { type OptionChecks, checkNamed } from '../core/options.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';

/** A graph on the vertices 0, 1, 2, …, in which edge k joins `from[k]` to `to[k]`. Loops and repeated edges are allowed. */
export interface Graph {
  /** Where each edge starts. */
  from: VectorLike;
  /** Where each edge ends. */
  to: VectorLike;
  /** The length of each edge, 0 or more. Default 1. */
  weights?: VectorLike;
  /** The number of vertices. Default: one more than the highest that an edge names. */
  vertices?: number;
  /** Whether a path may follow an edge only from `from` to `to`. Default false. */
  directed?: boolean;
}

/** The edges out of vertex v are those from `starts[v]` up to `starts[v + 1]`. */
export interface Adjacency {
  vertices: number;
  starts: Int32Array;
  neighbors: Int32Array;
  lengths: Float64Array;
}

const FIELDS = {
  from: toVector,
  to: toVector,
  weights: toVector,
  vertices: checkSize,
  directed: checkBoolean,
} satisfies OptionChecks<Graph>;

/** Enough for the work arrays of any of the algorithms. */
const BYTES_PER_VERTEX = 64;

/** One more than the highest of `ends`, which must be vertices below `count`. */
function countVertices(where: string, name: string, ends: Float64Array, count: number): number {
  let highest = -1;
  for (let k = 0; k < ends.length; k++) {
    const end = ends[k];
    if (end !== (end | 0) || end < 0 || end >= count) checkInteger(where, `${name}[${k}]`, end, 0, count - 1);
    if (end > highest) highest = end;
  }
  return highest + 1;
}

/** Checks a user's graph. With `bothWays`, even a directed edge makes each end a neighbour of the other. */
export function toAdjacency(where: string, graph: unknown, bothWays = false): Adjacency {
  const { from, to, weights, directed, vertices: given } = checkNamed(where, graph, FIELDS, ['from', 'to']);
  checkLength(where, 'to', to, from.length);
  if (weights) checkLength(where, 'weights', weights, from.length);
  const named = Math.max(
    countVertices(where, 'from', from, given ?? MAX_LENGTH),
    countVertices(where, 'to', to, given ?? MAX_LENGTH),
  );
  const vertices = given ?? named;
  const isOneWay = directed && !bothWays;
  const arcs = isOneWay ? from.length : 2 * from.length;
  if (Math.max(vertices, arcs) >= MAX_LENGTH)
    throw new LimitError(`${where}: the graph is too large for 32-bit indices`);
  checkMemory(where, BYTES_PER_VERTEX * vertices + 12 * arcs);

  // A counting sort, in which each vertex's start counts down from the end of its run.
  const starts = new Int32Array(vertices + 1);
  for (let k = 0; k < from.length; k++) {
    starts[from[k] | 0]++;
    if (!isOneWay) starts[to[k] | 0]++;
  }
  for (let v = 0; v < vertices; v++) starts[v + 1] += starts[v];
  const [neighbors, lengths] = [new Int32Array(arcs), new Float64Array(arcs)];
  for (let k = from.length - 1; k >= 0; k--) {
    const length = weights ? weights[k] : 1;
    if (!(length >= 0)) throw invalid(where, `weights[${k}]`, 'a number, 0 or more', length);
    const forward = --starts[from[k] | 0];
    neighbors[forward] = to[k] | 0;
    lengths[forward] = length;
    if (isOneWay) continue;
    const backward = --starts[to[k] | 0];
    neighbors[backward] = from[k] | 0;
    lengths[backward] = length;
  }
  return { vertices, starts, neighbors, lengths };
}

export function checkVertex(where: string, name: string, value: unknown, { vertices }: Adjacency): number {
  return checkInteger(where, name, value, 0, vertices - 1);
}
