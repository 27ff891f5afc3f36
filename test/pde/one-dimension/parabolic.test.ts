import { solveEvolution1d, solveParabolic1d } from '../../../lib/pde/index.js';
import { HEAT, even, graded, held, largestError, orderOf } from './support.js';

const { PI, cos, exp, sin } = Math;

describe.each([
  ['slab', 0],
  ['cylinder', 1],
  ['sphere', 2],
])('a manufactured solution in a %s, with a Robin end', (geometry, m) => {
  // u = e⁻ᵗ cos 2x, with the flux (1 + u²)·ux.
  const exact = (x, t) => exp(-t) * cos(2 * x);
  const slope = (x, t) => -2 * exp(-t) * sin(2 * x);
  const errorWith = (n, degree) =>
    largestError(
      solveParabolic1d({
        components: 1,
        geometry,
        degree,
        mesh: graded(n),
        times: [0, 0.5],
        rtol: 1e-10,
        equation(x, t, u, ux, out) {
          const [w, wx] = [exact(x, t), slope(x, t)];
          out.capacity[0] = 2 + x * x;
          out.flux[0] = (1 + u[0] ** 2) * ux[0];
          out.source[0] = -(2 + x * x) * w - 2 * w * wx * wx - (1 + w * w) * ((m * wx) / x - 4 * w);
        },
        left: m === 0 ? (t, u, ux, out) => (out.beta[0] = 1) : undefined,
        right(t, u, ux, out) {
          out.beta[0] = 2;
          out.gamma[0] = 2 * (1 + exact(1, t) ** 2) * slope(1, t) - 3 * (u[0] - exact(1, t));
        },
        initial: (x) => [exact(x, 0)],
      }),
      exact,
    );

  test.each([
    [undefined, 20, 1.9],
    [1, 20, 1.8],
    [3, 6, 3.5],
  ])('degree %s converges at its order', (degree, n, order) => {
    expect(orderOf((points) => errorWith(points, degree), n)).toBeGreaterThan(order);
  });

  test('one element of high degree reaches the error of the time steps', () => {
    expect(errorWith(2, 22)).toBeLessThan(1e-8);
  });
});

test.each([undefined, 1, 4])('a conductivity may jump at a mesh point (degree %s)', (degree) => {
  const { final } = solveParabolic1d({
    ...HEAT,
    degree,
    mesh: even(11).map((_, j) => j * 0.1),
    times: [0, 50],
    right: held(() => 1),
    equation: (x, t, u, ux, out) => (out.flux[0] = (x < 0.3 ? 3 : 7) * ux[0]),
  });
  expect([0.15, 0.29, 0.31, 0.65].map(final.at)).toBeNear([0.25, 0.29 / 0.6, 0.5 + 0.01 / 1.4, 0.75], 1e-6);
  expect([0.29, 0.31].map(final.derivativeAt)).toBeNear([1 / 0.6, 1 / 1.4], 1e-6);
});

test('a component without flux, at degree 1, is an equation at each point', () => {
  const result = solveParabolic1d({
    ...HEAT,
    components: 2,
    degree: 1,
    mesh: even(41),
    equation(x, t, u, ux, out) {
      out.flux[0] = ux[0];
      out.capacity[3] = 0;
      out.source[1] = u[1] - u[0] ** 2;
    },
    left: (t, u, ux, out) => ((out.gamma[0] = u[0]), (out.beta[1] = 1)),
    right: (t, u, ux, out) => ((out.gamma[0] = u[0]), (out.beta[1] = 1)),
    initial: (x) => [sin(PI * x), 0],
  });
  expect(result.at(0.5, 0)).toBeNear([1, 1], 1e-6);
  expect(result.at(0.5, 0.1)).toBeNear([exp(-0.1 * PI * PI), exp(-0.2 * PI * PI)], 2e-3);
});

test.each(['bdf', 'radau'])("the fourth-order equation of NAG's D03PDF, by %s", (method) => {
  const end = (value) => (t, u, ux, out) => ((out.beta[0] = 1), (out.gamma[1] = u[0] - value));
  const result = solveParabolic1d({
    components: 2,
    degree: 3,
    method,
    mesh: even(10, -1, 1),
    times: [0, 1e-4, 0.1, 1],
    left: end(1),
    right: end(-1),
    equation(x, t, u, ux, out) {
      out.capacity[0] = 0;
      out.flux.set(ux);
      out.source.set([-u[1], u[1] * ux[0] - u[0] * ux[1]]);
    },
    initial: (x) => [-sin((PI * x) / 2), ((PI * PI) / 4) * sin((PI * x) / 2)],
  });
  const row = (t) => [0.2, 0.6, 1].map((x) => result.at(x, t));
  expect(row(1e-4)).toBeNear([-0.309, 0.7623, -0.809, 1.9957, -1, 2.485], 0, 3e-4);
  expect(row(0.1)).toBeNear([-0.2985, 0.6338, -0.7951, 1.8339, -1, 2.9022], 0, 3e-4);
  expect(row(1)).toBeNear([-0.2972, 0.612, -0.7939, 1.8247, -1, 2.9233], 0, 3e-4);
});

