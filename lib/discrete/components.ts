// Connected components, by breadth-first search.
import { type Graph, toAdjacency } from './graph.js';
import { checkListed } from './listed.js';

/**
 * The vertices of each connected part of a graph, ascending, with the parts in order of their lowest vertex. Directions
 * and weights play no part.
 *
 * @throws `ArgumentError` for an edge whose end is not a vertex.
 * @example
 * ```js
 * import { connectedComponents } from 'householder/discrete';
 * console.log(connectedComponents({ vertices: 4, from: [0], to: [2] })); // [0, 2], [1] and [3]
 * ```
 */
export function connectedComponents(graph: Graph): number[][] {
  const { vertices, starts, neighbors } = toAdjacency('connectedComponents', graph, true);
  checkListed('connectedComponents', vertices);
  const isSeen = new Uint8Array(vertices);
  const components: number[][] = [];
  for (let root = 0; root < vertices; root++) {
    if (isSeen[root]) continue;
    isSeen[root] = 1;
    const members = [root];
    for (const vertex of members) {
      for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
        if (!isSeen[neighbors[k]]) members.push(neighbors[k]);
        isSeen[neighbors[k]] = 1;
      }
    }
    components.push(members.sort((a, b) => a - b));
  }
  return components;
}
