import {
  collocateFredholm,
  fredholmEigenpairs,
  solveFredholm,
  solveFredholmFirstKind,
} from '../../lib/integral-equations/index.js';
import { gaussLobatto } from '../../lib/integrate/index.js';
import { sampler } from '../support/sample.js';

const { abs, cos, exp, expm1, log, min, sin, sqrt, PI } = Math;
const xs = [0, 0.013, 0.25, 0.5, 0.777, 1];
const product = (x, t) => exp(x * t);
/** The integral of `product` against exp over [0, 1]. */
const image = (x) => expm1(x + 1) / (x + 1);
const green = (x, t) => min(x, t) - x * t;
const xLogX = (x) => (x > 0 ? x * log(x) : 0);

describe('solveFredholm', () => {
  test.each([
    ['a smooth kernel', product, (x) => exp(x) - image(x), exp, {}],
    ['it by collocation', product, (x) => exp(x) + 2 * image(x), exp, { method: 'collocation', lambda: -2 }],
    ["a Green's function", green, (x) => x, (x) => sin(2 * x) / sin(2), { lambda: 4 }],
    ['a Volterra kernel', (x, t) => (t < x ? 1 : 0), () => 1, exp, {}],
    ['a logarithmic kernel', (x, t) => log(abs(x - t)), (x) => 2 - xLogX(x) - xLogX(1 - x), () => 1, { order: 3 }],
    [
      'a singular solution',
      (x, t) => (t < x ? 1 / sqrt(x - t) : 0),
      (x) => sqrt(x) + (PI * x) / 2,
      sqrt,
      { lambda: -1, rtol: 1e-4 },
    ],
    [
      'a jump at a given point',
      () => 1,
      (x) => (x > 0.3 ? 1 : 0) - 0.35,
      (x) => (x > 0.3 ? 1 : 0),
      { lambda: 0.5, points: [0.3], order: [3, 5] },
    ],
  ])('solves %s', (_, kernel, rhs, exact, options) => {
    const u = solveFredholm(kernel, rhs, [0, 1], options);
    expect(u.evaluate(xs)).toBeNear(xs.map(exact), 0, u.error);
    expect(u.error).toBeLessThan(3 * (options.rtol ?? 1e-8));
  });

  test("matches the published solution of Love's equation, and integrates it", () => {
    const u = solveFredholm(
      (x, t) => 1 / (PI * (1 + (x - t) ** 2)),
      () => 1,
      [-1, 1],
    );
    expect(u.evaluate([0, 1])).toBeNear([1.919032, 1.639695], 0, 1e-6);
    expect(u.integrate((t) => 1 / (PI * (1 + t * t)))).toBeNear(u.at(0) - 1, 1e-9);
    expect(u.integrate((t) => t)).toBeNear(0, 0, 1e-12);
    expect(() => u.at(2)).toFailWith('ERR_ARGUMENT');
  });

  test.each([
    ['trapezoid', 2],
    ['simpson', 4],
    ['gregory', 6],
  ])('the %s rule has order %d', (kind, order) => {
    const error = (size) =>
      abs(solveFredholm(product, (x) => exp(x) - image(x), [0, 1], { rule: { kind, size } }).at(0.3) - exp(0.3));
    expect(Math.log2(error(33) / error(65))).toBeNear(order, 0.03);
  });

  test('takes a fixed Gauss rule, or any other', () => {
    for (const rule of ['gauss', gaussLobatto(8)]) {
      const u = solveFredholm(
        (x, t) => x * t,
        (x) => x,
        [-1, 1],
        { rule },
      );
      expect([u.at(0.5), u.nodes.length, u.error]).toBeNear([1.5, 8, Infinity], 1e-14);
    }
  });

  test.each([
    [() => 1, {}, 'ERR_SINGULAR', /eigenvalue/],
    [green, { method: 'nystrom', maxSize: 100 }, 'ERR_CONVERGENCE', /maxSize/],
    [(x, t) => log(abs(x - t)), { method: 'nystrom' }, 'ERR_ARGUMENT', /collocation/],
    [(x, t) => 1 / abs(x - t), {}, 'ERR_CONVERGENCE', /diverges/],
    [() => NaN, {}, 'ERR_CONVERGENCE', /NaN/],
    [green, { timeLimit: 1e-9 }, 'ERR_CONVERGENCE', /timeLimit/],
    [product, { points: [1] }, 'ERR_ARGUMENT', /points/],
    [product, { rule: 'gauss', rtol: 1e-3 }, 'ERR_ARGUMENT', /fixed rule/],
    [product, { rule: { kind: 'simpson', size: 4 } }, 'ERR_ARGUMENT', /odd/],
  ])('reports failure %#', (kernel, options, code, message) => {
    expect(() => solveFredholm(kernel, exp, [0, 1], options)).toFailWith(code, message);
  });
});

