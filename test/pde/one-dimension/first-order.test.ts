import { solveFirstOrder1d } from '../../../lib/pde/index.js';
import { even, graded, largestError, orderOf } from './support.js';

const { PI, cos, exp, sin } = Math;

/** The system of NAG's D03PEF and D03PRF, with waves of speeds 3 and −1. */
const waves = (exact) => ({
  components: 2,
  equation: (x, t, u, ux, ut) => [ut[0] + ux[0] + ux[1], ut[1] + 4 * ux[0] + ux[1]],
  left: (t, u) => [u[0] - exact(0, t)[0]],
  right: (t, u, ut, out) => (out[0] = u[1] - exact(1, t)[1]),
  initial: (x) => exact(x, 0),
});
const smooth = (x, t) => [
  (exp(x + t) + exp(x - 3 * t)) / 2 + (sin(x - 3 * t) - sin(x + t)) / 4,
  exp(x - 3 * t) - exp(x + t) + (sin(x + t) + sin(x - 3 * t)) / 2,
];

test.each(['radau', 'bdf'])("reproduces NAG's D03PEF by %s", (method) => {
  const { final, stats } = solveFirstOrder1d({ ...waves(smooth), method, mesh: even(41), times: [0, 1] });
  expect([0.1, 0.5, 0.9].map(final.at)).toBeNear([1.247, -2.6229, 1.8828, -4.1998, 2.9519, -6.5218], 0, 2e-4);
  expect(stats.steps).toBeLessThan(1000);
});

test('converges at second order on a graded mesh', () => {
  const solve = (n) => solveFirstOrder1d({ ...waves(smooth), mesh: graded(n), times: [0, 1], rtol: 1e-8 });
  expect(orderOf((n) => largestError(solve(n), (x, t) => smooth(x, t)[1], 1), 20)).toBeNear(2, 0.1);
});

test("reproduces NAG's D03PRF, with remeshing", () => {
  const exact = (x, t) => {
    const [a, b] = [x - 3 * t, x + t].map((s) => sin(2 * PI * s * s));
    return [
      (exp(x + t) + exp(x - 3 * t)) / 2 + (a - b) / 4 + 2 * t * t - 2 * x * t,
      exp(x - 3 * t) - exp(x + t) + (a + b) / 2 + x * x + 5 * t * t - 2 * x * t,
    ];
  };
  const result = solveFirstOrder1d({ ...waves(exact), mesh: even(61), times: [0, 0.1], remesh: {} });
  expect(even(5).map((x) => result.at(x, 0.1)[0])).toBeNear([1.0613, 0.9851, 1.3113, 2.3092, 2.1025], 0, 2e-3);
  expect(result.stats.remeshes).toBeGreaterThan(0);
});

test("reproduces NAG's D03PKF, with an equation that has no time derivative and a coupled unknown", () => {
  const { final } = solveFirstOrder1d({
    components: 2,
    mesh: even(21),
    times: [1e-4, 3.2],
    equation: (x, t, u, ux, ut, out, [v], [vt]) => [v * v * ut[0] - x * v * vt * u[1] - ux[1], u[1] - ux[0]],
    left: (t, u, ut, out, [v]) => [u[1] + v * exp(t)],
    right: (t, u, ut, out, [v], [vt]) => [u[1] + v * vt],
    coupled: { initial: [1e-4], points: [1], equation: (t, [v], [vt], [{ u }]) => [vt - v * u[0] - u[1] - 1 - t] },
    initial: (x) => [exp(1e-4 * (1 - x)) - 1, -1e-4 * exp(1e-4 * (1 - x))],
  });
  expect([0, 0.2, 0.4, 0.6, 1].map((x) => final.at(x)[0])).toBeNear([23.522, 11.918, 5.807, 2.588, -0.004], 0, 2e-3);
  expect(final.v).toBeNear([3.197], 0, 1e-3);
});

describe.each(['radau', 'bdf'])(
  'the heat equation as a first-order pair, from a gradient that is only guessed, by %s',
  (method) => {
    test.each([
      [0, sin],
      [1, cos],
    ])('with component %i held at both ends', (i, mode) => {
      const result = solveFirstOrder1d({
        components: 2,
        method,
        mesh: even(41),
        times: [0, 0.1],
        equation: (x, t, u, ux, ut) => [ut[0] - ux[1], u[1] - ux[0]],
        left: (t, u) => [u[i]],
        right: (t, u) => [u[i]],
        initial: (x) => [mode(PI * x), 0],
      });
      expect(largestError(result, (x, t) => exp(-PI * PI * t) * mode(PI * x))).toBeLessThan(1e-3);
    });
  },
);

test('every condition may be at one end, and may hold a rate', () => {
  const result = solveFirstOrder1d({
    components: 1,
    mesh: even(41),
    times: [0, 1],
    initial: (x) => [sin(x)],
    equation: (x, t, u, ux, ut) => [ut[0] - ux[0]],
    right: (t, u, ut) => [ut[0] - cos(1 + t)],
  });
  expect(largestError(result, (x, t) => sin(x + t))).toBeLessThan(1e-4);
});

test('a wrong number of conditions is refused', () => {
  const solve = (change) => () => solveFirstOrder1d({ ...waves(smooth), mesh: even(5), times: [0, 1], ...change });
  expect(solve({ right: undefined })).toFailWith('ERR_ARGUMENT', /need 2 .* left gives 1 and right gives 0/);
  expect(solve({ left: (t, u) => u })).toFailWith('ERR_ARGUMENT', /left gives 2 and right gives 1/);
  expect(solve({ left: (t, u, ut, out) => (out[1] = 1) })).toFailWith('ERR_ARGUMENT', /but not out\[0\]/);
});
