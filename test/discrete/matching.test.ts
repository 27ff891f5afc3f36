import fc from 'fast-check';
import { permutations, solveAssignment, solveTransportation } from '../../lib/discrete/index.js';
import { range } from '../support/range.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const side = fc.integer({ min: 1, max: 5 });
const costsOf = (cost) => fc.tuple(side, side).chain(([m, n]) => exactly(exactly(cost, n), m));

describe('solveAssignment', () => {
  test('agrees with trying every pairing, with ties and forbidden pairs', () => {
    const cost = fc.oneof(
      { arbitrary: fc.integer({ min: -3, max: 6 }), weight: 4 },
      { arbitrary: fc.constant(Infinity), weight: 1 },
    );
    const property = fc.property(costsOf(cost), (costs) => {
      const [m, n] = [costs.length, costs[0].length];
      const best = Math.min(
        ...Array.from(permutations(range(Math.max(m, n))), (p) => sum(p.map((j, i) => costs[i]?.[j] ?? 0))),
      );
      if (best === Infinity) return expect(() => solveAssignment(costs)).toFailWith('ERR_ARGUMENT', /no partner/);
      const { value, columnOfRow, rowOfColumn } = solveAssignment(costs);
      expect(value).toBe(best);
      expect(columnOfRow.filter((j, i) => rowOfColumn[j] === i)).toHaveLength(Math.min(m, n));
      expect(
        solveAssignment(
          costs.map((row) => row.map((c) => -c)),
          { sense: 'maximize' },
        ).value,
      ).toBe(0 - best);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("Machol and Wien's hard case follows the rearrangement inequality", () => {
    const n = 150;
    expect([...solveAssignment(range(n, (i) => range(n, (j) => i * j))).columnOfRow]).toEqual(
      range(n, (i) => n - 1 - i),
    );
  });

  test('refuses NaN, an infinite gain and overflow', () => {
    expect(() => solveAssignment([[1, NaN]])).toFailWith('ERR_ARGUMENT', /costs\[0\]\[1\]/);
    expect(() => solveAssignment([[-Infinity]])).toFailWith('ERR_ARGUMENT', /forbid/);
    expect(() => solveAssignment([[1e308]])).toFailWith('ERR_LIMIT', /overflow/);
  });
});

/** Proves a plan optimal by duality. */
function certify(costs, supply, demand) {
  const { routes, value, duals } = solveTransportation(costs, supply, demand);
  const total = (key, k) => sum(routes.filter((route) => route[key] === k).map(({ quantity }) => quantity));
  expect(supply.map((_, i) => total('from', i))).toBeNear(supply, 1e-12);
  expect(demand.map((_, j) => total('to', j))).toBeNear(demand, 1e-12);
  expect(
    Math.min(...costs.flatMap((row, i) => row.map((c, j) => c - duals.supply[i] - duals.demand[j]))),
  ).toBeGreaterThan(-1e-13);
  expect(value).toBeNear(
    sum(supply.map((s, i) => s * duals.supply[i])) + sum(demand.map((d, j) => d * duals.demand[j])),
    1e-12,
  );
}

describe('solveTransportation', () => {
  const example = [
    [
      [8, 8, 11],
      [5, 8, 14],
      [4, 3, 10],
    ],
    [1, 5, 6],
    [4, 4, 4],
  ] as const;

  test('the example of NAG H03ABF', () => {
    const { value, routes } = solveTransportation(...example);
    expect(value).toBe(77);
    expect(routes).toContainEqual({ from: 2, to: 1, quantity: 4, unitCost: 3 });
  });

  test('degenerate integer problems have no duality gap', () => {
    const cell = fc.tuple(fc.integer({ min: -2, max: 5 }), fc.nat(2));
    const property = fc.property(costsOf(cell), (cells) => {
      const supply = cells.map((row) => sum(row.map(([, amount]) => amount)));
      const demand = cells[0].map((_, j) => sum(cells.map((row) => row[j][1])));
      certify(
        cells.map((row) => row.map(([cost]) => cost)),
        supply,
        demand,
      );
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  test('real amounts need balance only to rounding', () => {
    const shares = (n) => Array.from(sampleVector(n), (x) => x + 1.5).map((x, _, all) => x / sum(all));
    certify(sampleMatrix(40, 70).toArray(), shares(40), shares(70));
  });

  test('failures', () => {
    expect(() => solveTransportation([[1]], [1e15], [1e15 + 1])).toFailWith('ERR_ARGUMENT', /must be equal/);
    expect(() => solveTransportation([[1]], [-1], [-1])).toFailWith('ERR_ARGUMENT', /supply\[0\]/);
    expect(() => solveTransportation([[1, Infinity]], [2], [1, 1])).toFailWith('ERR_ARGUMENT', /closed routes/);
    expect(() => solveTransportation(...example, { maxIterations: 2 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
    expect(solveTransportation(...example, { maxIterations: 2, onFailure: 'return' })).toMatchObject({
      converged: false,
      iterations: 2,
    });
  });
});
