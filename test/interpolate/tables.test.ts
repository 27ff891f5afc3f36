import {
  TensorSpline,
  adaptiveInterpolant,
  gridInterpolant,
  localInterpolant,
  polynomialInterpolant,
  prepareGridInterpolant,
  rationalInterpolant,
} from '../../lib/interpolate/index.js';
import { distance, evenly, range } from '../support/range.js';

const tabulate = (axes, f) =>
  axes.reduce((points, axis) => points.flatMap((p) => axis.map((x) => [...p, x])), [[]]).map(f);
const AXES = [
  [0, 0.5, 1.25, 2, 3],
  [1, 0.25, 0, -1],
  [1, 1.5, 2.5, 3, 4],
];
const f = ([x, y, z]) => x ** 3 * y * z * z + y * y;

describe.each(Object.entries({ gridInterpolant, localInterpolant }))('%s', (_, build) => {
  const table = build(AXES, tabulate(AXES, f), { degree: [3, 2, 2] });

  test('reproduces a polynomial with its derivatives', () => {
    expect(
      table.evaluate([
        [1, 0.5, 2],
        [3, -1, 4],
      ]),
    ).toBeNear([2.25, -431], 1e-13);
    expect(table.gradient([1, 0.5, 2])).toBeNear([6, 5, 2], 1e-13);
    expect(table.hessian([1, 0.5, 2])).toBeNear(
      [
        [12, 12, 6],
        [12, 2, 4],
        [6, 4, 1],
      ],
      1e-12,
    );
    expect([table.derivative([2, 1, 1]).at([1, 0.5, 2]), table.derivative([0, 3, 0]).at([1, 0, 2])]).toBeNear(
      [24, 0],
      1e-12,
    );
    const axes = [[0.3], evenly(-1, 1, 7), [3.5, 1.1]];
    expect(table.evaluateGrid(axes)).toBeNear(tabulate(axes, f), 0, 1e-13);
  });

  test('follows a rule for the outside on each axis', () => {
    const plane = build(
      [
        [0, 1],
        [0, 1],
      ],
      [
        [0, 1],
        [2, 3],
      ],
      { outside: ['clamp', 'extrapolate'] },
    );
    expect([
      plane.at([5, 2]),
      plane.gradient([5, 2]),
      plane.derivative([1, 0]).at([5, 2]),
      plane.at([NaN, 0]),
    ]).toBeNear([4, 0, 1, 0, NaN]);
    expect(() => table.at([1, 2, 2])).toFailWith('ERR_ARGUMENT', /above/);
  });

  test('refuses sizes that disagree', () => {
    expect(() => table.at([1, 0])).toFailWith('ERR_ARGUMENT', /3 coordinates/);
    expect(() => table.evaluate([[1, 0]])).toFailWith('ERR_ARGUMENT', /3 columns/);
    expect(() => table.derivative(1)).toFailWith('ERR_ARGUMENT', /each of 3 axes/);
    expect(() =>
      build(
        [
          [0, 1],
          [0, 1, 2],
        ],
        [
          [0, 1],
          [2, 3],
          [4, 5],
        ],
      ),
    ).toFailWith('ERR_ARGUMENT', /2×3/);
    expect(() => build([[0, 1]], [0, 1], { degree: 2 })).toFailWith('ERR_ARGUMENT', /over 2 points/);
  });
});

test('box integrals', () => {
  const through = prepareGridInterpolant(AXES, {
    method: 'cubic',
    knots: ['optimal', [-1, -1, -1, -1, 1, 1, 1, 1], 'averaged'],
  });
  expect(through(tabulate(AXES, f)).integrate([0, 0, 3], [2, 1, 1])).toBeNear(-(52 / 3 + 4 / 3), 1e-13);
  const ramp = (outside) =>
    gridInterpolant(
      [
        [0, 1],
        [0, 1],
      ],
      [0, 0, 1, 1],
      { outside },
    ).integrate([0, 0], [3, 1]);
  expect(['clamp', 'zero', 'periodic', 'nan'].map(ramp)).toBeNear([2.5, 0.5, 1.5, NaN], 1e-15);
});

