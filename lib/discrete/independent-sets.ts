// Maximal independent sets, by Bron and Kerbosch's search with the pivot of Tomita, Tanaka and Takahashi (2006), on the
// complement of the graph. Counters take the place of its sets, and a stack that of its recursion.
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toVector } from '../core/vector-input.js';
import { type Adjacency, type Graph, checkVertex, toAdjacency } from './graph.js';
import { checkListed } from './listed.js';

/** Options of {@link maximalIndependentSets}. */
export interface IndependentSetOptions {
  /** Consider only these vertices, such as one of the `connectedComponents`. */
  within?: VectorLike;
}

/** A level of the search. One of `choices` must join the set, and the first `tried` of them have had their turn. */
interface Branch {
  choices: number[];
  tried: number;
  /** Every vertex before this one is covered. */
  first: number;
}

const WHERE = 'maximalIndependentSets';
const OPTIONS = { within: toVector } satisfies OptionChecks<IndependentSetOptions>;

/**
 * The fewest candidates of which one is needed to cover some vertex; undefined if every vertex is covered. `covers` counts
 * the members at or next to each vertex, and the sets that hold a `barred` one have been listed already.
 */
function nextBranch(
  { vertices, starts, neighbors }: Adjacency,
  covers: Int32Array,
  barred: Uint8Array,
  from: number,
): Branch | undefined {
  const isCandidate = (v: number): boolean => covers[v] === 0 && barred[v] === 0;
  let [first, pivot, fewest] = [-1, -1, Infinity];
  for (let v = from; v < vertices && fewest > 1; v++) {
    if (covers[v] > 0) continue;
    if (first < 0) first = v;
    let count = 1 - barred[v];
    for (let k = starts[v]; k < starts[v + 1] && count < fewest; k++) if (isCandidate(neighbors[k])) count++;
    if (count < fewest) [pivot, fewest] = [v, count];
  }
  if (pivot < 0) return undefined;
  const around = new Set([pivot, ...neighbors.subarray(starts[pivot], starts[pivot + 1])]);
  return { choices: [...around].filter(isCandidate), tried: 0, first };
}

function* enumerate(graph: Adjacency, covers: Int32Array): Generator<number[], void> {
  const { starts, neighbors } = graph;
  const barred = new Uint8Array(graph.vertices);
  const cover = (v: number, change: number): void => {
    covers[v] += change;
    for (let k = starts[v]; k < starts[v + 1]; k++) covers[neighbors[k]] += change;
  };
  const stack: Branch[] = [];
  do {
    const branch = nextBranch(graph, covers, barred, stack.at(-1)?.first ?? 0);
    if (branch) stack.push(branch);
    else yield stack.map(({ choices, tried }) => choices[tried - 1]).sort((a, b) => a - b);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { choices, tried } = top;
      if (tried > 0) {
        cover(choices[tried - 1], -1);
        barred[choices[tried - 1]] = 1;
      }
      if (tried < choices.length) {
        cover(choices[top.tried++], 1);
        break;
      }
      for (const v of choices) barred[v] = 0;
      stack.pop();
    }
  } while (stack.length > 0);
}

/**
 * Yields, one at a time, each set of vertices that no edge joins and to which none can be added: the largest compatible
 * selections, if edges are conflicts. A vertex with a loop is in none. There can be 3^(n/3) sets, but memory stays small.
 *
 * @throws `ArgumentError` for an edge whose end is not a vertex.
 * @example
 * ```js
 * import { maximalIndependentSets } from 'householder/discrete';
 * console.log([...maximalIndependentSets({ from: [0, 1], to: [1, 2] })]); // [0, 2] and [1]
 * ```
 */
export function maximalIndependentSets(graph: Graph, options?: IndependentSetOptions): IterableIterator<number[]> {
  const adjacency = toAdjacency(WHERE, graph, true);
  const { vertices, starts, neighbors } = adjacency;
  const { within } = checkOptions(WHERE, options, OPTIONS);
  checkListed(WHERE, within?.length ?? vertices);
  // A vertex that may not be chosen counts as covered from the start.
  const covers = new Int32Array(vertices).fill(within ? 1 : 0);
  within?.forEach((v, k) => (covers[checkVertex(WHERE, `within[${k}]`, v, adjacency)] = 0));
  for (let v = 0; v < vertices; v++) {
    for (let k = starts[v]; k < starts[v + 1]; k++) if (neighbors[k] === v) covers[v] = 1;
  }
  return enumerate(adjacency, covers);
}
