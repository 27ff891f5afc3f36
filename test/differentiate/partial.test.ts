import {
  checkGradient,
  checkHessian,
  checkJacobian,
  gradient,
  hessian,
  jacobian,
} from '../../lib/differentiate/index.js';
import { SparseMatrix } from '../../lib/sparse/index.js';

const { cos, exp, sin } = Math;
const f = ([x, y]) => exp(x) * sin(y);
const slopes = ([x, y]) => [exp(x) * sin(y), exp(x) * cos(y)];
const curvatures = ([x, y]) => [
  [exp(x) * sin(y), exp(x) * cos(y)],
  [exp(x) * cos(y), -exp(x) * sin(y)],
];
const point = [0.5, -1];

describe.each([
  ['free', {}],
  ['at two bounds', { lower: [0.5, -9], upper: [9, -1] }],
  ['near one bound', { upper: [0.5 + 1e-9, Infinity] }],
])('%s', (_, bounds) => {
  /** Checks the bounds, and then spoils its argument. */
  const guarded = (g) => (x) => {
    expect(
      x.every((entry, j) => entry >= (bounds.lower?.[j] ?? -Infinity) && entry <= (bounds.upper?.[j] ?? Infinity)),
    ).toBe(true);
    const value = g(x);
    x.fill(NaN);
    return value;
  };

  test.each([
    ['central', 1e-9, 3e-6],
    ['forward', 1e-7, 1e-4],
  ])('%s differences reach their accuracy', (method, first, second) => {
    const options = { ...bounds, method };
    expect(gradient(guarded(f), point, options)).toBeNear(slopes(point), first);
    expect(jacobian(guarded(slopes), point, options)).toBeNear(curvatures(point), first);
    expect(hessian(guarded(f), point, options)).toBeNear(curvatures(point), second);
    expect(hessian(f, point, { ...options, gradient: guarded(slopes) })).toBeNear(curvatures(point), first);
  });

  test.each([
    ['central', 2],
    ['forward', 1],
  ])('%s differences have order %i', (method, order) => {
    // The step is noise^(1/(order + derivative)).
    const withStep = (step, derivative) => ({ ...bounds, method, noise: step ** (order + derivative) });
    const errors = (step) => [
      gradient(f, point, withStep(step, 1))[0] - slopes(point)[0],
      ...hessian(f, point, withStep(step, 2))
        .row(0)
        .map((value, j) => value - curvatures(point)[0][j]),
    ];
    const [coarse, fine] = [errors(0.02), errors(0.01)];
    for (let k = 0; k < 3; k++) expect(Math.log2(coarse[k] / fine[k])).toBeGreaterThan(order - 0.1);
  });
});

test('scale sets the step, and a fixed variable gets zero', () => {
  expect(gradient(([x]) => sin(1e9 * x), [0], { scale: 1e-9 })).toBeNear([1e9], 1e-9);
  const fixed = { lower: [0.5, -9], upper: [0.5, 9] };
  expect([
    gradient(f, point, fixed)[0],
    jacobian(slopes, point, fixed).column(0),
    hessian(f, point, fixed).row(0),
  ]).toBeNear([0, 0, 0, 0, 0]);
});

test('where one side is NaN the other is used, and both are an error', () => {
  const edge = (x) => (x[0] > 0.5 ? NaN : f(x));
  for (const method of ['central', 'forward']) {
    expect([gradient(edge, point, { method }), jacobian((x) => [edge(x)], point, { method })]).toBeNear(
      [slopes(point), slopes(point)],
      1e-7,
    );
    expect(hessian(edge, point, { method })).toBeNear(curvatures(point), 1e-4);
  }
  const spike = (x) => (x[1] === -1 ? 1 : NaN);
  for (const run of [
    () => gradient(spike, point),
    () => jacobian((x) => [spike(x)], point),
    () => hessian(spike, point),
  ]) {
    expect(run).toFailWith('ERR_ARGUMENT', /variable 1/);
  }
  expect(() => gradient(() => NaN, point)).toFailWith('ERR_ARGUMENT', /f\(x\) must be finite/);
  expect(() => gradient(f, point, { lower: 0 })).toFailWith('ERR_ARGUMENT', /x\[1\]/);
});

test('colouring takes three evaluations for a tridiagonal Jacobian, or a ring of 99', () => {
  const n = 99;
  const x = Array.from({ length: n }, (_, i) => sin(i));
  const corners = SparseMatrix.diagonal([1], n - 1).add(SparseMatrix.diagonal([1], 1 - n));
  for (const wraps of [false, true]) {
    let calls = 0;
    const at = (v, i) => (wraps ? v[(i + n) % n] : (v[i] ?? 0));
    const chain = (v) => (calls++, v.map((entry, i) => at(v, i - 1) + entry ** 2 + 3 * at(v, i + 1)));
    const ones = Array(n - 1).fill(1);
    const band = SparseMatrix.diagonal(ones, -1)
      .add(SparseMatrix.diagonal(ones, 1).scale(3))
      .add(SparseMatrix.diagonal(x).scale(2));
    const exact = wraps ? band.add(corners).add(SparseMatrix.diagonal([2], 1 - n)) : band;
    const structure = wraps ? { sparsity: exact } : { bandwidth: { lower: 1, upper: 1 } };
    expect(jacobian(chain, x, { ...structure, method: 'forward', value: chain(x) }).values).toBeNear(
      exact.values,
      0,
      1e-7,
    );
    expect(calls).toBe(1 + 3);
  }
});

test('a Jacobian may be rectangular', () => {
  const fill = (x, out) => out.set([x[0], x[1], x[0] * x[1]]);
  expect(jacobian(fill, [2, 3], { size: 3 })).toBeNear([1, 0, 0, 1, 3, 2], 0, 1e-9);
});

describe('checkers', () => {
  test('pass right derivatives', () => {
    const results = [
      checkGradient(f, slopes, point),
      checkJacobian(slopes, curvatures, point),
      checkHessian(slopes, curvatures, point, { lower: point }),
    ];
    expect(results.map(({ ok, entries }) => [ok, entries.length])).toEqual([
      [true, 2],
      [true, 4],
      [true, 4],
    ]);
  });

  test('name an entry that is wrong in its fifth digit', () => {
    const spoiled = (x, out) => {
      out.setBlock(0, 0, curvatures(x));
      out.set(1, 0, out.get(1, 0) * (1 + 1e-5));
    };
    const { ok, wrong, message } = checkHessian(slopes, spoiled, point);
    expect([ok, wrong]).toMatchObject([false, [{ row: 1, column: 0 }]]);
    expect(message).toMatch(/^hessian\[1\]\[0\] is wrong/);
  });

  test('give each of the four verdicts', () => {
    const g = (x) => 1 + x[0] + 2 * x[1] + x[2] ** 2 + Math.abs(x[3]) + 1e-15 * x[4];
    const { entries } = checkGradient(g, () => [1, NaN, 0, 1, 1e-15], [1, 1, 0, 0, 1]);
    expect(entries.map(({ verdict }) => verdict)).toEqual(['agrees', 'wrong', 'zero', 'undecidable', 'undecidable']);
  });
});