describe('fredholmEigenpairs', () => {
  test("finds the modes of Brownian motion's covariance", () => {
    const { values, functions, error } = fredholmEigenpairs(min, [0, 1], { count: 10 });
    expect(values.real()).toBeNear(
      Array.from({ length: 10 }, (_, k) => ((k + 0.5) * PI) ** -2),
      0,
      error,
    );
    expect(error).toBeLessThan(1e-8);
    expect(functions[0].evaluate(xs)).toBeNear(
      xs.map((x) => sqrt(2) * sin((PI * x) / 2)),
      0,
      1e-9,
    );
  });

  test('finds the eigenvalue near a guess', () => {
    expect(fredholmEigenpairs(green, [0, 1], { near: 0.012, method: 'collocation' }).values).toBeNear(
      [1 / (9 * PI * PI), 0],
      1e-8,
    );
  });

  test('finds complex pairs, and a null function', () => {
    const { values, functions, imaginaryParts } = fredholmEigenpairs((x, t) => sin(x - t), [0, 2 * PI], { count: 3 });
    expect(values).toBeNear([0, PI, 0, -PI, 0, 0], 0, 1e-12);
    expect(functions[0].at(1) ** 2 + imaginaryParts[0].at(1) ** 2).toBeNear(1 / (2 * PI), 1e-12);
    expect(functions[2].integrate(cos)).toBeNear(0, 0, 1e-8);
  });
});

describe('solveFredholmFirstKind', () => {
  test('recovers a solution from exact data', () => {
    expect(solveFredholmFirstKind(product, image, [0, 1]).evaluate(xs)).toBeNear(xs.map(exp), 1e-5);
    expect(solveFredholmFirstKind(green, (x) => sin(PI * x) / PI ** 2, [0, 1]).evaluate(xs)).toBeNear(
      xs.map((x) => sin(PI * x)),
      0,
      1e-6,
    );
  });

  const noise = sampler(3);
  const x = Array.from({ length: 200 }, (_, i) => (i + 0.5) / 200);
  const data = { x, y: x.map((t) => sin(PI * t) / PI ** 2 + 1e-4 * sqrt(3) * noise()) };

  test.each([[{ sigma: 1e-4 }], [{ sigma: x.map(() => 1e-4) }], [{}]])('is not thrown by noise %#', (options) => {
    const u = solveFredholmFirstKind(green, data, [0, 1], options);
    expect(u.values).toBeNear(
      u.nodes.map((t) => sin(PI * t)),
      0,
      0.05,
    );
    expect(u.effectiveParameters).toBeLessThan(15);
  });

  test('damps a mode by the Tikhonov factor', () => {
    const u = solveFredholmFirstKind(green, (t) => sin(PI * t) / PI ** 2, [0, 1], { smoothing: PI ** -4 });
    expect(u.at(0.5)).toBeNear(0.5, 1e-8);
  });

  test('defines smoothing by chi-square, as the fits do', () => {
    // With K = 1, u is a constant c, and Σ (c − y)²/σ² + λc² is least at c = Σy/(m + λσ²).
    const points = { x: [0, 0.5, 1], y: [1, 2, 3] };
    const given = solveFredholmFirstKind(() => 1, points, [0, 1], { sigma: 0.5, smoothing: 12 });
    expect([given.at(0.3), given.chiSquare, given.effectiveParameters]).toBeNear([1, 20, 0.5], 1e-12);
    const found = solveFredholmFirstKind(() => 1, points, [0, 1], { sigma: 0.5, smoothing: { chiSquare: 20 } });
    expect(found.smoothing).toBeNear(12, 1e-10);
  });

  test('reports data that cannot be fitted, and a zero kernel', () => {
    expect(() => solveFredholmFirstKind(green, data, [0, 1], { sigma: 1e-6 })).toFailWith('ERR_CONVERGENCE', /sigma/);
    expect(() => solveFredholmFirstKind(() => 0, exp, [0, 1])).toFailWith('ERR_SINGULAR');
  });
});

