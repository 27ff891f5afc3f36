// Every solver against callbacks that throw, overwrite their arguments, or call the solver again.
import * as approx from '../lib/approx/index.js';
import * as differentiate from '../lib/differentiate/index.js';
import * as fit from '../lib/fit/index.js';
import * as fft from '../lib/fft/index.js';
import * as equations from '../lib/integral-equations/index.js';
import * as integrate from '../lib/integrate/index.js';
import * as ode from '../lib/ode/index.js';
import * as optimize from '../lib/optimize/index.js';
import * as roots from '../lib/roots/index.js';

const { cos, exp, sin } = Math;
const bowl = ([a, b]) => (a - 1) ** 2 + 3 * (b - a * a) ** 2;
const slope = ([a, b]) => [2 * (a - 1) - 12 * a * (b - a * a), 6 * (b - a * a)];
const bend = ([a, b]) => [
  [2 - 12 * b + 36 * a * a, -12 * a],
  [-12 * a, 6],
];
const swing = (t, y) => [y[1], -sin(y[0])];
const swingJacobian = (t, y) => [
  [0, 1],
  [-cos(y[0]), 0],
];
const ends = (ya, yb, out, p) => [ya[0], yb[0] - 1, ya[1] - 2 * p[0]];
const cubic = (z) => z.multiply(z).multiply(z).subtract(1);
const kernel = (x, t) => cos(x * t) / 3;
const box = [
  [0, 0],
  [1, 1],
];
const times = [0, 1, 2, 3];
const counts = [40, 17, 4, 2];
const decay = (t, p) => p[0] * exp(-p[1] * t);
const decaySlope = (t, p) => [exp(-p[1] * t), -t * decay(t, p)];
const byName =
  (model) =>
  (t, { n, rate }) =>
    model(t, [n, rate]);
const each = (names, make) => names.map((name) => [String(name), (w) => make(w, name)]);

/** For a callback whose arguments are its result: it may throw and re-enter, but they are filled afterwards. */
function filling(w, fill) {
  const meddle = w(() => undefined);
  return (...args) => {
    meddle();
    fill(...args);
  };
}

const stepperOptions = (w, method) => ({ method, rtol: 1e-4, events: [{ fn: w((t, y) => y[0] - 0.7) }] });
const constrained = (t, y, yp) => [yp[0] + y[1], y[1] - y[0] ** 2];
const STEPPERS = Object.fromEntries([
  ...each(['dop853', 'adams', 'extrapolation', 'bdf', 'radau', 'rosenbrock'], (w, method) =>
    ode.createStepper(w(swing), [0, 3], [1, 0], stepperOptions(w, method)),
  ),
  ...each(['bdf', 'radau'], (w, method) =>
    ode.createDaeStepper(w(constrained), [0, 3], [1, 0], [0, 0], stepperOptions(w, method)),
  ).map(([name, create]) => [`implicit ${name}`, create]),
]);

/** Takes a stepper through each of its moves, by way of `attempt`. */
function drive(stepper, attempt) {
  attempt(() => stepper.step());
  attempt(() => stepper.advanceTo(1));
  const { y } = stepper;
  attempt(() => stepper.reset(y));
  attempt(() => stepper.advanceTo(2));
  return [stepper.y, stepper.dydt];
}

