import { eulerFlux, solveConservation1d } from '../../../lib/pde/index.js';
import { even, graded, largestError, orderOf, total } from './support.js';

const { PI, abs, cos, exp, sin } = Math;

const ADVECTION = {
  components: 1,
  mesh: even(51),
  times: [0, 0.5],
  left: 'periodic',
  right: 'periodic',
  numericalFlux: (x, t, left) => left,
  initial: (x) => [sin(2 * PI * x)],
};
const conserved = ([density, velocity, pressure]) => [
  density,
  density * velocity,
  pressure / 0.4 + (density * velocity ** 2) / 2,
];
const primitive = ([density, momentum, energy]) => [
  density,
  momentum / density,
  0.4 * (energy - momentum ** 2 / (2 * density)),
];
const tube = (left, right, time, more) =>
  solveConservation1d({
    components: 3,
    mesh: even(140),
    times: [0, time],
    rtol: 1e-4,
    atol: 1e-4,
    left: 'outflow',
    right: 'outflow',
    initial: (x) => conserved(x < 0.5 ? left : right),
    ...more,
  }).final;

test.each(['explicit', 'bdf', 'radau'])('periodic advection converges at second order in the mean, by %s', (method) => {
  const errorWith = (n) => {
    const { x, u } = solveConservation1d({ ...ADVECTION, method, mesh: even(n), rtol: 1e-5, atol: 1e-5 }).final;
    return x.reduce((sum, place, j) => sum + abs(u.data[j] + sin(2 * PI * place)), 0) / n;
  };
  expect(orderOf(errorWith, 50)).toBeGreaterThan(1.85);
});

test('every term together converges at second order on a graded mesh', () => {
  const exact = (x, t) => exp(x - t);
  const solve = (n) =>
    solveConservation1d({
      components: 1,
      mesh: graded(n),
      times: [0, 1],
      rtol: 1e-8,
      initial: (x) => [exp(x)],
      flux: (x, t, u) => [u[0] ** 2 / 2],
      capacity: (x, t, u) => [1 + u[0]],
      diffusion: (x, t, u, ux) => [0.1 * ux[0]],
      diffusionFactor: (x) => [1 + x],
      source: (x, t, u) => [-u[0] - 0.1 * (1 + x) * exact(x, t)],
      left: (t, u) => [u[0] - exact(0, t)],
      right: (t, u) => [u[0] - exact(1, t)],
    });
  expect(orderOf((n) => largestError(solve(n), exact), 40)).toBeNear(2, 0.1);
});

test.each(['explicit', 'bdf'])('an end may extrapolate what leaves, by %s', (method) => {
  const exact = (x, t) => exp(2 * (x - t));
  const solve = (n) =>
    solveConservation1d({
      ...ADVECTION,
      method,
      mesh: graded(n),
      neighbors: 3,
      initial: (x) => [exact(x, 0)],
      left: (t, u) => [u[0] ** 3 - exact(0, t) ** 3],
      right: (t, u, out, near) => [
        u[0] - near[0][0] - ((1 - near.x[0]) * (near[0][0] - near[1][0])) / (near.x[0] - near.x[1]),
      ],
    });
  expect(orderOf((n) => largestError(solve(n), exact), 40)).toBeGreaterThan(1.8);
});

test('a coupled unknown accumulates the outflow, and feeds the inflow', () => {
  const { final } = solveConservation1d({
    ...ADVECTION,
    mesh: even(81),
    initial: (x) => [cos(x)],
    right: 'outflow',
    left: (t, u, out, near, v) => [u[0] - v[1]],
    coupled: { initial: [0, 1], points: [0.7], equation: (t, v, vt, [{ u }]) => [vt[0] - u[0], vt[1] + sin(t)] },
  });
  expect([final.v[0], final.at(0.2)]).toBeNear([sin(0.7) - sin(0.2), cos(0.3)], 1e-3);
});

test('the built-in flux finds the shock and fan of a flux that is not convex (Buckley and Leverett)', () => {
  const { final } = solveConservation1d({
    components: 1,
    mesh: even(200),
    times: [0, 0.5],
    rtol: 1e-4,
    atol: 1e-4,
    left: 'outflow',
    right: 'outflow',
    flux: (x, t, [u]) => [(u * u) / (u * u + (1 - u) ** 2)],
    initial: (x) => [x < 0.1 ? 1 : 0],
  });
  // The shock is of height 1/√2 and speed (1 + √2)/2; in the fan, u = 0.8 moves at 0.32/0.68².
  const shock = 0.1 + (1 + Math.SQRT2) / 4;
  expect([0.1 + 0.16 / 0.68 ** 2, shock - 0.02, shock + 0.02].map(final.at)).toBeNear([0.8, 0.714, 0], 0, 0.02);
});

