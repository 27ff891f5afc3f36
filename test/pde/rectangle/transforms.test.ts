import { solveHelmholtz, solveSeparable2d } from '../../../lib/pde/index.js';

const { PI, sin, cos, exp, abs, log2 } = Math;
const [D, N] = ['dirichlet', 'neumann'];
const SIDES = [[D, D], [D, N], [N, D], [N, N], 'periodic'];

/** A plane wave, which has a whole period along each periodic axis. */
function wave(boundaries, lambda, order, points) {
  const axes = boundaries.map((boundary, k) => ({ range: [-0.5, 0.5 + k / 4], points: points(k), boundary }));
  const rates = boundaries.map((boundary, k) => (boundary === 'periodic' ? (2 * PI) / (1 + k / 4) : 2.5 - k));
  const phase = (p) => rates.reduce((sum, rate, k) => sum + rate * p[k], 0.7);
  const square = rates.reduce((sum, rate) => sum + rate * rate, 0);
  const result = solveHelmholtz({
    axes,
    lambda,
    order,
    source: (p) => (lambda - square) * sin(phase(p)),
    boundaryValue: (p, axis, side) => (boundaries[axis][side] === D ? sin(phase(p)) : rates[axis] * cos(phase(p))),
  });
  const nodes = result.coordinates.reduce(
    (list, line) => list.flatMap((p) => Array.from(line, (x) => [...p, x])),
    [[]],
  );
  return {
    result,
    exact: (p) => sin(phase(p)),
    error: nodes.reduce((most, p, i) => Math.max(most, abs(result.values[i] - sin(phase(p)))), 0),
  };
}

describe('solveHelmholtz', () => {
  const orderOf = (boundaries, order, n) => {
    const [coarse, fine] = [1, 2].map((m) => wave(boundaries, -2, order, (k) => m * (n + k) + 1).error);
    return log2(coarse / fine);
  };

  test.each([2, 4])('has order %d for every mix of sides in two dimensions', (order) => {
    for (const x of SIDES) for (const y of SIDES) expect(orderOf([x, y], order, 20)).toBeGreaterThan(order - 0.3);
  });

  test.each([2, 4])('has order %d in three dimensions', (order) => {
    for (const picks of [
      [0, 0, 0],
      [3, 3, 3],
      [1, 2, 3],
      [4, 3, 1],
      [2, 4, 0],
      [3, 1, 4],
    ]) {
      expect(
        orderOf(
          picks.map((k) => SIDES[k]),
          order,
          9,
        ),
      ).toBeGreaterThan(order - 0.4);
    }
  });

  test('solves on the least grids, and interpolates to fourth order', () => {
    for (const x of SIDES) expect(wave([x, [D, D]], -2, 2, () => 3).error).toBeLessThan(2);
    const { result, exact } = wave(
      [
        [D, N],
        [N, D],
      ],
      3,
      4,
      () => 33,
    );
    expect(result.at([0.123, 0.456])).toBeNear(exact([0.123, 0.456]), 0, 2e-6);
    expect(() => result.at([0.6, 0])).toFailWith('ERR_ARGUMENT', /x must be from -0.5 to 0.5/);
  });

  const insulated = [0, 1].map(() => ({ range: [0, 1], points: 33, boundary: [N, N] }));

  test('accepts a Neumann problem that only sampling unbalances', () => {
    const result = solveHelmholtz({
      axes: insulated,
      source: ([x]) => exp(x),
      boundaryValue: ([x], axis) => (axis === 0 ? exp(x) : 0),
    });
    // The trapezoidal rule overestimates the integral of eˣ by h²(e − 1)/12.
    expect(result.removedConstant).toBeNear((Math.E - 1) / 12 / 32 ** 2, 1e-3);
    expect(result.at([0.5, 0.25])).toBeNear(exp(0.5) - (Math.E - 1), 0, 3e-4);
  });

  test('refuses an incompatible problem, or removes and reports its constant', () => {
    const problem = { axes: insulated, source: ([x]) => 0.05 - PI * PI * cos(PI * x) };
    expect(() => solveHelmholtz(problem)).toFailWith('ERR_SINGULAR', /incompatible: 'remove'/);
    const spike = ([x, y]) => (x === 0.5 && y === 0.5 ? 1 : 0);
    expect(() => solveHelmholtz({ axes: insulated, source: spike })).toFailWith('ERR_SINGULAR');
    const result = solveHelmholtz({ ...problem, incompatible: 'remove', order: 4 });
    expect(result.removedConstant).toBeNear(0.05, 0, 1e-5);
    expect(result.at([0, 0.3])).toBeNear(1, 1e-5);
  });

  test('refuses a resonance, bad input and a grid beyond memory', () => {
    const axes = [0, 1].map(() => ({ range: [0, 4], points: 5, boundary: [D, D] }));
    expect(() => solveHelmholtz({ axes, lambda: 4 })).toFailWith('ERR_SINGULAR', /resonance/);
    expect(() => solveHelmholtz({ axes, source: () => NaN })).toFailWith('ERR_ARGUMENT', /source at \(1, 1\)/);
    expect(() => solveHelmholtz({ axes: [axes[0]] })).toFailWith('ERR_ARGUMENT', /two or three/);
    expect(() => solveHelmholtz({ axes: [axes[0], { ...axes[1], range: [1, 1] }] })).toFailWith('ERR_ARGUMENT');
    expect(() => solveHelmholtz({ axes: [axes[0], { ...axes[1], points: 4 }], order: 4 })).toFailWith('ERR_ARGUMENT');
    expect(() => solveHelmholtz({ axes: axes.map((axis) => ({ ...axis, points: 1e6 })) })).toFailWith('ERR_LIMIT');
  });

  test('is not upset by a callback that changes its point', () => {
    const source = (p) => p[0] + p[1];
    const run = (f) => solveHelmholtz({ axes: insulated, lambda: -1, source: f }).values;
    expect(run((p) => [source(p), p.fill(9)][0])).toEqual(run(source));
  });
});