/** Each case passes all its callbacks through `w`. They return their results, so every argument may be overwritten. */
const CASES = {
  findRoot: each(['brent', 'toms748', 'bisection'], (w, method) => roots.findRoot(w(cos), [0, 2], { method })),
  solveNonlinear: each(['hybrid', 'newton', 'broyden', 'homotopy'], (w, method) =>
    roots.solveNonlinear(w(slope), [0.8, 0.7], {
      method,
      jacobian: method === 'newton' ? w(bend) : undefined,
      onProgress: w(() => true),
    }),
  ),
  roots: Object.entries({
    findRoots: (w) => roots.findRoots(w(sin), [1, 7]),
    findRootsNear: (w) => roots.findRootsNear(w(sin), [3, 6]),
    findComplexRoots: (w) => roots.findComplexRoots(w(cubic), [0.5, 2]),
    complexZeros: (w) => roots.complexZeros(w(cubic), { center: 0, radius: 2 }),
  }),
  minimize: each(['bfgs', 'lbfgs', 'newton', 'cg', 'nelder-mead', 'powell'], (w, method) =>
    optimize.minimize(w(bowl), [0, 1], { method, rtol: 1e-5, upper: 3, onProgress: w(() => true) }),
  ),
  optimize: Object.entries({
    derivatives: (w) => optimize.minimize(w(bowl), [0, 1], { gradient: w(slope), hessian: w(bend) }),
    constraints: (w) =>
      optimize.minimize(w(bowl), [0, 1], {
        gradient: w(slope),
        constraints: [
          { fn: w(([a, b]) => a * a + b * b), upper: 1, gradient: w(([a, b]) => [2 * a, 2 * b]) },
          { fn: w(([a, b]) => a * b), upper: 0.2 },
        ],
      }),
    minimizeScalar: (w) => optimize.minimizeScalar(w(cos), [2, 5]),
    minimizeGlobal: (w) => optimize.minimizeGlobal(w(bowl), [-2, -2], [2, 2], { seed: 1, onProgress: w(() => true) }),
  }),
  fit: Object.entries({
    curveFit: (w) => fit.curveFit(w(decay), times, counts, [30, 1], { onProgress: w(() => true) }),
    gradient: (w) => fit.curveFit(w(decay), times, counts, [30, 1], { gradient: w(decaySlope) }),
    leastSquares: (w) => fit.leastSquares(w(slope), [0.8, 0.7], { size: 2, jacobian: w(bend) }),
    chiSquareFit: (w) => fit.chiSquareFit(w(byName(decay)), times, counts, { n: 30, rate: 1 }, { sigma: 1 }).values,
    binnedFit: (w) =>
      fit.binnedFit(
        w(byName(decay)),
        { edges: [...times, 4], contents: counts },
        { n: 60, rate: 1 },
        { gradient: w(byName(decaySlope)) },
      ).values,
    unbinnedFit: (w) =>
      fit.unbinnedFit(
        w((t, { rate }) => rate * exp(-rate * t)),
        [0.5, 1, 3],
        { rate: 1 },
      ).values,
    minimizeCost: (w) =>
      fit.minimizeCost(
        w(({ a, b }) => bowl([a, b])),
        { a: 0, b: 1 },
        { errorLevel: 1 },
      ).values,
  }),
  monteCarlo: each(['plain', 'quasi', 'vegas', 'partition'], (w, method) =>
    integrate.monteCarlo(w(bowl), ...box, { method, seed: 1, rtol: 0.1 }),
  ),
  cubature: each(['cubature', 'productCubature', 'fixedCubature'], (w, name) => integrate[name](w(bowl), ...box)),
  quadrature: each(['quad', 'romberg', 'simpson', 'fixedQuad'], (w, name) => integrate[name](w(exp), 0, 1)),
  integrate: Object.entries({
    weight: (w) =>
      integrate.quad(
        w((x) => 1 / (1 + x * x)),
        0,
        Infinity,
        { weight: { kind: 'cos', omega: 2 } },
      ),
    quadVector: (w) =>
      integrate.quadVector(
        w((x) => [x, exp(x)]),
        0,
        1,
        { size: 2 },
      ),
    contourIntegral: (w) => integrate.contourIntegral(w(cubic), [0, { re: 1, im: 1 }]),
    iteratedIntegral: (w) =>
      integrate.iteratedIntegral(w(bowl), [
        [0, 1],
        [0, w(([x]) => x)],
      ]),
    triangleIntegral: (w) =>
      integrate.triangleIntegral(w(bowl), [
        [0, 0],
        [1, 0],
        [0, 1],
      ]),
    gaussQuad: (w) => integrate.gaussQuad(w(exp)),
    filon: (w) => integrate.filon(w(exp), 0, 1, { kind: 'cos', omega: 9, rtol: 1e-6 }),
    quadComplex: (w) => integrate.quadComplex(w(exp), 0, 1),
    grid: (w) =>
      integrate.cubature(
        w(([a, b]) => cos(9 * a * b)),
        ...box,
        { rtol: 1e-12 },
      ),
    ballIntegral: (w) => integrate.ballIntegral(w(bowl), [0, 0], 1),
    sampleDensity: (w) => integrate.sampleDensity(w(bowl), ...box, 5, { seed: 1 }),
  }),
  approx: Object.entries({
    chebyshev: (w) => approx.chebyshev(w(exp), [0, 1]),
    minimax: (w) => approx.minimax(w(exp), [0, 1], 1, { denominatorDegree: 1, weight: w(cos) }),
    sumSeries: (w) =>
      approx.sumSeries(
        w((k) => 1 / (k * k)),
        { first: 1 },
      ),
  }),
  inverseLaplace: each(['fourier', 'laguerre'], (w, method) =>
    fft.inverseLaplace(
      w((s) => s.add(1).reciprocal()),
      2,
      { method },
    ),
  ),
  differentiate: Object.entries({
    derivative: (w) => differentiate.derivative(w(exp), 1),
    gradient: (w) => differentiate.gradient(w(bowl), [2, 1]),
    jacobian: (w) => differentiate.jacobian(w(slope), [2, 1], { size: 2 }),
    hessian: (w) => differentiate.hessian(w(bowl), [2, 1]),
    checkGradient: (w) => differentiate.checkGradient(w(bowl), w(slope), [2, 1]),
    checkHessian: (w) => differentiate.checkHessian(w(slope), w(bend), [2, 1]),
  }),
  equations: Object.entries({
    solveFredholm: (w) => equations.solveFredholm(w(kernel), w(exp), [0, 1]).values,
    solveFredholmFirstKind: (w) => equations.solveFredholmFirstKind(w(kernel), w(cos), [0, 1], { panels: 1 }).values,
    collocateFredholm: (w) =>
      equations.collocateFredholm(w(kernel), w(exp), [0, 1], { basis: w((j, x) => x ** j), size: 3 }).coefficients,
    fredholmEigenpairs: (w) => equations.fredholmEigenpairs(w(kernel), [0, 1], { count: 1 }).values,
    solveVolterra: (w) => equations.solveVolterra(w(kernel), w(exp), [0, 1]).values,
    solveNonlinearVolterra: (w) =>
      equations.solveNonlinearVolterra(
        w((x, t, u) => sin(u)),
        w(exp),
        [0, 1],
      ).values,
  }),
  solveIvp: each(['auto', 'rk23', 'rk45', 'adams', 'extrapolation', 'bdf', 'radau', 'rosenbrock'], (w, method) =>
    ode.solveIvp(w(swing), [0, 2], [1, 0], {
      method,
      rtol: 1e-4,
      times: [1, 2],
      jacobian: method === 'radau' ? w(swingJacobian) : undefined,
      events: [{ fn: w((t, y) => y[0]) }],
      onProgress: w(() => true),
    }),
  ),
  solveDae: each(['bdf', 'radau'], (w, method) => ode.solveDae(w(constrained), [0, 1], [1, 0], [0, 0], { method })),
  fixedStep: each(['rk4', 'adams', 'bdf'], (w, method) =>
    ode.fixedStep(w(swing), 0, [1, 0], 0.1, { method, steps: 8 }),
  ),
  boundary: each(['solveBvp', 'solveShooting'], (w, name) =>
    ode[name](
      w(swing),
      w(ends),
      [0, 0.5, 1],
      w((x) => [x, 1]),
      { parameters: [1], onProgress: w(() => true) },
    ),
  ),
  steppers: Object.entries(STEPPERS).map(([name, create]) => [name, (w) => drive(create(w), (call) => call())]),
  linearBoundary: [
    [
      'solveLinearBvp',
      (w) =>
        ode.solveLinearBvp({
          interval: [0, 1],
          orders: [2],
          equations: filling(w, (x, a) => a.data.set([x, 0, 1])),
          conditions: [0, 1].map((x) => ({ x, coefficients: [1, 0, 0], value: x })),
        }),
    ],
    ...each([9, { re: 9, im: 1 }], (w, guess) =>
      ode.solveEigenBvp({
        size: 2,
        mesh: [0, 1],
        guess,
        rtol: 1e-3,
        matrix: w((x, lambda) => [
          [0, -1],
          [lambda, 0],
        ]),
        boundary: filling(w, (lambda, left, right) => [left.set(0, 0, 1), right.set(1, 0, 1)]),
      }),
    ).map(([, run], k) => [`${k ? 'complex' : 'real'} solveEigenBvp`, run]),
  ],
  ode: Object.entries({
    solveSecondOrder: (w) =>
      ode.solveSecondOrder(
        w((t, y, v) => [-y[0] - v[0]]),
        [0, 1],
        [1],
        [0],
      ),
    fixedStepSecondOrder: (w) =>
      ode.fixedStepSecondOrder(
        w((t, y, v) => [-y[0] - v[0]]),
        0,
        [1],
        [0],
        0.1,
        { steps: 3 },
      ),
    sturmLiouvilleCount: (w) => ode.sturmLiouvilleCount({ q: w(exp), interval: [0, 1], upper: 50 }),
    sturmLiouvilleDensity: (w) =>
      ode.sturmLiouvilleDensity({ q: w((x) => exp(-x)), interval: [0, Infinity], lambda: 4, rtol: 1e-3 }),
    sturmLiouville: (w) => ode.sturmLiouville({ q: w(exp), interval: [0, 1], rtol: 1e-4 }),
  }),
};

