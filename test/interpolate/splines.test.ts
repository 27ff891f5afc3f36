import {
  BSpline,
  BSplineBasis,
  PiecewisePolynomial,
  VectorSpline,
  bSpline,
  cubicSpline,
  interpolationKnots,
  linearSpline,
  prepareBSpline,
} from '../../lib/interpolate/index.js';
import { evenly, range } from '../support/range.js';
import { sampleVector } from '../support/sample.js';

const X = [0, 0.4, 1, 1.3, 2.5, 3, 4.2, 5, 6.5, 7];

describe.each([
  [
    'piecewise',
    (options) =>
      new PiecewisePolynomial(
        [1, 2, 3],
        [
          [1, 2, 1, 0],
          [4, 4, 1, 0],
        ],
        options,
      ),
  ],
  ['B-spline', (options) => new BSpline([-1, 0, 1, 2, 3, 4, 5], [0, 2, 6, 12], 2, options)],
])('x² on [1, 3] in %s form', (_, square) => {
  test('calculus', () => {
    const s = square();
    expect([s.at(2.5), s.derivative().at(2.5), s.derivative(2).at(3), s.derivative(9).at(2)]).toBeNear(
      [6.25, 5, 2, 0],
      1e-15,
    );
    expect([s.integrate(1, 3), s.integrate(2.5, 1.5), s.antiderivative().at(2)]).toBeNear(
      [26 / 3, -49 / 12, 7 / 3],
      1e-15,
    );
    expect(s.integrate(2.5, 2.5 + 2 ** -40)).toBeNear(2 ** -40 * (6.25 + 2.5 * 2 ** -40), 1e-15);
    expect([s.roots(2), s.roots(4), s.roots(9), s.roots()]).toBeNear([Math.SQRT2, 2, 3], 1e-15);
    expect(s.domain).toEqual([1, 3]);
  });

  test.each([
    ['extrapolate', [0, 16], [0, 8], 64 / 3],
    ['clamp', [1, 9], [0, 0], 10 + 26 / 3],
    ['zero', [0, 0], [0, 0], 26 / 3],
    ['nan', [NaN, NaN], [NaN, NaN], NaN],
    ['periodic', [4, 4], [4, 4], 52 / 3],
  ])('outside: %s', (outside, values, slopes, integral) => {
    const s = square({ outside });
    expect([s.evaluate([0, 4]), s.at(4), s.at(NaN)]).toBeNear([values, values[1], NaN], 1e-14);
    expect(s.derivative().evaluate([0, 4])).toBeNear(slopes, 1e-14);
    expect(s.integrate(0, 4)).toBeNear(integral, 1e-14);
  });

  test('by default the outside is an error, beyond rounding', () => {
    expect(() => square().at(3.001)).toFailWith('ERR_ARGUMENT', /3.001 is above.*outside/);
    expect(() => square().integrate(0, 2)).toFailWith('ERR_ARGUMENT', /below/);
    expect(() => square({ outside: 'clamp' }).antiderivative().at(4)).toFailWith('ERR_ARGUMENT');
    expect(square().at(3 + 4e-16)).toBeNear(9, 1e-15);
    expect(() => square().at('2')).toFailWith('ERR_ARGUMENT');
  });

  test('out may overlap the points', () => {
    const buffer = Float64Array.of(1, 2, 3, 0);
    expect(square().evaluate(buffer.subarray(0, 3), buffer.subarray(1))).toBeNear([1, 4, 9], 1e-15);
  });
});

test('the right piece is found among strongly graded breaks', () => {
  const breaks = [0, ...range(200, (i) => 1.2 ** (i - 199))];
  const steps = new PiecewisePolynomial(
    breaks,
    range(200, (i) => [i]),
  );
  expect(steps.evaluate(breaks)).toBeNear([...range(200), 199]);
  expect(steps.evaluate(breaks.slice(1).map((x) => x * (1 - 2e-16)))).toBeNear(range(200));
});

test('roots include tangent ones, each once', () => {
  const x = evenly(0, 10, 200);
  expect(cubicSpline(x, x.map(Math.sin)).roots()).toBeNear(
    range(4, (k) => k * Math.PI),
    0,
    1e-7,
  );
  expect(
    cubicSpline(
      X,
      X.map((t) => (t - 2) ** 2),
    ).roots(),
  ).toBeNear([2], 1e-7);
  expect(linearSpline([0, 1, 2, 3], [1, 0, 0, 1]).roots()).toBeNear([1, 2]);
});

test('the basis has the known values, and sums to one across repeated knots', () => {
  const uniform = new BSplineBasis(range(8), 3);
  expect(range(5, (order) => uniform.at(3, order).values)).toBeNear(
    [
      [1 / 6, 2 / 3, 1 / 6, 0],
      [-0.5, 0, 0.5, 0],
      [1, -2, 1, 0],
      [-1, 3, -3, 1],
      [0, 0, 0, 0],
    ],
    1e-15,
  );
  expect([2, 3.5, 5].map((x) => uniform.at(x).side)).toEqual([-1, 0, 1]);
  const basis = new BSplineBasis([0, 0, 0, 0, 1, 1, 1, 2, 3, 3, 3, 3], 2);
  const design = basis.designMatrix([0, 0.5, 1, 2.2, 3]).toArray();
  expect(design.map((row) => row.reduce((a, b) => a + b))).toBeNear([1, 1, 1, 1, 1], 1e-15);
  expect(new BSpline(basis.knots, basis.greville(), 2).evaluate([0.5, 2.2])).toBeNear([0.5, 2.2], 1e-15);
  expect(basis.integrate(3, 0)).toBeNear(
    range(9, (j) => (basis.knots[j] - basis.knots[j + 3]) / 3),
    1e-15,
  );
  expect(new BSplineBasis([0, 1, 3], 0).greville()).toBeNear([0.5, 2]);
});