describe('collocateFredholm', () => {
  const basis = (j, x) => x ** j;

  test('solves both kinds', () => {
    expect(collocateFredholm(product, (x) => exp(x) - image(x), [0, 1], { basis, size: 10 }).evaluate(xs)).toBeNear(
      xs.map(exp),
      1e-10,
    );
    const abel = collocateFredholm(
      (x, t) => (t < x ? 1 / sqrt(x - t) : 0),
      (x) => (4 / 3) * x ** 1.5,
      [0, 1],
      { basis, size: 3, kind: 1 },
    );
    expect(abel.coefficients).toBeNear([0, 1, 0], 0, 1e-9);
  });

  test('takes known integrals and more points', () => {
    const options = { basis, size: 2, points: xs, integrals: (j, x) => x / (j + 2) };
    expect(
      collocateFredholm(
        () => NaN,
        (x) => x,
        [0, 1],
        options,
      ).coefficients,
    ).toBeNear([0, 1.5], 0, 1e-14);
  });

  test('reports a dependent basis', () => {
    expect(() => collocateFredholm(product, exp, [0, 1], { basis: () => 1, size: 2 })).toFailWith(
      'ERR_SINGULAR',
      /only 1 of 2/,
    );
  });
});

test('a kernel like |x − t|^−½ meets the default tolerance', () => {
  // The right-hand side for u = 1 + x.
  const mass = (x) => 2 * (Math.sqrt(x) + Math.sqrt(1 - x));
  const moment = (x) => (2 / 3) * ((1 - x) ** 1.5 - x ** 1.5);
  const rhs = (x) => 1 + x - 0.2 * ((1 + x) * mass(x) + moment(x));
  const u = solveFredholm((x, t) => Math.abs(x - t) ** -0.5, rhs, [0, 1], { lambda: 0.2 });
  for (const x of [0, 0.3, 0.999, 1]) expect(u.at(x)).toBeNear(1 + x, 0, u.error);
  expect(u.error).toBeLessThan(2e-8);
});

describe('errors that two discretisations share', () => {
  test.each([0.501, 0.5, 0.3, 0.9995])('a jump or a kink of the right-hand side at %f is found', (c) => {
    const step = solveFredholm(
      () => 0.5,
      (x) => (x < c ? 1 : 0),
      [0, 1],
    );
    expect(step.at(0)).toBeNear(1 + c, 1e-10);
    const kink = solveFredholm(
      () => 0.5,
      (x) => Math.abs(x - c),
      [0, 1],
    );
    expect(kink.at(c)).toBeNear((c * c + (1 - c) ** 2) / 2, 1e-10);
  });

  test('a steep but smooth front is resolved, not cut', () => {
    const u = solveFredholm(
      () => 0.5,
      (x) => Math.tanh(1e4 * (x - 0.3)),
      [0, 1],
    );
    expect(u.at(1)).toBeNear(1.4, 1e-8);
  });

  test('rounding is amplified near an eigenvalue', () => {
    const near = (gap) =>
      solveFredholm(
        (x, t) => x * t,
        (x) => x,
        [0, 1],
        { lambda: 3 - gap },
      );
    const u = near(2 ** -16);
    expect(u.at(1)).toBeNear(3 * 2 ** 16, 0, u.error);
    expect(() => near(2 ** -30)).toFailWith('ERR_CONVERGENCE', /rounding/);
  });
});
