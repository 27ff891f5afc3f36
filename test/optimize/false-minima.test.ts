// Points that pass a simpler test of optimality, and minima that a simpler verdict would refuse.
import { minimize } from '../../lib/optimize/index.js';

const { exp, fround, sqrt } = Math;
const equality = (fn) => ({ fn, lower: 0, upper: 0 });

test('a saddle that the symmetry of the start hides from a method with no matrix', () => {
  const f = (x) => x.reduce((sum, v, i) => sum + (i === 77 ? (v * v - 1) ** 2 : (v - 1) ** 2), 0);
  const gradient = (x) => x.map((v, i) => (i === 77 ? 4 * v * (v * v - 1) : 2 * (v - 1)));
  expect(minimize(f, new Float64Array(150), { gradient }).value).toBeNear(0, 0, 1e-18);
});

test('a simplex that is pressed against the edge of the domain', () => {
  expect(minimize(([a, b]) => sqrt(a) + (b - 1) ** 2, [1, 0]).x).toBeNear([0, 1], 1e-7, 1e-14);
});

test("Powell's method does not stay far out where f has levelled off (Jennrich and Sampson)", () => {
  const f = ([a, b]) =>
    Array.from({ length: 10 }, (_, k) => k + 1).reduce((sum, i) => sum + (2 + 2 * i - exp(i * a) - exp(i * b)) ** 2, 0);
  expect(minimize(f, [3, 4], { method: 'powell' }).value).toBeNear(124.362, 1e-5);
});

test('a variable that a bound stops is not running off', () => {
  expect(minimize(([a]) => -a, [1], { upper: 1e40 }).x).toBeNear([1e40]);
  expect(minimize(([a]) => exp(-a), [1], { upper: 600, gradient: ([a]) => [-exp(-a)] }).x).toBeNear([600]);
});

test('a squared equality, whose normal vanishes wherever it holds', () => {
  const constraints = [equality(([a, b]) => (a * a + b * b - 2) ** 2)];
  const results = Array.from({ length: 24 }, (_, k) =>
    minimize(([a, b]) => a + b, [9 * Math.sin(k + 1), 5 * Math.cos(2.4 * k)], { constraints, onFailure: 'return' }),
  ).filter(({ converged }) => converged);
  expect(results.length).toBeGreaterThan(18);
  for (const { value } of results) expect(value).toBeNear(-2, 1e-6);
});

test('the corner of a complementarity constraint, far from the origin', () => {
  const shift = 1e4;
  const constraints = [equality(([a, b]) => (a - shift) * (b - shift))];
  const f = ([a, b]) => (a - shift - 1) ** 2 + (b - shift - 1) ** 2;
  expect(minimize(f, [shift + 2, shift + 2], { lower: shift, constraints }).value).toBeNear(1, 1e-8);
});

test('noise in a constrained problem is not a kink (Hock and Schittkowski 37, in single precision)', () => {
  const constraints = [{ fn: ([a, b, c]) => a + 2 * b + 2 * c, lower: 0, upper: 72 }];
  const { x } = minimize(([a, b, c]) => fround(-a * b * c), [10, 10, 10], { lower: 0, upper: 42, constraints });
  expect(x).toBeNear([24, 12, 12], 1e-2);
});

test('a constraint that always holds, but whose linearisation is a barrier', () => {
  const constraints = [{ fn: ([a]) => a * a, lower: 0 }];
  for (const side of [1, -1])
    expect(minimize(([a]) => side * a, [side], { lower: -2, upper: 2, constraints }).value).toBeNear(-2);
});

test('a constraint that touches a bound, with descent beyond the point of contact', () => {
  const options = { lower: [0, -2], upper: 2, constraints: [{ fn: ([a, b]) => b * b - 2 * a, lower: 0 }] };
  expect(minimize(([a, b]) => 9 * a - b, [0, -1], options).x).toBeNear([0, 2]);
  expect(minimize(([a, b]) => -a - b, [0, -1], options).x).toBeNear([2, 2]);
});

test.each(['bfgs', 'newton', 'sqp'])(
  '%s leaves a saddle on a bound whose multiplier is only the error in x',
  (method) => {
    const options = { method, lower: [-2, 0], upper: 2 };
    for (const start of [-1e-20, -0.3, -1, -1.7])
      expect(minimize(([a, b]) => a * a - 2 * a * b, [start, 0], { ...options, scale: 1 }).value).toBeNear(-4);
  },
);