test('degree 25 stays accurate', () => {
  const bernstein = new BSplineBasis(
    range(52, (i) => Number(i > 25)),
    25,
  );
  expect(bernstein.integrate(0, 1)).toBeNear(
    range(26, () => 1 / 26),
    1e-14,
  );
  expect(bernstein.integrate(0, 0.5)[25]).toBeNear(0.5 ** 26 / 26, 1e-14);
});

test.each(['not-a-knot', 'averaged', 'optimal'])('%s knots reproduce polynomials of every degree', (knots) => {
  for (const degree of range(8)) {
    const f = (x) => (x / 3 - 1) ** degree;
    const s = bSpline(X, X.map(f), { degree, knots });
    expect([s.at(2.7), s.toPiecewise().at(0.2)]).toBeNear([f(2.7), f(0.2)], 0, 1e-12);
  }
});

test('optimal knots', () => {
  // With one free knot, it halves the area of the only B-spline on the sites: here a hat on 0, 1, 4.
  expect(interpolationKnots([0, 1, 4], { degree: 1, method: 'optimal' })).toBeNear(
    [0, 0, 4 - Math.sqrt(6), 4, 4],
    1e-14,
  );
  for (const x of [range(40, (i) => 1.5 ** i), sampleVector(300).sort()]) {
    const inner = interpolationKnots(x, { degree: 4, method: 'optimal' }).slice(4, -4);
    const sign = new PiecewisePolynomial(
      inner,
      range(inner.length - 1, (j) => [(-1) ** j]),
    );
    let integral = sign;
    for (let k = 0; k < 5; k++) integral = integral.antiderivative();
    // Orthogonal to the first B-spline: the fifth divided difference of the fivefold integral vanishes.
    const terms = range(6, (i) =>
      range(6).reduce((term, j) => (j === i ? term : term / (x[i] - x[j])), integral.at(x[i])),
    );
    expect(terms.reduce((a, b) => a + b)).toBeNear(0, 0, 1e-11 * Math.max(...terms));
  }
});

test('given knots, and reuse of the factorisation', () => {
  const through = prepareBSpline([0, 1, 2, 3], { degree: 2, knots: [0, 0, 0, 1.2, 3, 3, 3] });
  expect([through([0, 1, 4, 9]).at(2.5), through([1, 1, 1, 1]).at(2.5)]).toBeNear([6.25, 1], 1e-14);
  const withKnots = (knots) => () => bSpline([0, 1, 2, 3], [0, 1, 4, 9], { degree: 1, knots });
  expect(withKnots([0, 0, 0.2, 0.5, 3, 3])).toFailWith('ERR_ARGUMENT', /Schoenberg/);
  expect(withKnots([1, 1, 1.5, 2, 3, 3])).toFailWith('ERR_ARGUMENT', /span/);
  expect(withKnots([0, 3])).toFailWith('ERR_ARGUMENT', /6 numbers/);
  expect(() => bSpline([0, 1e-20, 2e-20, 1], [0, 1, 0, 1])).toFailWith('ERR_SINGULAR');
});

test('constructors check their arguments', () => {
  expect(() => new BSplineBasis([0, 2, 1, 3], 1)).toFailWith('ERR_ARGUMENT', /knots\[2\]/);
  expect(() => new BSplineBasis([0, 1, 1, 2], 1)).toFailWith('ERR_ARGUMENT', /empty/);
  expect(() => new BSpline([0, 0, 1, 1], [1], 1)).toFailWith('ERR_ARGUMENT', /length 2/);
  expect(() => new PiecewisePolynomial([0, 1], [[1], [2]])).toFailWith('ERR_ARGUMENT', /1 rows/);
  expect(() => new PiecewisePolynomial([-1e308, 1e308], [[1]])).toFailWith('ERR_LIMIT');
  expect(() => new VectorSpline([1])).toFailWith('ERR_ARGUMENT', /components\[0\]/);
});

test('stored copies open', () => {
  const matrix = { format: 'householder.Matrix', version: 1, rows: 1, cols: 2, data: [1, 2] };
  const piecewise = {
    format: 'householder.PiecewisePolynomial',
    version: 1,
    breaks: [0, 1],
    coefficients: matrix,
    outside: 'clamp',
  };
  const spline = {
    format: 'householder.BSpline',
    version: 1,
    knots: [0, 0, 1, 1],
    coefficients: [1, 3],
    degree: 1,
    outside: 'extrapolate',
  };
  const vector = { format: 'householder.VectorSpline', version: 1, components: [piecewise, spline] };
  const basis = { format: 'householder.BSplineBasis', version: 1, knots: [0, 0, 1, 1], degree: 1 };
  expect(VectorSpline.from(vector).at(2)).toBeNear([3, 5]);
  expect(VectorSpline.from(vector).toJSON()).toEqual(vector);
  expect(BSplineBasis.from(basis).toJSON()).toEqual(basis);
  expect(() => BSpline.from({ ...spline, version: 2 })).toFailWith('ERR_ARGUMENT', /version/);
});
