import fc from 'fast-check';
import { Matrix } from '../../lib/core/index.js';
import {
  VectorSpline,
  akima,
  bSpline,
  convexSpline,
  cubicSpline,
  hermiteSpline,
  linearSpline,
  pchip,
} from '../../lib/interpolate/index.js';
import { distance, evenly, range } from '../support/range.js';

const X = [0, 0.4, 1, 1.3, 2.5, 3, 4.2];
const Y = [1, 2.5, 2.75, 0.5, -1, -1, 1];
const AT = [0.1, 1.15, 2.7, 4.1];
const BUILDERS = Object.entries({ cubicSpline, pchip, akima, convexSpline, linearSpline, bSpline });
const cubic = (x) => 2 - x + 0.5 * x * x - 0.25 * x ** 3;

describe.each(BUILDERS)('%s', (_, build) => {
  test('passes through the data, given in either direction', () => {
    expect(build(X, Y).evaluate(X)).toBeNear(Y, 0, 1e-14);
    expect(build(X.toReversed(), Y.toReversed()).evaluate(AT)).toBeNear(build(X, Y).evaluate(AT));
  });

  test('does not depend on units', () => {
    const scaled = build(
      X.map((x) => x * 2 ** -100),
      Y.map((y) => y * 2 ** 300),
    );
    expect(AT.map((x) => scaled.at(x * 2 ** -100) / 2 ** 300)).toBeNear(build(X, Y).evaluate(AT), 1e-14);
  });

  test('names a bad abscissa', () => {
    expect(() => build(X.with(4, 1.3), Y)).toFailWith('ERR_ARGUMENT', /x\[4\] repeats/);
    expect(() => build(X.with(2, NaN), Y)).toFailWith('ERR_ARGUMENT', /x\[2\]/);
    expect(() => build(X.with(2, 2), Y)).toFailWith('ERR_ARGUMENT', /x\[3\].*sort/);
    expect(() => build(X, Y.slice(1))).toFailWith('ERR_ARGUMENT', /length 7/);
  });

  test('takes vector values', () => {
    const curve = build(
      X,
      Y.map((y, i) => [y, X[i]]),
    );
    expect(curve.evaluate(AT, new Matrix(4, 2))).toBeNear(
      AT.map((x) => [build(X, Y).at(x), x]),
      1e-14,
    );
    expect(curve.derivative().at(2)[1]).toBeNear(1, 1e-14);
    expect([curve.integrate(1, 3)[1], curve.antiderivative().at(2)[1]]).toBeNear([4, 2], 1e-14);
    expect(VectorSpline.from(JSON.parse(JSON.stringify(curve))).at(2)).toBeNear(curve.at(2));
  });
});

test.each([
  ['not-a-knot', 4, (x, y) => cubicSpline(x, y)],
  ['natural', 2, (x, y) => cubicSpline(x, y, { boundary: 'natural' })],
  ['parabolic', 3, (x, y) => cubicSpline(x, y, { boundary: 'parabolic' })],
  ['Hermite', 4, (x, y) => hermiteSpline(x, y, y)],
  ['convex', 4, convexSpline],
  ['PCHIP', 3, pchip],
  ['Akima', 3, akima],
  ['linear', 2, linearSpline],
  ['quartic', 5, (x, y) => bSpline(x, y, { degree: 4 })],
])('the %s spline has order %i', (_, order, build) => {
  const [coarse, fine] = [33, 65].map((n) => {
    const spline = build(evenly(0, 1, n), evenly(0, 1, n).map(Math.exp));
    return distance((x) => spline.at(x), Math.exp, evenly(0, 1, 2001));
  });
  expect(Math.log2(coarse / fine)).toBeNear(order, 0, 0.1);
});

test('true end conditions reproduce a cubic, in every pairing and from few points', () => {
  const ends = (x) => ['not-a-knot', { slope: -1 + x - 0.75 * x * x }, { secondDerivative: 1 - 1.5 * x }];
  for (const x of [X, [0, 1, 4.2], [0, 4.2]]) {
    for (const boundary of ends(0).flatMap((lower) => ends(4.2).map((upper) => [lower, upper]))) {
      if (x.length + boundary.filter((end) => end !== 'not-a-knot').length < 4) continue;
      expect(cubicSpline(x, x.map(cubic), { boundary }).evaluate(AT)).toBeNear(AT.map(cubic), 0, 1e-13);
    }
  }
  expect(cubicSpline(X, Y, { boundary: 'clamped' }).derivative().evaluate([0, 4.2])).toBeNear([0, 0], 0, 1e-14);
  expect(
    cubicSpline(
      [0, 1],
      [
        [0, 0],
        [1, 1],
      ],
      { boundary: { slope: [2, 3] } },
    )
      .derivative()
      .at(0),
  ).toBeNear([2, 3]);
  const close = [-1, 0, 2 ** -30, 2];
  expect(
    cubicSpline(
      close,
      close.map((x) => x ** 3 + x * x),
    ).evaluate([-0.5, 1]),
  ).toBeNear([0.125, 2], 1e-14);
  expect(cubicSpline([0, 1, 3], [0, 1, 9]).at(2)).toBeNear(4, 1e-15);
  expect(cubicSpline([0, 2], [0, 4], { boundary: [{ slope: 0 }, 'not-a-knot'] }).at(1)).toBeNear(1, 1e-15);
});