test('short axes lower the degree, down to a single node', () => {
  const table = gridInterpolant([[7], [0, 1, 2]], [0, 1, 4], { method: 'cubic' });
  expect([table.at([-50, 1.5]), table.integrate([0, 0], [3, 2])]).toBeNear([2.25, 8], 1e-14);
  expect(gridInterpolant([[0, 1, 3]], [5, 6, 7], { method: 'nearest' }).evaluate([0.4, 1.9, 2.1])).toBeNear([5, 6, 7]);
  expect(() => gridInterpolant([[0, 1]], [0, 1], { method: 'linear', degree: 1 })).toFailWith(
    'ERR_ARGUMENT',
    /not both/,
  );
});

test('a stored tensor spline opens', () => {
  const stored = {
    format: 'householder.TensorSpline',
    version: 1,
    knots: [
      [0, 0, 1, 1],
      [0, 2],
    ],
    coefficients: [1, 3],
    degree: [1, 0],
    outside: ['throw', 'nan'],
  };
  const spline = TensorSpline.from(stored);
  expect([spline.at([0.5, 1]), spline.domain]).toBeNear([2, 0, 1, 0, 2]);
  expect(spline.toJSON()).toEqual(stored);
});

test('local stencils are centred, and an even degree averages two', () => {
  const spike = [0, 0, 0, 1, 0, 0, 0];
  expect(localInterpolant(range(7), spike).evaluate([2.5, 4.5, 3])).toBeNear([9 / 16, -1 / 16, 1], 1e-15);
  expect(localInterpolant(range(7), spike, { degree: 2 }).at(2.5)).toBeNear((3 / 8 + 3 / 4) / 2, 1e-15);
});

describe('adaptiveInterpolant', () => {
  const x = evenly(2, 0, 41);

  test('adds points until the tolerance is met', () => {
    const table = adaptiveInterpolant(x, x.map(Math.exp), { rtol: 1e-11 });
    for (const at of [0.777, 1, 0.01]) {
      const { value, slope, secondDerivative, error } = table.estimate(at);
      expect(Math.abs(value - Math.exp(at))).toBeLessThanOrEqual(error + 1e-15);
      expect([slope, secondDerivative]).toBeNear([value, value], 1e-7);
    }
    const loose = adaptiveInterpolant(x, x.map(Math.exp), { rtol: 1e-3 }).estimate(0.777, { start: 25 });
    expect([loose.points, loose.estimates.length, loose.start, loose.estimates[0]]).toEqual([
      4,
      4,
      25,
      Math.exp(x[25]),
    ]);
  });

  test('is not fooled by symmetry, and passes zeros', () => {
    const t = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 3.5, 4.5];
    expect(
      adaptiveInterpolant(
        t,
        t.map((u) => u * u),
      ).at(0),
    ).toBeNear(0, 0, 1e-15);
    expect(adaptiveInterpolant(x, x.map(Math.sin), { method: 'rational' }).at(0.02)).toBeNear(Math.sin(0.02), 1e-6);
    expect(
      adaptiveInterpolant(
        x,
        x.map(() => 3),
        { method: 'rational' },
      ).at(0.02),
    ).toBe(3);
  });

  test('a rational function follows a pole that a polynomial cannot', () => {
    const { value, slope } = adaptiveInterpolant(x, x.map(Math.tan), { method: 'rational', rtol: 1e-10 }).estimate(
      1.56,
    );
    expect([value, slope]).toBeNear([Math.tan(1.56), 1 / Math.cos(1.56) ** 2], 1e-9);
    expect(() => adaptiveInterpolant(x, x.map(Math.tan)).at(1.56)).toFailWith('ERR_CONVERGENCE', /differ/);
    const pole = adaptiveInterpolant([-2, -1, 1, 2], [-0.5, -1, 1, 0.5], { method: 'rational' });
    expect(() => pole.at(0)).toFailWith('ERR_CONVERGENCE', /pole/);
  });

  test('follows the rule for the outside', () => {
    const beyond = (outside) => adaptiveInterpolant(x, x, { outside }).estimate(3);
    expect([beyond('clamp').value, beyond('clamp').slope, beyond('nan').value]).toBeNear([2, 0, NaN]);
  });
});

