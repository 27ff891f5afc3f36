import fc from 'fast-check';
import {
  polynomialRoots,
  polynomialRootsWithBounds,
  refinePolynomialRoot,
  solveCubic,
  solveQuartic,
} from '../../lib/roots/index.js';

const expand = (zeros) => zeros.reduce((c, z) => [...c, 0].map((v, k) => (c[k - 1] ?? 0) - z * v), [1]);
const count = (n, f) => Array.from({ length: n }, (_, k) => f(k));
const complex = (re, im) => ({ re, im });

test('the IMSL examples, real and complex', () => {
  expect(polynomialRoots([-2, 4, -3, 1])).toBeNear([1, -1, 1, 0, 1, 1]);
  const roots = polynomialRoots([10, complex(-8, 12), complex(-3, -6), 1]).toArray();
  expect(roots.sort((a, b) => a.im - b.im)).toBeNear([1, 1, 1, 2, 1, 3], 1e-15);
});

test("Wilkinson's polynomial of degree 17, whose coefficients are exact, is solved to the last bit", () => {
  const zeros = count(17, (k) => k + 1);
  const roots = polynomialRoots(expand(zeros));
  expect(roots.real()).toBeNear(zeros, 3e-16);
  expect(roots.imaginary()).toBeNear(zeros.map(() => 0));
});

test('exact multiple roots are recognised', () => {
  const zeros = [-2, -2, -2, 0, 0, 0.5, 1, 1, 1, 1, 1];
  expect(polynomialRoots(expand(zeros))).toBeNear(
    zeros.flatMap((z) => [z, 0]),
    1e-15,
  );
  expect(polynomialRoots([1, 0, 2, 0, 1]).imaginary().sort()).toBeNear([-1, -1, 1, 1], 1e-15);
});

test('extreme sizes and a high degree', () => {
  expect(polynomialRoots([1, -1e250, 1]).real()).toBeNear([1e-250, 1e250], 1e-15);
  expect(polynomialRoots([-1e200, ...count(199, () => 0), 1e-200]).abs()).toBeNear(
    count(200, () => 100),
    1e-15,
  );
  expect(() => polynomialRoots([1e200, 1e-200])).toFailWith('ERR_LIMIT', /root/);
  expect(() => polynomialRoots([1e300, 0, 0, 1e-300])).toFailWith('ERR_LIMIT', /rescale/);
});

test('the radii hold the true roots, even when the iteration is cut short', () => {
  const property = fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 10 }), (zeros) => {
    for (const maxIterations of [2, 500]) {
      const { roots, radii } = polynomialRootsWithBounds(expand(zeros), { maxIterations, onFailure: 'return' });
      const holds = (z, k) => roots.get(k).subtract(z).abs() <= radii[k];
      expect(zeros.every((z) => radii.some((_, k) => holds(z, k)))).toBe(true);
      expect(radii.every((_, k) => zeros.some((z) => holds(z, k)))).toBe(true);
      if (maxIterations > 2)
        expect(roots.real()).toBeNear(
          zeros.toSorted((a, b) => a - b),
          1e-14,
        );
    }
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test('first guesses may be real or equal', () => {
  const { roots, radii } = polynomialRootsWithBounds([5, -2, 1], { guess: [1, 1] });
  expect(roots).toBeNear([1, -2, 1, 2], 1e-15);
  expect(Math.max(...radii)).toBeLessThan(1e-14);
});

test('cubics and quartics are classified', () => {
  expect(solveCubic([-12, 22, -12, 2])).toMatchObject({ real: Float64Array.of(1, 2, 3), discriminant: 64 });
  expect(solveCubic([-1, 0, 0, 1]).discriminant).toBeNear(-27, 1e-14);
  expect(solveCubic(expand([1, 1, 4]))).toMatchObject({ real: Float64Array.of(1, 1, 4), discriminant: 0 });
  expect(solveCubic(expand([1, 1 + 2 ** -30, 2 ** 20])).real).toBeNear([1, 1 + 2 ** -30, 2 ** 20], 1e-15);
  expect(solveQuartic([-1, 0, 0, 0, 1]).discriminant).toBeNear(-256, 1e-14);
  expect(solveQuartic([1, 0, 0, 0, 1]).discriminant).toBeNear(256, 1e-14);
  expect(solveQuartic([1, 0, 0, 0, 1]).real).toHaveLength(0);
  expect(() => solveCubic([1, 2, 3, 0])).toFailWith('ERR_ARGUMENT', /zero/);
});

test("Laguerre's iteration", () => {
  expect(refinePolynomialRoot([-2, 0, 0, 1], 1)).toBeNear([Math.cbrt(2), 0], 1e-15);
  expect(refinePolynomialRoot([1, 0, 1], 3).abs()).toBeNear(1, 1e-15);
  expect(refinePolynomialRoot([1, ...count(19, () => 0), 1], 0).abs()).toBeNear(1, 1e-15);
  expect(refinePolynomialRoot([complex(0, -2), 0, 1], 2)).toBeNear([1, 1], 1e-15);
  expect(refinePolynomialRoot([0, 0, 0, 1, 0, 0, 1], 0.2)).toBeNear([0, 0]);
  expect(() => refinePolynomialRoot([3], 0)).toFailWith('ERR_ARGUMENT');
  expect(() => polynomialRoots([0, 0])).toFailWith('ERR_ARGUMENT');
});
