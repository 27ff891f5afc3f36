// Shortest paths by Dijkstra's method (Numer. Math. 1, 1959).
import { LimitError } from '../core/errors.js';
import { Frontier } from './frontier.js';
import { type Adjacency, type Graph, checkVertex, toAdjacency } from './graph.js';

/** What {@link shortestPath} returns. */
export interface Path {
  /** The sum of the weights along the path; Infinity if there is no path. */
  distance: number;
  /** The vertices from the source to the target, both included; empty if there is no path. */
  path: number[];
}

/** What {@link shortestPaths} returns. */
export interface PathTree {
  /** The distance to each vertex; Infinity for one that cannot be reached. */
  distances: Float64Array;
  /** The vertex before each on its shortest path; −1 for the source, and for one that cannot be reached. */
  predecessors: Int32Array;
}

/** Settles vertices in order of distance, until `target` or the last. */
function search(
  where: string,
  { vertices, starts, neighbors, lengths }: Adjacency,
  source: number,
  target: number,
): PathTree {
  const distances = new Float64Array(vertices).fill(Infinity);
  const predecessors = new Int32Array(vertices).fill(-1);
  const frontier = new Frontier(distances);
  distances[source] = 0;
  frontier.lower(source);
  while (frontier.size > 0) {
    const vertex = frontier.pop();
    if (vertex === target) break;
    const here = distances[vertex];
    for (let k = starts[vertex], end = starts[vertex + 1]; k < end; k++) {
      const next = neighbors[k];
      const distance = here + lengths[k];
      if (distance < distances[next]) {
        distances[next] = distance;
        predecessors[next] = vertex;
        frontier.lower(next);
      } else if (distance === Infinity && distances[next] === Infinity && lengths[k] < Infinity) {
        throw new LimitError(`${where}: the distance to vertex ${next} overflows`);
      }
    }
  }
  return { distances, predecessors };
}

/**
 * A shortest path from `source` to `target`, in O(e log e) time for e edges. The distance is exact but for the rounding
 * of its sum.
 *
 * @throws `ArgumentError` for a negative weight, or a vertex that is not in the graph.
 * @example
 * ```js
 * import { shortestPath } from 'householder/discrete';
 * console.log(shortestPath({ from: [0, 1, 0], to: [1, 2, 2], weights: [1, 2, 5] }, 0, 2)); // 3, by 0, 1, 2
 * ```
 */
export function shortestPath(graph: Graph, source: number, target: number): Path {
  const where = 'shortestPath';
  const adjacency = toAdjacency(where, graph);
  checkVertex(where, 'source', source, adjacency);
  const { distances, predecessors } = search(where, adjacency, source, checkVertex(where, 'target', target, adjacency));
  const path: number[] = [];
  if (distances[target] < Infinity)
    for (let vertex = target; vertex >= 0; vertex = predecessors[vertex]) path.push(vertex);
  return { distance: distances[target], path: path.reverse() };
}

/**
 * The shortest paths from `source` to every vertex, as {@link shortestPath} finds one.
 *
 * @throws `ArgumentError` for a negative weight, or a vertex that is not in the graph.
 * @example
 * ```js
 * import { shortestPaths } from 'householder/discrete';
 * console.log(shortestPaths({ from: [0, 1], to: [1, 2], directed: true }, 1).distances); // Infinity, 0, 1
 * ```
 */
export function shortestPaths(graph: Graph, source: number): PathTree {
  const where = 'shortestPaths';
  const adjacency = toAdjacency(where, graph);
  return search(where, adjacency, checkVertex(where, 'source', source, adjacency), -1);
}
