import { solveBvp, solveLinearBvp, solveShooting } from '../../lib/ode/index.js';
import { caught, fixedEnds, linspace, oscillator, projectile } from './problems.js';

const { PI, cos, cosh, exp, log, sin, sinh, sqrt } = Math;
const UNIT = linspace(0, 1, 11);

const bratu = (lambda) => (x, y) => [y[1], -lambda * exp(y[0])];
/** Its lower solution for λ = 1, where θ = √2·cosh(θ/4). */
const THETA = 1.517164599050754;
const bratuSolution = (x) => -2 * log(cosh(((x - 0.5) * THETA) / 2) / cosh(THETA / 4));

describe.each([
  ['solveBvp', solveBvp],
  ['solveShooting', solveShooting],
])('%s', (_, solve) => {
  test.each([1e-4, 1e-10])('meets a tolerance of %d everywhere', (rtol) => {
    const { at, derivativeAt, error, y, mesh } = solve(bratu(1), fixedEnds(0, 0), [0, 0.5, 1], [0, 0], { rtol });
    const xs = linspace(0, 1, 38);
    expect(xs.map((x) => at(x)[0])).toBeNear(xs.map(bratuSolution), rtol, 0.01 * rtol);
    expect(y.column(0)).toBeNear(mesh.map(bratuSolution), rtol, 0.01 * rtol);
    expect(derivativeAt(0.3)[1]).toBeNear(-exp(bratuSolution(0.3)), 100 * rtol);
    expect(error[0]).toBeLessThan(rtol);
    expect(() => at(1.1)).toFailWith('ERR_ARGUMENT');
  });

  test('follows the Falkner-Skan equation by continuation (NAG D02RAF)', () => {
    const seen = [];
    const f = (x, y, d, p, s) => [y[1], y[2], -y[0] * y[2] - 2 * s * (1 - y[1] * y[1])];
    const options = { continuation: { firstStep: 0.2 }, rtol: 1e-5, onProgress: ({ s }) => seen.push(s) };
    const { at } = solve(
      f,
      (a, b) => [a[0], a[1], b[1] - 1],
      linspace(0, 10, 11),
      (x) => [x, 1 - exp(-x), exp(-x)],
      options,
    );
    expect([at(0), at(0.25), at(2.5), at(10)]).toBeNear(
      [0, 0, 1.6872, 0.0476, 0.3605, 1.2054, 2.0031, 0.9983, 0.0058, 9.5026, 1, 0],
      0,
      1e-4,
    );
    expect([...new Set(seen)].slice(0, 2)).toEqual([0, 0.2]);
  });

  test('takes periodic conditions', () => {
    const { at } = solve(
      (x, y) => [y[1], y[0] - 2 * cos(x)],
      (a, b) => [a[0] - b[0], a[1] - b[1]],
      linspace(0, 2 * PI, 6),
      [0, 0],
    );
    expect(at(1)).toBeNear([cos(1), -sin(1)], 1e-6);
  });

  test('finds a Mathieu eigenvalue as a parameter', () => {
    const f = (x, y, d, p) => [y[1], (10 * cos(2 * x) - p[0]) * y[0]];
    const guess = (x) => [cos(4 * x), -4 * sin(4 * x)];
    const { parameters } = solve(f, (a, b) => [a[1], b[1], a[0] - 1], linspace(0, PI, 9), guess, { parameters: [15] });
    expect(parameters).toBeNear([17.096581684366], 1e-7);
  });

  test('does not depend on the units, and copes with entries that vanish', () => {
    const tiny = solve((x, y) => [y[1], 1e18 * y[0]], fixedEnds(0, 1e-12), [0, 5e-10, 1e-9], [0, 0]);
    expect(tiny.at(3e-10)[0]).toBeNear((1e-12 * sinh(0.3)) / sinh(1), 1e-6);
    expect(
      solve(
        (x, y) => [y[1], y[0] - 1],
        fixedEnds(1, 1),
        UNIT,
        (x) => [x, 1],
      ).at(0.33),
    ).toBeNear([1, 0], 0, 1e-9);
  });

  test('says when there is no solution, or no single one', () => {
    const beyondFold = solve(bratu(4), fixedEnds(0, 0), [0, 0.5, 1], [0, 0], { onFailure: 'return' });
    expect(beyondFold).toMatchObject({
      converged: false,
      message: expect.stringMatching(/Newton|singular|integration/),
    });
    expect(() =>
      solve(
        (x, y) => [y[1], 0],
        (a, b) => [a[1], b[1]],
        UNIT,
        [0, 0],
      ),
    ).toFailWith('ERR_CONVERGENCE', /singular/);
    expect(() => solve(oscillator, () => [NaN, 0], UNIT, [0, 0])).toFailWith('ERR_CONVERGENCE', /conditions/);
    expect(() => solve(() => [NaN, 0], fixedEnds(0, 0), UNIT, [0, 0])).toFailWith(
      'ERR_CONVERGENCE',
      /not finite|fails/,
    );
  });

  test('stops on request without a throw, and at its limits with one', () => {
    const run = (options) => solve(bratu(3), fixedEnds(0, 0), UNIT, [0, 0], options);
    expect(run({ onProgress: () => false })).toMatchObject({ converged: false, iterations: 1 });
    expect(() => run({ timeLimit: 1e-6 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
    expect(() => run({ maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
  });

  test('refuses bad arguments', () => {
    const run = (mesh, guess, options) => () => solve(oscillator, fixedEnds(0, 1), mesh, guess, options);
    expect(run([0], [0, 0])).toFailWith('ERR_ARGUMENT', /at least two/);
    expect(run(UNIT, (x) => (x < 0.5 ? [0, 0] : [0]))).toFailWith('ERR_ARGUMENT', /guess\(0.5\) must have length 2/);
    expect(run(UNIT, [0, 0], { rtol: 1e-15 })).toFailWith('ERR_ARGUMENT', /rtol/);
    expect(run(UNIT, [0, 0], { parameters: [1] })).toFailWith('ERR_ARGUMENT', /length 3/);
  });
});

describe('solveBvp', () => {
  test('resolves a layer of width 1e-8 with few points', () => {
    const { at, mesh } = solveBvp((x, y) => [y[1], -1e8 * y[1]], fixedEnds(0, 1), UNIT, [0, 0]);
    for (const x of [1e-9, 1e-8, 1e-7, 0.5]) expect(at(x)[0]).toBeNear(-Math.expm1(-1e8 * x), 1e-6);
    expect(mesh.length).toBeLessThan(400);
  });

  test('solves the flow between rotating discs in mixed orders, and continues it (NAG D02TKF)', () => {
    const flow =
      (root) =>
      (x, [f, f1, , f3, g, g1]) => [f1, -root * (f * f3 + g * g1), root * (f1 * g - f * g1)];
    const bc = (a, b) => [a[0], a[1], a[4] - 1, b[0], b[1], b[4] + 1];
    const guess = (x) => [
      -x * x * (x - 0.5) * (x - 1) ** 2,
      -x * (x - 1) * (5 * x * x - 5 * x + 1),
      0,
      0,
      -8 * (x - 0.5) ** 3,
      -24 * (x - 0.5) ** 2,
    ];
    const options = { orders: [1, 3, 2], rtol: 1e-4 };
    const slow = solveBvp(flow(300), bc, UNIT, guess, options);
    const { at } = solveBvp(flow(1000), bc, slow.mesh, slow, options);
    const found = [0.05, 0.2, 0.5].map((x) => [0, 1, 4].map((j) => at(x)[j]));
    expect(found).toBeNear([0.007, 0.1805, 0.4416, 0.0172, -0.0165, 0.0595, 0, -0.0724, 0], 0, 6e-5);
  });

  test('solves the singular Thomas-Fermi equation (NAG D02TYF)', () => {
    const f = (x, y) => [Math.max(y[0], 0) ** 1.5 / sqrt(x)];
    const { at } = solveBvp(f, fixedEnds(1, 0), linspace(0, 1, 6), (x) => [1 - x, -1], { orders: [2] });
    expect([at(0.2), at(0.5), at(1)]).toBeNear([0.72721, -1.13911, 0.42754, -0.90583, 0, -0.83655], 0, 5e-5);
  });

  test('solves the Lane-Emden equation, with its term in 1/x, from given Jacobians', () => {
    const options = {
      rtol: 1e-11,
      jacobian: (x, y) => [
        [0, 1],
        [-5 * y[0] ** 4, -2 / x],
      ],
      boundaryJacobian: () => [
        [0, 1, 0, 0],
        [0, 0, 1, 0],
      ],
    };
    const f = (x, y) => [y[1], (-2 * y[1]) / x - y[0] ** 5];
    const { at } = solveBvp(f, (a, b) => [a[1], b[0] - sqrt(0.75)], [0, 1], [0.9, 0], options);
    expect([at(0)[0], at(0.4)[0]]).toBeNear([1, 1 / sqrt(1 + 0.16 / 3)], 1e-11);
  });

  test.each([0.3137, 0.501])('finds a jump in f at %d, and needs no refinement if told of it', (c) => {
    const run = (options) =>
      solveBvp(
        (x, y) => [y[1], x < c ? 0 : 2],
        (a) => [a[0], a[1]],
        linspace(0, 1, 5),
        [0, 0],
        options,
      );
    expect(run({ rtol: 1e-8 }).at(1)).toBeNear([(1 - c) ** 2, 2 * (1 - c)], 1e-8);
    expect(run({ breakpoints: [c] }).mesh).toHaveLength(6);
  });

  test('takes a matrix before y′, and absolute tolerances', () => {
    const mass = (x) => [
      [1, x],
      [0, 2],
    ];
    const { at } = solveBvp((x, y) => [y[1] - x * y[0], -2 * y[0]], fixedEnds(0, sin(1)), UNIT, [0, 0], {
      mass,
      atol: [1e-9, 1e-9],
    });
    expect(at(0.5)).toBeNear([sin(0.5), cos(0.5)], 1e-6);
  });

  test('says where the error is largest when the mesh may not grow', () => {
    const f = (x, y) => [y[1], 1e4 * y[0]];
    const { message, result } = caught(() =>
      solveBvp(f, fixedEnds(0, 1), UNIT, [0, 0], { maxPoints: 11, rtol: 1e-12 }),
    );
    expect(message).toMatch(/maxPoints \(11\)/);
    expect(result.worst.ratio).toBeGreaterThan(1);
    expect(result.mesh[result.worst.interval]).toBeGreaterThanOrEqual(0.8);
  });

  test('continuation stops at the fold of Bratu’s equation', () => {
    const f = (x, y, d, p, s) => bratu(4 * s)(x, y);
    const { message } = caught(() => solveBvp(f, fixedEnds(0, 0), UNIT, [0, 0], { continuation: true }));
    expect(4 * Number(/stalls at s = ([\d.]+)/.exec(message)[1])).toBeNear(3.513830719, 1e-4);
  });

  test('refuses orders that do not fit', () => {
    expect(() => solveBvp(oscillator, fixedEnds(0, 1), UNIT, [0, 0], { orders: [3] })).toFailWith(
      'ERR_ARGUMENT',
      /add up to 3/,
    );
  });
});

describe('solveShooting', () => {
  test('finds where a projectile changes medium (NAG D02SAF)', () => {
    const f = (x, y, d, p, s, segment) => (segment === 0 ? projectile(y) : projectile(y, p[1], p[3]));
    const bc = (a, b, out, p) => [
      a[0],
      a[1] - 0.5,
      a[2] - p[0],
      b[0],
      b[1] - 0.45,
      b[2] + 1.2,
      0.02 - p[3] - 1e-5 * p[2],
    ];
    const guess = (x) =>
      [
        [0, 0.5, 1.2],
        [3, 0.2, 0],
        [0, 0.45, -1.2],
      ][x / 2.5];
    const options = { parameters: [1.2, 0.032, 2.5, 0.02], feasible: (p) => p.every((value) => value >= 0) };
    const { at } = solveShooting(f, bc, (p) => [0, p[2], 5], guess, options);
    expect([at(0), at(2.5), at(4)]).toBeNear(
      [0, 0.5, 1.1753, 3.0958, 0.1773, 0.0245, 2.0181, 0.3047, -0.9767],
      0,
      1e-4,
    );
  });

  test('needs several nodes for an unstable equation, which may descend', () => {
    const run = (nodes, options) =>
      solveShooting((x, y) => [y[1], 2500 * y[0]], fixedEnds(1, 1), nodes, [1, 0], options);
    expect(() => run([0, 1])).toFailWith('ERR_CONVERGENCE', /nodes|Newton/);
    expect(() => run([0, 1], { maxNorm: 1e6 })).toFailWith('ERR_CONVERGENCE', /fails 2\d% of the way/);
    expect(run(UNIT.toReversed()).at(0.95)).toBeNear([exp(-2.5), 50 * exp(-2.5)], 1e-6);
  });

  test('refuses a guess that is not feasible', () => {
    const options = { parameters: [1], feasible: () => false };
    expect(() => solveShooting(oscillator, fixedEnds(0, 1), [0, 1], [0, 0], options)).toFailWith(
      'ERR_ARGUMENT',
      /feasible/,
    );
  });
});

describe('solveLinearBvp', () => {
  const ends = [
    { x: 0, coefficients: [1, 0, 0] },
    { x: 1, coefficients: [1, 0, 0], value: 1 },
  ];
  const constant = (terms, rest) =>
    solveLinearBvp({
      interval: [0, 1],
      orders: [2],
      equations: (x, a) => a.data.set(terms),
      conditions: ends,
      ...rest,
    });

  test('chooses a degree that reaches rounding level', () => {
    const { at, derivativeAt } = constant([900, 0, 1]);
    expect([at(0.3), derivativeAt(0.3), derivativeAt(0.3, 2)]).toBeNear(
      [sin(9), 30 * cos(9), -900 * sin(9)].map((v) => v / sin(30)),
      1e-11,
    );
  });

  test('solves a nonlinear system of mixed order by repeated linearisation (NAG D02TGF)', () => {
    const condition = (term, value) => ({ x: -1, coefficients: [0, 1, 2, 3, 4].map((c) => +(c === term)), value });
    let last = { at: () => [0, 3] };
    for (let iteration = 0; iteration < 5; iteration++) {
      const { at } = last;
      const equations = (x, a, rhs) => {
        const [u, v] = at(x);
        a.data.set([v * v - 1, 2, 2 * u * v + 1, 0, 0, 0, -1, 0, 0, 2]);
        rhs[0] = 2 * u * v * v;
      };
      const conditions = [condition(0, 0), condition(2, 3), condition(3, 0)];
      last = solveLinearBvp({
        interval: [-1, 1],
        orders: [1, 2],
        equations,
        conditions,
        degree: 8,
        collocationPoints: 15,
      });
    }
    expect([last.at(-0.5), last.at(0), last.at(0.75)]).toBeNear(
      [-0.3266, 2.9466, -0.3828, 2.8564, -0.4154, 2.7064],
      0,
      3e-4,
    );
    expect(last.coefficients[0].slice(0, 3)).toBeNear([-0.6344 / 2, -0.1604, 0.0828], 0, 2e-4);
  });

  test('takes a condition inside the interval, and a singular coefficient', () => {
    // Bessel's equation of order 0, whose bounded solution one value fixes. J₀(1) and J₀(2) are from mpmath.
    const conditions = [{ x: 1, coefficients: [1, 0, 0], value: 0.7651976865579666 }];
    const { at } = solveLinearBvp({
      interval: [0, 2],
      orders: [2],
      equations: (x, a) => a.data.set([1, 1 / x, 1]),
      conditions,
    });
    expect([at(0), at(2)]).toBeNear([1, 0.2238907791412357], 1e-11);
  });

  test('refuses what it cannot solve', () => {
    expect(() => constant([PI * PI, 0, 1])).toFailWith('ERR_SINGULAR', /unique/);
    expect(() => constant([1, 0, 1], { conditions: [ends[0], ends[0]] })).toFailWith('ERR_SINGULAR', /independent/);
    expect(() => constant([0, 1, 1e-7])).toFailWith('ERR_CONVERGENCE', /degree 512/);
    expect(() => constant([NaN, 0, 1])).toFailWith('ERR_ARGUMENT', /at x = /);
    expect(() => constant([1, 0, 1], { degree: 8, rtol: 1e-3 })).toFailWith('ERR_ARGUMENT', /either/);
    expect(() => constant([1, 0, 1], { degree: 1 })).toFailWith('ERR_ARGUMENT', /higher degree/);
  });
});

describe('shooting from a singular guess', () => {
  // y = p₀·x + p₀·p₁·x²/2, which does not depend on p₁ while p₀ = 0.
  const f = (x, y, out, p) => [p[0] + p[0] * p[1] * x];

  it('steps away by a truncated SVD', () => {
    const bc = (ya, yb, out, p) => [ya[0], yb[0] - 5, p[0] - 2];
    expect(solveShooting(f, bc, [0, 0.5, 1], [0], { parameters: [0, 0] }).parameters).toBeNear([2, 3], 1e-8);
  });

  it('does not take a least-squares point for a solution', () => {
    const bc = (ya, yb, out, p) => [ya[0], yb[0] - 5, p[0]];
    expect(() => solveShooting(f, bc, [0, 1], [0], { parameters: [0, 0] })).toFailWith('ERR_CONVERGENCE');
  });
});

describe.each([
  ['solveBvp', solveBvp],
  ['solveShooting', solveShooting],
])('%s', (_, solve) => {
  test.each([1e10, 1e30])('reaches a boundary value of %f from a guess of zero', (size) => {
    const { at } = solve(
      (x, y) => [y[1], y[0]],
      (ya, yb) => [ya[0], yb[0] - size],
      [0, 1],
      [0, 0],
    );
    expect(at(0.5)[0]).toBeNear((size * Math.sinh(0.5)) / Math.sinh(1), 1e-6);
  });

  test('has an error estimate that holds between the points', () => {
    const { at, error } = solve(
      (x, y) => [y[1], -1e4 * y[0]],
      (ya, yb) => [ya[0], yb[0] - 1],
      [0, 1],
      [0, 0],
    );
    for (let x = 0; x < 1; x += 0.013) expect(at(x)[0]).toBeNear(Math.sin(100 * x) / Math.sin(100), 0, error[0]);
  });
});
