import * as integrate from '../../lib/integrate/index.js';

const { classicalRecurrence, fejer, gaussChebyshev, gaussHermite, gaussJacobi, gaussKronrod, gaussLaguerre } =
  integrate;
const { gaussLegendre, gaussLobatto, gaussRadau, gaussRule, interpolatoryRule, monicRecurrence } = integrate;
const { recurrenceFromMoments, recurrenceFromRule } = integrate;
const { PI, sqrt } = Math;

const apply = ({ nodes, weights }, f) => nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const factorial = (k) => (k > 0 ? k * factorial(k - 1) : 1);
const plain = (k) => (k % 2 ? 0 : 2 / (k + 1));
const arcsine = (k) => (k % 2 ? 0 : (PI * factorial(k)) / (2 ** k * factorial(k / 2) ** 2));
const chebyshev = { kind: 'jacobi', alpha: -0.5, beta: -0.5 };

test.each([
  ['gaussLegendre', gaussLegendre(5), 9, plain],
  ['gaussLegendre on [3, 1]', gaussLegendre(3, { interval: [3, 1] }), 5, (k) => (1 - 3 ** (k + 1)) / (k + 1)],
  ['gaussHermite', gaussHermite(5), 9, (k) => (k % 2 ? 0 : (sqrt(PI) * factorial(k)) / (2 ** k * factorial(k / 2)))],
  ['gaussLaguerre', gaussLaguerre(6, { alpha: 2 }), 11, (k) => factorial(k + 2)],
  ['gaussJacobi', gaussJacobi(4, 1, 0), 7, (k) => plain(k) - plain(k + 1)],
  ['gaussChebyshev 1', gaussChebyshev(4), 7, arcsine],
  ['gaussChebyshev 2', gaussChebyshev(4, { kind: 2 }), 7, (k) => arcsine(k) - arcsine(k + 2)],
  ['gaussChebyshev 3', gaussChebyshev(4, { kind: 3 }), 7, (k) => arcsine(k) + arcsine(k + 1)],
  ['gaussChebyshev 4', gaussChebyshev(4, { kind: 4 }), 7, (k) => arcsine(k) - arcsine(k + 1)],
  ['gaussKronrod', gaussKronrod(15), 23, plain],
  ['gaussRadau', gaussRadau(4, { end: 'upper' }), 6, plain],
  ['gaussRadau for Laguerre', gaussRadau(4, { weight: { kind: 'laguerre' } }), 6, factorial],
  ['gaussLobatto', gaussLobatto(5, { weight: chebyshev }), 7, arcsine],
  ['fejer 1', fejer(6), 5, plain],
  ['fejer 2', fejer(7, { kind: 2, weight: chebyshev }), 7, arcsine],
  ['Clenshaw–Curtis', fejer(8, { kind: 'clenshaw-curtis' }), 7, plain],
  [
    'the sech weight',
    gaussRule(classicalRecurrence(3, { kind: 'sech' })),
    5,
    (k) => 2 * (PI / 2) ** (k + 1) * [1, 0, 1, 0, 5, 0, 61][k],
  ],
  ['the log weight', gaussRule(recurrenceFromMoments(list(8, (k) => (k + 1) ** -2))), 7, (k) => (k + 1) ** -2],
  ['interpolatoryRule', interpolatoryRule([-1, -0.2, 0.1, 0.9], list(4, plain)), 3, plain],
])('%s has exactly its degree', (_, rule, degree, moment) => {
  expect(rule.nodes).toEqual(rule.nodes.toSorted());
  expect(list(degree + 1, (k) => apply(rule, (x) => x ** k))).toBeNear(list(degree + 1, moment), 2e-14, 2e-14);
  expect(apply(rule, (x) => x ** (degree + 1))).not.toBeNear(moment(degree + 1), 1e-10);
});

test.each([15, 21, 31, 41, 51, 61])('the Kronrod rule of %d embeds its Gauss rule', (size) => {
  const { nodes, weights, gaussWeights } = gaussKronrod(size);
  const n = (size - 1) / 2;
  expect(list(3 * n + 2, (k) => apply({ nodes, weights }, (x) => x ** k))).toBeNear(list(3 * n + 2, plain), 0, 1e-15);
  expect(list(2 * n, (k) => apply({ nodes, weights: gaussWeights }, (x) => x ** k))).toBeNear(
    list(2 * n, plain),
    0,
    4e-15,
  );
});

