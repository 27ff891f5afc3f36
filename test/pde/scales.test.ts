// Problems whose units or stiffness are far from 1, with the default tolerances.
import {
  solveAdaptive2d,
  solveConservation1d,
  solveElliptic2d,
  solveLinearParabolic2d,
  solveParabolic1d,
} from '../../lib/pde/index.js';

const { PI, cos, exp, sin } = Math;
const even = (n, length = 1) => Array.from({ length: n }, (_, j) => (length * j) / (n - 1));
const held = (t, u, ux, out) => (out.gamma[0] = u[0]);
const square = { x: [0, 1], y: [0, 1] };
/** The solution of v′ = −k·v + sin ωt from rest. */
const forced = (k, omega, t) =>
  (k * sin(omega * t) - omega * cos(omega * t) + omega * exp(-k * t)) / (k * k + omega * omega);

test.each([
  [1e-9, 1, 'bdf'],
  [1e-9, 1, 'radau'],
  [1, 1e20, 'bdf'],
])('a rod of length %d and conductivity %d is solved by %s as a unit one is', (length, conductivity, method) => {
  const rod = solveParabolic1d({
    components: 1,
    mesh: even(5, length),
    degree: 8,
    times: [0, 0.1 * length * length],
    equation(x, t, u, ux, out) {
      out.capacity[0] = conductivity;
      out.flux[0] = conductivity * ux[0];
    },
    left: held,
    right: held,
    initial: (x) => [sin((PI * x) / length)],
    method,
    maxSteps: 100,
  });
  expect(rod.final.at(length / 2)[0]).toBeNear(exp(-0.1 * PI * PI), 1e-5);
});

describe.each([1e-12, 1e12])('a solution of size %d that starts from zero', (size) => {
  test('is accurate by implicit steps, and onProgress sees only the real run', () => {
    let calls = 0;
    const { final, stats } = solveParabolic1d({
      components: 1,
      mesh: [0, 1],
      degree: 12,
      times: [0, 1],
      equation(x, t, u, ux, out) {
        out.flux[0] = ux[0];
        out.source[0] = size * sin(PI * x) * sin(40 * t);
      },
      left: held,
      right: held,
      initial: () => [0],
      onProgress: () => ++calls,
    });
    expect(final.at(0.5)[0] / size).toBeNear(forced(PI * PI, 40, 1), 1e-4);
    expect(calls).toBe(stats.steps);
  });

  test('is accurate by explicit steps, in few of them', () => {
    const { final } = solveConservation1d({
      components: 1,
      mesh: even(101),
      times: [0, 0.8],
      numericalFlux: (x, t, left) => left,
      left: (t, u) => [u[0] - size * sin(3 * t) ** 2],
      right: 'outflow',
      initial: () => [0],
      maxSteps: 2000,
    });
    expect(final.at(0.5)[0] / size).toBeNear(sin(0.9) ** 2, 1e-3);
  });
});

test('the adaptive solver follows a small solution that starts from zero', () => {
  const plate = solveAdaptive2d({
    ...square,
    components: 1,
    grid: [11, 11],
    times: [0, 0.5],
    equation: ({ x, y, t, ut, uxx, uyy }) => [
      ut[0] - (uxx[0] + uyy[0]) / 10 - 1e-12 * sin(PI * x) * sin(PI * y) * sin(20 * t),
    ],
    boundary: ({ u }) => [u[0]],
    initial: () => [0],
  });
  expect(1e12 * plate.at(0.5, 0.5, 0.5)[0]).toBeNear(forced((PI * PI) / 5, 20, 0.5), 0.01);
});

test.each([
  ['diffusion', 1e8, 0],
  ['a sink', 1, -1e10],
])('alternating directions do not freeze under stiff %s', (_, end, sink) => {
  const { at } = solveLinearParabolic2d({
    ...square,
    grid: [9, 9],
    times: [0, end],
    coefficients: (x, y, t, out) => Object.assign(out, { uxx: 1, uyy: 1, u: sink }),
    boundary: (x, y, t, out) => (out.a = 1),
    initial: (x, y) => sin(PI * x) * sin(PI * y),
  });
  expect(at(0.5, 0.5, end)[0]).toBeNear(0, 0, 1e-5);
});

test.each([
  [1, 0.6],
  [1, -0.6],
  [-1, 0.6],
  [-1, -0.6],
])('multigrid takes few cycles for a dominant flow along (%d, %d)', (ux, uy) => {
  const { at, iterations } = solveElliptic2d({
    ...square,
    grid: [65, 65],
    coefficients: (x, y, out) => Object.assign(out, { uxx: 1e-6, uyy: 1e-6, ux, uy, source: ux + 2 * uy }),
    boundary: (x, y, out) => Object.assign(out, { a: 1, c: x + 2 * y }),
  });
  expect(at(0.25, 0.5)).toBeNear(1.25, 1e-10);
  expect(iterations).toBeLessThanOrEqual(3);
});
