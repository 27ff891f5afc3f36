import fc from 'fast-check';
import { contourIntegral, quad, quadComplex, quadVector, radicalIntegral } from '../../lib/integrate/index.js';

const { abs, atan, cos, exp, log, sin, sqrt, E, PI } = Math;
const cusp = (c, p) => (c ** (p + 1) + (1 - c) ** (p + 1)) / (p + 1);
const wave = (kind, omega) => ({ weight: { kind, omega } });
const cauchy = (pole) => ({ weight: { kind: 'cauchy', pole } });
const algebraic = (fields) => ({ weight: { kind: 'algebraic', ...fields } });

function expectHonest({ value, error, converged }, exact, rtol = 1e-10) {
  expect(converged).toBe(true);
  expect(value).toBeNear(exact, 1e-15, error);
  expect(error).toBeLessThanOrEqual(1.01 * rtol * abs(exact));
}

describe('quad', () => {
  test.each(
    [
      ['a smooth function', exp, 0, 1, E - 1],
      ['reversed limits', exp, 1, 0, 1 - E],
      ['a strong end singularity', (x) => x ** -0.99, 0, 1, 1 / (1 - 0.99)],
      ['singularities at both ends', (x) => 1 / sqrt(1 - x * x), -1, 1, PI],
      ['a singularity just outside', (x) => 1 / sqrt(x + 1e-14), 0, 1, 2 * sqrt(1 + 1e-14) - 2e-7],
      ['an interior singularity', (x) => abs(x - 0.7) ** -0.6, 0, 1, cusp(0.7, -0.6)],
      ['an infinite value at a node', (x) => abs(x) ** -0.5, -1, 1, 4],
      ['twenty singularities', (x) => abs(sin(x)) ** -0.5, 0, 20 * PI, 104.88230217168479],
      ['0/0 at a node', (x) => sin(x) / x, -1, 1, 1.892166140734366],
      ['cancellation at an end', (x) => (1 - cos(x)) / (x * x), 0, 1, 0.4863853762353227],
      ['a jump next to a bisection point', (x) => (x < 0.5001 ? 1 : 2), 0, 1, 1.4999],
      ['a jump next to an end', (x) => (x < 0.0005 ? 1 : 2), 0, 1, 1.9995],
      ['logarithmic convergence', (x) => 1 / (x * log(x) ** 6), 0, 0.5, log(2) ** -5 / 5],
      ['a peak in a wide range', (x) => exp(-x * x), -1e4, 1e9, sqrt(PI)],
      ['a distant peak', (x) => exp(-((x - 900) ** 2)), -Infinity, Infinity, sqrt(PI)],
      ['a tiny scale', (x) => exp(-1e40 * x), 0, Infinity, 1e-40],
      ['a tiny scale on both sides', (x) => 1 / (1 + (1e38 * x) ** 2), -Infinity, Infinity, 1e-38 * PI],
      ['a huge scale', (x) => 1 / (1 + (x / 1e30) ** 2), -Infinity, Infinity, 1e30 * PI],
      ['slow decay', (x) => x ** -1.0625, 1, Infinity, 16],
      ['∞/∞ in a tail', (x) => exp(x) / (1 + exp(x)) ** 2, -Infinity, Infinity, 1],
      ['an oscillation with a singularity', (x) => cos(400 * x) / sqrt(x), 0, 1, 0.060540059950431264],
      ['break points', Math.floor, 0, 4, 6, { points: [3, 1, 2, 2, 4] }],
      ['a narrow peak, with panels', (x) => 1 + exp(-1e6 * (x - 0.61) ** 2), 0, 1, 1 + sqrt(PI) / 1e3, { panels: 30 }],
      ['a high frequency', exp, 0, 1, -9.513794306737296e-7, wave('cos', 1e6)],
      ['no frequency', exp, 0, 1, E - 1, wave('cos', 0)],
      ["Dirichlet's integral", (x) => 1 / x, 0, Infinity, PI / 2, wave('sin', 3)],
      ['a wave on the left', exp, -Infinity, 0, -0.4, wave('sin', 2)],
      [
        'a wave on the whole line',
        (x) => exp(-((x - 30) ** 2)),
        -Infinity,
        Infinity,
        (sqrt(PI) * cos(60)) / E,
        wave('cos', 2),
      ],
      ['a pole on the whole line', (x) => 1 / (1 + x * x), -Infinity, Infinity, -0.4 * PI, cauchy(2)],
      ['a pole outside', (x) => x, 0, 1, 1 - 2 * log(2), cauchy(2)],
      [
        'a nearly divergent weight',
        (x) => 1 + x,
        0,
        1,
        2 ** 20 + 1 / (1 + 2 ** -20),
        algebraic({ alpha: 2 ** -20 - 1 }),
      ],
      ['a weight with reversed limits', (x) => x, 1, 0, -4 / 3, algebraic({ alpha: -0.5 })],
      ['a logarithm at b', (x) => 1 - x, 0, 1, -4 / 9, algebraic({ beta: -0.5, log: 'b' })],
      ['logarithms at both ends', () => 1, 0, 1, 2 - PI ** 2 / 6, algebraic({ log: 'both' })],
      ...[15, 31, 41, 51, 61].map((rule) => [
        `the rule of ${rule}`,
        (x) => log(x) * cos(x),
        0,
        1,
        -0.946083070367183,
        { rule },
      ]),
    ].map(([name, ...row]) => [name, row]),
  )('integrates %s, never at a limit', (_, [f, a, b, exact, options]) => {
    let calls = 0;
    const result = quad((x) => (calls++, x === a || x === b ? undefined : f(x)), a, b, options);
    expectHonest(result, exact);
    expect(result.evaluations).toBe(calls);
  });

  const between = (lower, upper) =>
    fc.integer({ min: 1, max: 999_982 }).map((k) => lower + ((upper - lower) * k) / 999_983);
  test.each([
    ['cusps and poles', (c, s) => [(x) => abs(x - c) ** (3 * s - 0.9), cusp(c, 3 * s - 0.9)]],
    ['jumps', (c, s) => [(x) => exp(x) + (x > c ? 1e-9 ** s : 0), E - 1 + (1 - c) * 1e-9 ** s]],
    [
      'peaks',
      (c, s) => [(x) => 1e-6 ** s / ((x - c) ** 2 + 1e-12 ** s), atan((1 - c) / 1e-6 ** s) + atan(c / 1e-6 ** s)],
    ],
    [
      'near singularities',
      (c, s) => [(x) => (x + 1e-20 ** s) ** -c, ((1 + 1e-20 ** s) ** (1 - c) - 1e-20 ** (s * (1 - c))) / (1 - c)],
    ],
  ])('never understates its error on %s', (_, problem) => {
    const property = fc.property(
      between(0.001, 0.99),
      between(0, 1),
      fc.constantFrom(1e-3, 1e-7, 1e-11),
      (c, s, rtol) => {
        const [f, exact] = problem(c, s);
        const { value, error } = quad(f, 0, 1, { rtol, onFailure: 'return' });
        expect(value).toBeNear(exact, 2e-14, error);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  test.each(
    [
      [(x) => 1 / x, 0, 1, /diverges at x = 0,/],
      [(x) => 1 + 1e-12 / x ** 2, 0, 1, /diverges at x = 0,/, { rtol: 1e-9 }],
      [(x) => 1 / (x - 0.3), 0, 1, /diverges at x = 0.3,/],
      [(x) => x / (1 + x * x), 0, Infinity, /diverges at x = Infinity/],
      [() => 1, 0, Infinity, /diverges at x = Infinity/, wave('cos', 1)],
      [(x) => (x > 0.5 ? 1 : 0), 0, 1, /diverges at x = 0.5/, cauchy(0.5)],
      [sqrt, -1, 1, /NaN or infinite.* x = -0.99/],
      [(x) => sin(x) + 1e-9, 0, 2 * PI, /rounding.*atol/],
      [(x) => Math.fround(sin(x)), 0, 1, /noisy/],
      [(x) => (1 - x * x) ** -0.97, 0, 1, /singularity at x = 1/, { rtol: 1e-12 }],
      [(x) => sin(1 / x), 0, 1, /maxEvaluations/, { maxEvaluations: 500 }],
      [(x) => sin(1 / x), 0, 1, /timeLimit/, { timeLimit: 1e-9 }],
    ].map((row) => [String(row[3]), row]),
  )('reports %s', (_, [f, a, b, message, options]) => {
    expect(() => quad(f, a, b, options)).toFailWith('ERR_CONVERGENCE', message);
    expect(quad(f, a, b, { ...options, onFailure: 'return' }).converged).toBe(false);
  });

  test('accepts zero at rounding level', () => {
    expect(quad(sin, 0, 2 * PI).value).toBeNear(0, 0, 1e-14);
    expect(quad(() => 0, -Infinity, Infinity)).toMatchObject({ value: 0, error: 0 });
    expect(quad(exp, 1, 1)).toMatchObject({ value: 0, evaluations: 0 });
    expect(quad(exp, 0, 1, wave('sin', 0)).value).toBe(0);
  });

  test('keeps inside a range a few doubles wide', () => {
    const b = 1 + 2 ** -50;
    expect(quad((x) => (x > 1 && x < b ? 1 : NaN), 1, b).value).toBeNear(2 ** -50, 1e-14);
  });

  test('is frugal', () => {
    // One rule of 21 nodes, and two scouts at each end.
    expect(quad(exp, 0, 1).evaluations).toBe(25);
    expect(quad((x) => cos(40 * x) / (1 + x * x), 0, 5).evaluations).toBeLessThan(500);
    expect(quad((x) => 1 / sqrt(x), 0, 1).evaluations).toBeLessThan(350);
  });

  test('returns a mesh that a similar integral can start from', () => {
    const peak = (x) => 1 / (1e-6 + (x - 0.3) ** 2);
    const first = quad(peak, 0, 1, { mesh: true });
    const second = quad((x) => 2 * peak(x), 0, 1, { points: first.mesh });
    expect(second.value).toBeNear(2000 * (atan(700) + atan(300)), 1e-10);
    expect(second.evaluations).toBeLessThan(first.evaluations);
  });

  test('is re-entrant', () =>
    expectHonest(
      quad((x) => quad((y) => exp(x * y), 0, 1).value, 0, 1),
      1.3179021514544038,
    ));

  test.each([
    [[exp, 0, NaN], /b must be a number/],
    [[() => '1', 0, 1], /result of f/],
    [[exp, 0, 1, { points: [2] }], /points/],
    [[exp, 0, 1, cauchy(0)], /pole/],
    [[exp, 0, 1, algebraic({ alpha: -1 })], /above -1/],
    [[exp, 0, Infinity, algebraic({})], /finite limits/],
    [[exp, 0, 1, { weight: 'cos' }], /weight/],
  ])('refuses bad arguments %#', (args, message) => expect(() => quad(...args)).toFailWith('ERR_ARGUMENT', message));
});

describe('vector and complex integrands', () => {
  test('components share their evaluations', () => {
    const powers = (x, out) => out.forEach((_, k) => (out[k] = x ** (k - 0.5)));
    const { value, error, evaluations } = quadVector(powers, 0, 1, { size: 20 });
    expect(value).toBeNear(
      value.map((_, k) => 1 / (k + 0.5)),
      0,
      error,
    );
    expect(error).toBeLessThan(2e-10);
    expect(evaluations).toBeLessThan(1000);
  });

  test('a component of pure noise does no harm', () => {
    const { value, evaluations } = quadVector(
      (x) => [exp(-x), (sin(x) ** 2 + cos(x) ** 2 - 1) * exp(-x)],
      0,
      Infinity,
      { size: 2 },
    );
    expect(value).toBeNear([1, 0], 0, 1e-10);
    expect(evaluations).toBeLessThan(2000);
  });

  test('trouble in one component is reported', () => {
    expect(() => quadVector((x) => [1, 1 / x], 0, 1, { size: 2 })).toFailWith('ERR_CONVERGENCE', /diverges/);
    expect(() => quadVector((x) => [1, sin(1 / x)], 0, 1, { size: 2, maxEvaluations: 900 })).toFailWith(
      'ERR_CONVERGENCE',
      /maxEvaluations/,
    );
    expect(() => quadComplex(() => NaN, 0, 1)).toFailWith('ERR_CONVERGENCE', /^quadComplex: the integrand is NaN/);
    expect(() => quadVector(() => [1], 0, 1, { size: 2 })).toFailWith('ERR_ARGUMENT', /length 2/);
  });

  test('quadComplex takes a weight', () => {
    expect(quadComplex((x) => ({ re: exp(-x), im: 2 * exp(-x) }), 0, Infinity, wave('cos', 3)).value).toBeNear(
      [0.1, 0.2],
      1e-10,
    );
  });

  const square = [
    { re: 1, im: -1 },
    { re: 1, im: 1 },
    { re: -1, im: 1 },
    { re: -1, im: -1 },
    { re: 1, im: -1 },
  ];
  test.each([[square], [{ center: 0.2, radius: 1 }]])("contourIntegral obeys Cauchy's theorems %#", (path) => {
    expect(contourIntegral((z) => z.exp().divide(z.subtract(0.5)), path).value).toBeNear(
      [0, 2 * PI * sqrt(E)],
      0,
      1e-9,
    );
    expect(contourIntegral((z) => z.exp(), path).value).toBeNear([0, 0], 0, 1e-13);
  });

  test('contourIntegral reaches a singular corner', () => {
    const start = { re: 1, im: 1 };
    const { value } = contourIntegral((z) => z.subtract(start).sqrt().reciprocal(), [start, { re: 4, im: 5 }]);
    expect(value).toBeNear([4, 2], 1e-10);
    expect(() => contourIntegral((z) => z, [1])).toFailWith('ERR_ARGUMENT', /two or more/);
  });
});

describe('radicalIntegral', () => {
  test.each([
    [0, 1, [1, 0, -1], -1, 1, PI],
    [0, 3, [1, 0, 1], -Infinity, Infinity, 2],
    [3, 1, [0, 1, 0], 0, 1, 2 / 7],
    [-2, 1, [1, 0, 1], Infinity, 1, 1 - sqrt(2)],
    [-1, 1, [1, 0, 1], -1, 2, Math.asinh(1) - Math.asinh(0.5)],
    [1, 1, [1, 1e-9, 0], 0, 1, 0.5 - 1e-9 / 6],
    [0, 1, [-2, 0, 1], sqrt(2), 2, Math.log1p(sqrt(2))],
    [1, 1, [1, 1, 1], 2, 2, 0],
  ])('k = %d, n = %d, %j', (k, n, coefficients, u, v, exact) => {
    expect(radicalIntegral(k, n, coefficients, u, v).value).toBeNear(exact, 1e-11);
  });

  test.each([
    [0, 3, [1, 0, -1], 0, 1],
    [0, 1, [1, 0, -1], 0, 2],
    [0, 1, [1, -2, 1], 0, 2],
    [-2, 1, [1, 0, 1], -1, 1],
    [-1, 1, [1, 0, 1], 0, 1],
    [0, 1, [1, 0, 1], 0, Infinity],
  ])('does not exist for k = %d, n = %d, %j from %d to %d', (...args) =>
    expect(radicalIntegral(...args).exists).toBe(false),
  );
});

describe('quad beside a limit or a singular point', () => {
  test.each([0.85, 0.9, 0.95])('takes the power −%f away from 0', (p) => {
    expectHonest(
      quad((x) => abs(x - 0.3) ** -p, 0, 1),
      cusp(0.3, -p),
    );
    expectHonest(
      quad((x) => (7 - x) ** -p * x, 6, 7),
      7 / (1 - p) - 1 / (2 - p),
    );
  });

  test('does not understate the error of an extrapolation from rounded nodes', () => {
    const [c, p] = [16.572293553702035, 0.8918055877703268];
    const b = c + 14.28448701768781;
    expectHonest(
      quad((x) => (x - c) ** -p, c, b),
      (b - c) ** (1 - p) / (1 - p),
    );
  });

  test('takes a strong power times a logarithm', () => {
    expectHonest(
      quad((x) => (1 - x) ** -0.9 * log(1 - x), 0, 1),
      -100,
    );
  });

  test.each([1e-6, 1e-8, 1e-9])('sees a jump or a layer within %f of a limit', (gap) => {
    expectHonest(
      quad((x) => (x < 1 - gap ? exp(x) : 0), 0, 1),
      exp(1 - gap) - 1,
    );
    expectHonest(
      quad((x) => 1 + exp(-x / gap), 0, 1),
      1 + gap,
    );
  });
});