test.each([1, 24, 25, 26, 27, 60, 301])('the two methods for Gauss–Legendre agree at n = %d', (n) => {
  expect(gaussLegendre(n).nodes).toBeNear(gaussJacobi(n, 0, 0).nodes, 0, 5e-16);
  expect(gaussLegendre(n).weights).toBeNear(gaussJacobi(n, 0, 0).weights, 1e-14 + 1e-16 * n * n);
});

test('tiny weights keep their relative accuracy', () => {
  // From mpmath.
  expect(gaussLegendre(1000).weights[0]).toBeNear(7.413338416432072e-6, 1e-14);
  expect(gaussHermite(100).weights[0]).toBeNear(5.908067865031207e-79, 1e-13);
  expect(gaussLaguerre(100).weights[99]).toBeNear(3.2465651634358093e-162, 1e-12);
  expect(apply(gaussLegendre(50_000), (x) => Math.cos(1e4 * x))).toBeNear(2e-4 * Math.sin(1e4), 0, 1e-13);
});

test('fixed nodes are exact', () => {
  expect([gaussLobatto(9).nodes[0], gaussLobatto(9).nodes[8], gaussRadau(1).nodes[0]]).toEqual([-1, 1, -1]);
  expect(gaussRule(classicalRecurrence(4, { kind: 'hermite' }), { fixed: [-4] }).nodes[0]).toBe(-4);
});

test('a discrete measure survives the round trip', () => {
  const rule = { nodes: list(120, (k) => k), weights: list(120, () => 1) };
  const recurrence = recurrenceFromRule(rule);
  // The recurrence of the discrete Chebyshev polynomials.
  expect(recurrence.b).toBeNear(
    list(120, (k) => (k ? (k * k * (120 ** 2 - k * k)) / (16 * k * k - 4) : 120)),
    1e-12,
  );
  expect(gaussRule(recurrence).nodes).toBeNear(rule.nodes, 0, 1e-11);
  expect(gaussRule(recurrence).weights).toBeNear(rule.weights, 1e-10);
});

test('monicRecurrence rescales the Laguerre polynomials', () => {
  const general = {
    a: list(4, (k) => -1 / (k + 1)),
    b: list(4, (k) => (2 * k + 1) / (k + 1)),
    c: list(4, (k) => k / (k + 1)),
    mass: 1,
  };
  expect(Object.values(monicRecurrence(general))).toBeNear(
    [
      [1, 3, 5, 7],
      [1, 1, 4, 9],
    ],
    1e-15,
  );
});

test('moments report their conditioning, and a basis cures it', () => {
  const { b, error } = recurrenceFromMoments(list(16, (k) => 1 / (k + 1)));
  expect(b[7]).toBeNear(49 / (4 * 195), error);
  expect(() => recurrenceFromMoments(list(40, (k) => 1 / (k + 1)))).toFailWith(
    'ERR_NOT_POSITIVE_DEFINITE',
    /ill-conditioned/,
  );
  expect(() => recurrenceFromMoments([1, 1, 0.5, 1])).toFailWith('ERR_NOT_POSITIVE_DEFINITE', /no positive weight/);
  // The weight 1 + x against the monic Legendre polynomials.
  const modified = recurrenceFromMoments(
    list(80, (k) => [2, 2 / 3][k] ?? 0),
    { basis: classicalRecurrence(80, { kind: 'legendre' }) },
  );
  expect(modified.a).toBeNear(
    list(40, (k) => 1 / ((2 * k + 1) * (2 * k + 3))),
    0,
    1e-14,
  );
  expect(() =>
    interpolatoryRule(
      list(40, (k) => (1 - Math.cos(k / 12.5)) / 2),
      list(40, (k) => 1 / (k + 1)),
    ),
  ).toFailWith('ERR_SINGULAR');
});

test.each([
  [() => gaussHermite(1e6), 'ERR_LIMIT'],
  [() => gaussLaguerre(3, { alpha: 200 }), 'ERR_LIMIT'],
  [() => gaussKronrod(17), 'ERR_ARGUMENT'],
  [() => gaussLobatto(1), 'ERR_ARGUMENT'],
  [() => gaussLobatto(3, { weight: { kind: 'laguerre' } }), 'ERR_ARGUMENT'],
  [() => gaussRule({ a: [0, 0], b: [1, -1] }), 'ERR_ARGUMENT'],
  [() => gaussRule({ a: [0, 0], b: [1, 1] }, { fixed: [2, 3] }), 'ERR_ARGUMENT'],
  [() => fejer(3, { weight: { kind: 'hermite' } }), 'ERR_ARGUMENT'],
  [() => recurrenceFromRule({ nodes: [1, 1], weights: [1, 1] }), 'ERR_ARGUMENT'],
])('refuses %s', (call, code) => expect(call).toFailWith(code));
