// What every factor object must do, judged against the dense matrix that it stands for.
import { Complex, ComplexVector, Matrix } from '../../lib/core/index.js';
import { determinant, inverse, norm } from '../../lib/linalg/index.js';
import { adjoint, expectSolution } from './linear-algebra.js';
import { sampleMatrix, sampleVector } from './sample.js';

export const sampleEntries = (n, complex, seed = n) =>
  complex ? new ComplexVector(n, sampleVector(2 * n, seed)) : sampleVector(n, seed);

export function expectFactorsOf(a, factors) {
  const n = a.rows;
  for (const b of [sampleVector(n), sampleMatrix(n, 2), sampleEntries(n, true)]) {
    expectSolution(a, factors.solve(b), b);
    expectSolution(a.transpose(), factors.solve(b, { transpose: true }), b);
    expectSolution(adjoint(a), factors.solve(b, { transpose: 'conjugate' }), b);
  }
  expectSolution(a, factors.inverse(), Matrix.identity(n));
  const condition = norm(a, 1) * norm(inverse(a), 1);
  expect(factors.rcond() * condition).toBeGreaterThan(0.99);
  expect(factors.rcond() * condition).toBeLessThan(10);
  const ratio = Complex.from(factors.determinant()).divide(determinant(a));
  expect(ratio.subtract(1).abs()).toBeLessThan(1e-14 * n * condition);
}

/** D A E, for diagonal matrices whose entries span two hundred orders of magnitude. */
export const unitOf = (i) => 10 ** (((i * 73) % 200) - 100);
export const inBadUnits = (a, columnUnit = (j) => unitOf(3 * j + 1)) =>
  a.map((x, i, j) => x * unitOf(i) * columnUnit(j));