describe('solveSeparable2d', () => {
  const exact = (x, y) => sin(2 * PI * x + 0.4) * exp(-y);
  const atX = (x) => ({ value: (y) => exact(x, y), derivative: (y) => 2 * PI * cos(2 * PI * x + 0.4) * exp(-y) });
  const atY = (y) => ({ value: (x) => exact(x, y), derivative: (x) => -exact(x, y) });
  const only = (side, key) => ({ [key]: side[key] });
  const across = [
    { periodic: true },
    { left: only(atX(0), 'value'), right: only(atX(1), 'derivative') },
    { left: only(atX(0), 'derivative'), right: only(atX(1), 'value') },
  ];

  test.each([
    ['elliptic', 2, { bottom: only(atY(0), 'value'), top: only(atY(1), 'derivative') }],
    ['elliptic, from a derivative', 2, { bottom: only(atY(0), 'derivative'), top: only(atY(1), 'value') }],
    ['parabolic', 0, { bottom: only(atY(0), 'value') }],
    ['parabolic, from a derivative', 0, { bottom: only(atY(0), 'derivative') }],
    ['hyperbolic', -1.5, { bottom: atY(0) }],
  ])('has order 2: %s', (_, uyy, ends) => {
    for (const sides of across) {
      const [coarse, fine] = [25, 49].map((n) => {
        const source = (x, y) => (-4 * PI * PI + uyy + 3 - 1) * exact(x, y);
        const { x, y, values } = solveSeparable2d({
          x: [0, 1],
          y: [0, 1],
          grid: [n, n],
          uyy,
          uy: -3,
          u: -1,
          source,
          ...sides,
          ...ends,
        });
        return values.reduce((most, u, p) => Math.max(most, abs(u - exact(x[Math.floor(p / n)], y[p % n]))), 0);
      });
      expect(log2(coarse / fine)).toBeNear(2, 0, 0.2);
    }
  });

  test('refuses conditions that do not suit the equation', () => {
    const flat = { derivative: () => 0 };
    const problem = { x: [0, 1], y: [0, 1], grid: [5, 5], periodic: true, bottom: flat };
    expect(() => solveSeparable2d(problem)).toFailWith('ERR_ARGUMENT', /top must have either/);
    expect(() => solveSeparable2d({ ...problem, uyy: -1 })).toFailWith('ERR_ARGUMENT', /bottom must have both/);
    expect(() => solveSeparable2d({ ...problem, uyy: 0, uy: 1 })).toFailWith('ERR_ARGUMENT', /ill-posed/);
    expect(() => solveSeparable2d({ ...problem, top: flat })).toFailWith('ERR_SINGULAR');
  });
});