test.each([
  ['roe', { numericalFlux: eulerFlux('roe') }],
  ['osher', { numericalFlux: eulerFlux('osher') }],
  ['osher in its original order', { numericalFlux: eulerFlux('osher', { ordering: 'original' }) }],
  ['hll, implicitly', { numericalFlux: eulerFlux('hll'), method: 'bdf' }],
  [
    'the built-in flux',
    {
      flux: (x, t, u, out) => eulerFlux('exact')(x, t, u, u, out),
      waveSpeed: (x, t, u) => abs(u[1] / u[0]) + Math.sqrt((1.4 * primitive(u)[2]) / u[0]),
    },
  ],
  [
    'speeds from differences',
    {
      flux: (x, t, u) => {
        const [, v, p] = primitive(u);
        return [u[1], u[1] * v + p, v * (u[2] + p)];
      },
    },
  ],
])("Sod's tube has Toro's middle states and keeps its totals, with %s", (_, options) => {
  const final = tube([1, 0, 1], [0.125, 0, 0.1], 0.2, options);
  expect([0.58, 0.77].map((x) => primitive(final.at(x)))).toBeNear(
    [0.42632, 0.92745, 0.30313, 0.26557, 0.92745, 0.30313],
    0.012,
  );
  expect([0, 1, 2].map((i) => total(final, i))).toBeNear([0.5625, 0.18, 1.375], 1e-6);
});

test.each(['hll', 'exact'])("the colliding shocks of NAG's D03PWF and D03PXF, with %s", (kind) => {
  const [left, right] = [
    [5.99924, 19.5975, 460.894],
    [5.99242, -6.19633, 46.095],
  ];
  const end = (state) => (t, u) => conserved(state).map((value, i) => u[i] - value);
  const final = tube(left, right, 0.035, { numericalFlux: eulerFlux(kind), left: end(left), right: end(right) });
  expect([0.3, 0.7, 0.87].map((x) => primitive(final.at(x)))).toBeNear(
    [...left, 14.28, 8.69, 1692, 31.04, 8.69, 1692],
    0.012,
  );
});

test.each(['osher', 'hll', 'exact'])('density and pressure stay positive as a vacuum opens, with %s', (kind) => {
  const { u } = tube([1, -5, 0.4], [1, 5, 0.4], 0.05, { numericalFlux: eulerFlux(kind) });
  expect(
    u
      .toArray()
      .map(primitive)
      .every(([density, , pressure]) => density > 0 && pressure > 0),
  ).toBe(true);
  expect(u.get(70, 0)).toBeLessThan(0.01);
});

test('a state that cannot exist is reported with its place', () => {
  expect(() => tube([1, 0, 1], [1, 0, -1], 1, { numericalFlux: eulerFlux('roe') })).toFailWith(
    'ERR_CONVERGENCE',
    /positive density and pressure.* at x = 0.5/,
  );
});

test.each([
  [{ right: 'outflow' }, /both be "periodic"/],
  [{ left: 'wall' }, /left must be/],
  [{ numericalFlux: undefined }, /give numericalFlux or flux/],
  [{ flux: () => [0] }, /neither flux/],
  [{ diffusionFactor: () => [1] }, /needs diffusion/],
  [{ method: 'explicit', capacity: () => [1] }, /need the method/],
  [{ source: (x, t, u) => -u[0] }, /source must fill out/],
  [{ mesh: even(3) }, /at least 4/],
  [{ left: () => [0, 0], right: 'outflow' }, /left must give 1 residuals, but gives 2/],
])('a bad argument is named (%#)', (change, message) => {
  expect(() => solveConservation1d({ ...ADVECTION, ...change })).toFailWith('ERR_ARGUMENT', message);
});

test('conditions without a solution are reported', () => {
  const problem = { ...ADVECTION, left: (t, u) => [u[0] ** 2 + 1], right: 'outflow' };
  expect(() => solveConservation1d(problem)).toFailWith('ERR_CONVERGENCE', /conditions of left cannot be solved/);
});

test('stiff periodic diffusion needs few Jacobians, so none of their entries is missing', () => {
  const result = solveConservation1d({
    ...ADVECTION,
    mesh: even(201),
    times: [0, 0.05],
    diffusion: (x, t, u, ux) => ux,
  });
  expect(largestError(result, (x, t) => exp(-4 * PI * PI * t) * sin(2 * PI * (x - t)))).toBeLessThan(1e-4);
  expect(result.stats.jacobians).toBeLessThan(6);
});
