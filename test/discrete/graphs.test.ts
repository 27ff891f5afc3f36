import fc from 'fast-check';
import { connectedComponents, maximalIndependentSets, shortestPath, shortestPaths } from '../../lib/discrete/index.js';
import { range } from '../support/range.js';

const graphs = fc.integer({ min: 1, max: 8 }).chain((vertices) =>
  fc.array(fc.tuple(fc.nat(vertices - 1), fc.nat(vertices - 1), fc.nat(9)), { maxLength: 16 }).map((edges) => {
    const [from, to, weights] = range(3, (k) => edges.map((edge) => edge[k]));
    return { vertices, from, to, weights };
  }),
);

describe('shortest paths', () => {
  test('the example of NAG H03ADF', () => {
    const from = [6, 8, 9, 2, 3, 1, 3, 4, 2, 4, 1, 6, 5, 8, 5, 6, 7, 10, 9, 1];
    const to = [8, 9, 11, 5, 4, 3, 6, 6, 3, 7, 2, 10, 6, 11, 9, 7, 9, 11, 10, 4];
    const weights = [6, 1, 2, 4, 1, 6, 4, 1, 2, 3, 5, 7, 1, 4, 9, 1, 8, 4, 2, 5];
    expect(shortestPath({ from, to, weights }, 1, 11)).toEqual({ distance: 15, path: [1, 4, 6, 8, 9, 11] });
    expect(shortestPath({ from, to, weights, directed: true }, 11, 1)).toEqual({ distance: Infinity, path: [] });
    expect(shortestPath({ from, to }, 3, 3)).toEqual({ distance: 0, path: [3] });
  });

  test("agree with Bellman and Ford's method", () => {
    const property = fc.property(graphs, fc.boolean(), (graph, directed) => {
      const expected = range(graph.vertices, (v) => (v ? Infinity : 0));
      const relax = (a, b, weight) => (expected[b] = Math.min(expected[b], expected[a] + weight));
      for (let pass = 0; pass < graph.vertices; pass++) {
        graph.weights.forEach((weight, k) => {
          relax(graph.from[k], graph.to[k], weight);
          if (!directed) relax(graph.to[k], graph.from[k], weight);
        });
      }
      expect([...shortestPaths({ ...graph, directed }, 0).distances]).toEqual(expected);
      if (!directed)
        expect(connectedComponents(graph)[0]).toEqual(range(graph.vertices).filter((v) => expected[v] < Infinity));
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  test('bad graphs', () => {
    const edge = { from: [0], to: [1] };
    expect(() => shortestPath({ ...edge, weights: [-1] }, 0, 1)).toFailWith('ERR_ARGUMENT', /weights\[0\]/);
    expect(() => shortestPath({ ...edge, vertices: 1 }, 0, 0)).toFailWith('ERR_ARGUMENT', /to\[0\]/);
    expect(() => shortestPath(edge, 0, 2)).toFailWith('ERR_ARGUMENT', /target/);
    expect(() => shortestPaths({ ...edge, vertices: 1e12 }, 0)).toFailWith('ERR_LIMIT', /too large/);
    expect(() => shortestPaths({ from: [0, 1], to: [1, 2], weights: [1e308, 1e308] }, 0)).toFailWith(
      'ERR_LIMIT',
      /overflows/,
    );
  });
});

describe('maximalIndependentSets', () => {
  test('agrees with trying every subset', () => {
    const property = fc.property(graphs, (graph) => {
      const isFree = (mask) => graph.from.every((a, k) => !((mask >> a) & (mask >> graph.to[k]) & 1));
      const isFull = (mask) => range(graph.vertices).every((v) => (mask >> v) & 1 || !isFree(mask | (1 << v)));
      const found = Array.from(maximalIndependentSets(graph), (set) => set.reduce((mask, v) => mask | (1 << v), 0));
      expect(found.sort((a, b) => a - b)).toEqual(
        range(1 << graph.vertices).filter((mask) => isFree(mask) && isFull(mask)),
      );
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  test("a cycle has Perrin's number of them", () => {
    expect([...maximalIndependentSets({ from: range(30), to: range(30, (v) => (v + 1) % 30) })]).toHaveLength(4610);
  });

  test('is lazy, and works part by part', () => {
    const triangles = { from: range(300), to: range(300, (v) => v - (v % 3) + ((v + 1) % 3)) };
    expect(maximalIndependentSets(triangles).next().value).toHaveLength(100);
    expect([...maximalIndependentSets(triangles, { within: connectedComponents(triangles)[1] })].sort()).toEqual([
      [3],
      [4],
      [5],
    ]);
  });

  test('does not recurse', () => {
    expect([...maximalIndependentSets({ vertices: 50_000, from: [], to: [] })][0]).toHaveLength(50_000);
  });
});