describe("the coupled problem of NAG's D03PHF", () => {
  const exact = (x, t) => exp(t * (1 - x)) - 1;
  const solve = (n, degree) =>
    solveParabolic1d({
      components: 1,
      degree,
      mesh: even(n),
      times: [1e-4, 3.2],
      initial: (x) => [exact(x, 1e-4)],
      equation(x, t, u, ux, out, v, vt) {
        out.capacity[0] = v[0] ** 2;
        out.flux[0] = ux[0];
        out.source[0] = x * v[0] * vt[0] * ux[0];
      },
      left: (t, u, ux, out, v) => ((out.beta[0] = 1), (out.gamma[0] = -v[0] * exp(t))),
      right: (t, u, ux, out, v, vt) => ((out.beta[0] = 1), (out.gamma[0] = -v[0] * vt[0])),
      coupled: {
        initial: [1e-4],
        points: [1],
        equation: (t, v, vt, [end]) => [vt[0] - v[0] * end.u[0] - end.flux[0] - 1 - t],
      },
    });

  test('converges at second order by differences', () => {
    expect(orderOf((n) => largestError(solve(n), exact), 20)).toBeNear(2, 0.05);
  });

  test('is accurate by collocation', () => {
    const result = solve(5, 6);
    expect(largestError(result, exact)).toBeLessThan(1e-4);
    expect(result.final.v).toBeNear([3.2], 1e-6);
  });
});

test('coupled algebraic unknowns see u, its derivatives and its flux between mesh points', () => {
  const { final } = solveParabolic1d({
    ...HEAT,
    mesh: even(4),
    degree: 10,
    rtol: 1e-8,
    coupled: {
      initial: [0, 0, 0, 0, 0],
      points: [0.41],
      equation: (t, v, vt, [{ u, ux, ut, uxt, flux }]) => [u, ux, ut, uxt, flux].map(([value], k) => v[k] - value),
    },
  });
  const [u, ux] = [exp(-0.1 * PI * PI) * sin(0.41 * PI), exp(-0.1 * PI * PI) * PI * cos(0.41 * PI)];
  expect(final.v).toBeNear([u, ux, -PI * PI * u, -PI * PI * ux, ux], 1e-5);
});

test('solveEvolution1d converges at second order on an equation that is nonlinear in uxx', () => {
  const exact = (x, t) => exp(x - t);
  const errorWith = (n) =>
    largestError(
      solveEvolution1d({
        components: 1,
        mesh: graded(n),
        times: [0, 1],
        rtol: 1e-9,
        initial: (x) => [exp(x)],
        equation: (x, t, u, ux, uxx) => [uxx[0] ** 3 - exact(x, t) ** 3 - ux[0]],
        left: (t, u) => [u[0] - exact(0, t)],
        right: (t, u, ux, out) => (out[0] = ux[0] - exact(1, t)),
      }),
      exact,
    );
  expect(orderOf(errorWith, 20)).toBeNear(2, 0.1);
});

test.each([
  [{ mesh: [0, 0.5, 0.4, 1] }, /mesh\[2\]/],
  [{ mesh: [0, 1] }, /at least 3/],
  [{ mesh: [1, 1 + 4e-16, 2], degree: 9 }, /too fine near x = 1/],
  [{ geometry: 'sphere', mesh: [-1, 0, 1] }, /mesh\[0\]/],
  [{ left: undefined }, /left must be a function/],
  [{ components: 2, initial: () => [0, 0] }, /left gives no condition for component 1/],
  [{ initial: (x) => [1 / (x - 0.5)] }, /initial at x = 0.5/],
  [{ initial: (x) => 1 + x }, /returned a number/],
  [{ equation: (x, t, u, ux) => ({ flux: ux }) }, /fill out.flux/],
  [{ atol: [1, 1] }, /atol must have length 1/],
  [{ coupled: { initial: [0], points: [2], equation: () => [0] } }, /coupled.points\[0\]/],
  [{ coupled: { initial: [0, 0], equation: (t, v, vt, points, out) => (out[0] = v[0]) } }, /2 residuals, but gives 1/],
])('a bad argument is named (%#)', (change, message) => {
  expect(() => solveParabolic1d({ ...HEAT, ...change })).toFailWith('ERR_ARGUMENT', message);
});