function overwrite(value) {
  if (ArrayBuffer.isView(value)) value.fill(NaN);
  else if (typeof value === 'object' && value !== null) {
    Object.values(value).forEach(overwrite);
    // The named parameters of a fit.
    if ('rate' in value) value.rate = NaN;
  }
}

/** Wraps callbacks so that `after(calls, args)` runs once each result is known. */
function hooked(after) {
  let calls = 0;
  return (f) =>
    (...args) => {
      const result = f(...args);
      after(++calls, args);
      return result;
    };
}

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%s is not corrupted by its callbacks', (_name, run) => {
    let total = 0;
    const expected = run(hooked((calls) => (total = calls)));
    const moments = [2, Math.ceil(total / 2), total];
    const meddle = (calls, args) => {
      overwrite(args);
      if (moments.includes(calls)) run((f) => f);
    };
    for (const moment of moments) {
      const failure = new RangeError('from the callback');
      const sabotage = hooked((calls) => {
        if (calls === moment) throw failure;
      });
      expect(() => run(sabotage)).toThrow(failure);
    }
    expect(JSON.stringify(run(hooked(meddle)))).toBe(JSON.stringify(expected));
  });
});

test.each(Object.entries(STEPPERS))('the %s stepper goes on after its callbacks throw', (_, create) => {
  const expected = drive(
    create((f) => f),
    (call) => call(),
  );
  let [total, moment] = [0, Infinity];
  const failure = new RangeError('from the callback');
  const make = () =>
    create(
      hooked((calls) => {
        if ((total = calls) === moment) throw failure;
      }),
    );
  const first = make();
  const start = total;
  drive(first, (call) => call());
  const last = total;
  for (moment = start + 1; moment <= last; moment += 7) {
    const caught = [];
    const retry = (call) => {
      try {
        call();
      } catch (error) {
        caught.push(error);
        call();
      }
    };
    expect(drive(make(), retry)).toBeNear(expected, 0, 1e-3);
    expect(caught).toEqual([failure]);
  }
});
