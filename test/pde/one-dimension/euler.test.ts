import fc from 'fast-check';
import { eulerFlux } from '../../../lib/pde/index.js';

const conserved = ([r, u, p]) => [r, r * u, p / 0.4 + (r * u * u) / 2];
const physical = ([r, u, p]) => [r * u, r * u * u + p, u * (3.5 * p + (r * u * u) / 2)];
const mirror = ([r, u, p]) => [r, -u, p];
const between = (flux, left, right) => flux(0, 0, conserved(left), conserved(right));
const within = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => k / 1000);
const state = fc.tuple(within(0.1, 5), within(-3, 3), within(0.1, 5));

describe.each([['roe'], ['hll'], ['exact'], ['osher'], ['osher', { ordering: 'original' }]])(
  '%s %j',
  (kind, options = {}) => {
    const flux = eulerFlux(kind, options);

    test('is consistent, and symmetric under reflection', () => {
      const property = fc.property(state, state, (left, right) => {
        expect(between(flux, left, left)).toBeNear(physical(left), 1e-12, 1e-12);
        const [mass, momentum, energy] = between(flux, left, right);
        expect(between(flux, mirror(right), mirror(left))).toBeNear([-mass, momentum, -energy], 1e-9, 1e-9);
      });
      fc.assert(property, { seed: 1, numRuns: 200 });
    });

    test('is upwind in supersonic flow, and holds a contact at rest', () => {
      expect(between(flux, [1, 5, 1], [0.8, 4.6, 0.7])).toBeNear(physical([1, 5, 1]), 1e-13);
      expect(between(flux, [1, 0, 2], [0.2, 0, 2])).toBeNear([0, 2, 0], 0, 1e-13);
    });

    test('refuses a negative density or pressure', () => {
      expect(() => between(flux, [-1, 0, 1], [1, 0, 1])).toFailWith('ERR_ARGUMENT', /left state/);
      expect(() => between(flux, [1, 0, 1], [1, 3, -1])).toFailWith('ERR_ARGUMENT', /right state/);
    });
  },
);

// The middle states are those of Toro's table 4.3.
test.each([
  [
    [1, 0, 1],
    [0.125, 0, 0.1],
    [0.42632, 0.92745, 0.30313],
  ],
  [
    [1, 0, 1000],
    [1, 0, 0.01],
    [0.57506, 19.5975, 460.894],
  ],
  [
    [1, 0, 0.01],
    [1, 0, 100],
    [0.57511, -6.19633, 46.095],
  ],
])('the exact flux is that of the middle state (%#)', (left, right, middle) => {
  expect(between(eulerFlux('exact'), left, right)).toBeNear(physical(middle), 3e-5);
});

test("the exact flux and Osher's agree where both waves are fans", () => {
  for (const [left, right] of [
    [
      [1, -0.3, 1],
      [0.5, 1, 0.6],
    ],
    [
      [1, 0.9, 1],
      [0.5, 3, 0.4],
    ],
    [
      [1, -5, 0.4],
      [1, 5, 0.4],
    ],
  ]) {
    expect(between(eulerFlux('osher'), left, right)).toBeNear(between(eulerFlux('exact'), left, right), 1e-12, 1e-13);
  }
});

test('gas at rest flows into a vacuum at five sixths of its speed of sound', () => {
  const sonic = [(5 / 6) ** 5, (5 / 6) * Math.sqrt(1.4), (5 / 6) ** 7];
  expect(eulerFlux('exact')(0, 0, conserved([1, 0, 1]), [0, 0, 0])).toBeNear(physical(sonic), 1e-14);
});

test('a strong impact converges, unless the iterations are capped', () => {
  const impact = (options) => between(eulerFlux('exact', options), [1, 1, 1e-10], [1, -1, 1e-10]);
  expect(impact()).toBeNear([0, 1.2, 0], 1e-9);
  expect(() => impact({ maxIterations: 2 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
});

test.each([['magic'], ['roe', { gamma: 1 }], ['roe', { ordering: 'original' }], ['hll', { rtol: 1e-3 }]])(
  'refuses %s %j',
  (kind, options = {}) => {
    expect(() => eulerFlux(kind, options)).toFailWith('ERR_ARGUMENT');
  },
);