describe('barycentric interpolation', () => {
  const runge = (x) => 1 / (1 + 25 * x * x);

  test('is stable on thousands of Chebyshev points, at any scale', () => {
    const t = range(2001, (j) => Math.cos((Math.PI * j) / 2000));
    const p = polynomialInterpolant(
      t.map((u) => u * 1e-30),
      t.map(runge),
    );
    expect(distance((u) => p.at(u * 1e-30), runge, evenly(-1, 1, 31))).toBeLessThan(1e-14);
  });

  test('differentiates at, near and far from the nodes', () => {
    const x = [3, 0, 1, -1, 2];
    const p = polynomialInterpolant(
      x,
      x.map((t) => t ** 4),
      { outside: 'extrapolate' },
    );
    const at = [1, 1 + 1e-14, 0.4, 1e6, -50];
    expect(p.evaluate(at)).toBeNear(
      at.map((t) => t ** 4),
      1e-13,
    );
    expect(p.derivative().derivative().evaluate(at)).toBeNear(
      at.map((t) => 12 * t * t),
      1e-13,
    );
    expect([p.derivative(5).at(1), polynomialInterpolant([2], [7]).at(2)]).toBeNear([0, 7]);
  });

  test('the rational blend has its order on even points', () => {
    const [coarse, fine] = [81, 161].map((n) => {
      const r = rationalInterpolant(evenly(0, 1, n), evenly(0, 1, n).map(Math.exp), { degree: 3 });
      expect(r.derivative().at(0.3)).toBeNear(Math.exp(0.3), 1e-6);
      return distance((x) => r.at(x), Math.exp, evenly(0, 0.1, 501));
    });
    expect(Math.log2(coarse / fine)).toBeNear(4, 0, 0.2);
  });

  test('refuses repeats, and weights that no double holds', () => {
    expect(() => polynomialInterpolant([1, 2, 1], [0, 0, 0])).toFailWith('ERR_ARGUMENT', /x\[2\] repeats x\[0\]/);
    expect(() => polynomialInterpolant(range(1200), range(1200))).toFailWith('ERR_LIMIT');
  });
});

test('polynomial, rational and local interpolants integrate', () => {
  const x = [0, 0.5, 2, 2.25, 3, 5];
  const cubes = x.map((t) => t ** 3);
  for (const make of [polynomialInterpolant, rationalInterpolant, localInterpolant]) {
    expect(make(x, cubes).integrate(4, 1)).toBeNear(-255 / 4, 1e-13);
    expect(make(x, cubes).derivative().integrate(1, 4)).toBeNear(63, 1e-13);
    expect(make(x, cubes, { outside: 'extrapolate' }).integrate(-1, 6)).toBeNear(1295 / 4, 1e-12);
    expect(make(x, cubes, { outside: 'clamp' }).integrate(-1, 6)).toBeNear(625 / 4 + 125, 1e-13);
    expect(() => make(x, cubes).integrate(0, 6)).toFailWith('ERR_ARGUMENT', /above/);
  }
  // Berrut's interpolant of (−1, 1), (0, 0), (1, 1) is 2x²/(1 + x²).
  expect(rationalInterpolant([-1, 0, 1], [1, 0, 1], { degree: 0 }).integrate(-1, 1)).toBeNear(4 - Math.PI, 1e-13);
  // Straight lines give the trapezoidal rule.
  expect(localInterpolant([0, 1, 3], [0, 4, 1], { degree: 1 }).integrate(0, 3)).toBeNear(7, 1e-15);
  const table = localInterpolant(
    [x, x],
    x.flatMap((u) => x.map((v) => u * v * v)),
    { degree: 2 },
  );
  expect(table.integrate([0, 1], [2, 4])).toBeNear(42, 1e-14);
});