test('a periodic spline closes smoothly and repeats', () => {
  const s = cubicSpline(X, Y, { boundary: 'periodic' });
  for (const order of [1, 2]) expect(s.derivative(order).at(4.2)).toBeNear(s.derivative(order).at(0), 1e-13);
  expect(s.evaluate([1 - 4.2, 1 + 8.4])).toBeNear([2.75, 2.75], 1e-14);
  expect(s.integrate(-1, 7.4)).toBeNear(2 * s.integrate(0, 4.2), 1e-14);
  const x = evenly(0, 2 * Math.PI, 50);
  expect(cubicSpline(x, x.map(Math.sin), { boundary: 'periodic' }).at(100)).toBeNear(Math.sin(100), 0, 1e-6);
  expect(cubicSpline([0, 1], [3, 3], { boundary: 'periodic' }).at(0.5)).toBe(3);
});

test('what cannot be built is refused', () => {
  expect(() => cubicSpline(X, Y.with(0, 1.001), { boundary: 'periodic' })).toFailWith('ERR_ARGUMENT', /equal/);
  expect(() => cubicSpline(X, Y, { boundary: {} })).toFailWith('ERR_ARGUMENT', /exactly one/);
  expect(() => cubicSpline(X, Y, { boundary: ['natural'] })).toFailWith('ERR_ARGUMENT', /pair/);
  expect(() =>
    hermiteSpline(
      [0, 1],
      [
        [0, 1],
        [1, 2],
      ],
      [0, 1],
    ),
  ).toFailWith('ERR_ARGUMENT', /shape/);
  for (const unit of [1e-200, 1e200])
    expect(() =>
      cubicSpline(
        X.map((x) => x * unit),
        Y,
      ),
    ).toFailWith('ERR_LIMIT', /rescale/);
});

const increments = fc.array(fc.tuple(fc.integer({ min: 1, max: 1000 }), fc.constantFrom(0, 1, 2, 30, 1e4)), {
  minLength: 2,
  maxLength: 9,
});
const running = (steps) => steps.reduce((sums, step) => [...sums, sums.at(-1) + step], [0]);

test('PCHIP keeps monotone data monotone', () => {
  const property = fc.property(increments, (steps) => {
    const [x, y] = [0, 1].map((k) => running(steps.map((step) => step[k])));
    expect(
      Math.min(
        ...pchip(x, y)
          .derivative()
          .evaluate(evenly(0, x.at(-1), 300)),
      ),
    ).toBeGreaterThan(-1e-10);
  });
  fc.assert(property, { seed: 1 });
});

test('the convex spline keeps convex data convex, and concave data concave', () => {
  const property = fc.property(increments, fc.constantFrom(1, -1), (steps, sign) => {
    const slopes = running(steps.map((step) => step[1]));
    const x = running(steps.map((step) => step[0]));
    const s = convexSpline(x, running(steps.map(([h], i) => sign * h * (slopes[i] - 15))));
    const slope = s.derivative().evaluate(evenly(0, x.at(-1), 300));
    expect(Math.min(...slope.slice(1).map((value, i) => sign * (value - slope[i])))).toBeGreaterThan(-1e-6);
  });
  fc.assert(property, { seed: 2 });
  expect(convexSpline([-2, -1, 0, 1, 2], [2, 1, 0, 1, 2]).evaluate([-0.5, 0.25])).toBeNear([0.5, 0.25]);
});

test("Akima's slope is the mean where two straight runs meet, whatever the rounding", () => {
  const x = range(7, (i) => 0.1 * i);
  expect(
    akima(
      x,
      x.map((t, i) => (i < 3 ? 0.3 * t : 0.09 + 1.7 * (t - 0.3))),
    )
      .derivative()
      .at(x[3]),
  ).toBeNear(1, 1e-13);
  expect(akima(range(6), [2, 1, 0, 0, 0, 1], { modified: true }).evaluate([2.5, 3.5])).toBeNear([0, 0]);
});

test('a slope that underflows is refused', () => {
  for (const build of [linearSpline, pchip]) {
    expect(() => build([0, 1e300], [0, 1e-200])).toFailWith('ERR_LIMIT', /underflow/);
  }
});

test('a spline shares nothing with its arguments', () => {
  for (const build of [linearSpline, pchip, cubicSpline]) {
    const [x, y] = [Float64Array.of(0, 1, 2), Float64Array.of(0, 2, 4)];
    const spline = build(x, y);
    [x, y].forEach((list) => list.fill(NaN));
    expect(spline.at(1.5)).toBe(3);
  }
});
