import { ComplexVector, Matrix } from '../../lib/core/index.js';
import { ComplexSparseMatrix, SparseMatrix } from '../../lib/sparse/index.js';
import {
  applyJacobian,
  applyJacobianTransposed,
  copyJacobian,
  createJacobian,
  entriesOf,
  takeJacobian,
} from '../../lib/sparse/newton/jacobian.js';
import { ComplexNewtonSolver, NewtonSolver } from '../../lib/sparse/newton/solver.js';
import { sampleVector } from '../support/sample.js';
import { build, grid } from './problems.js';

const ring = (n) =>
  build(n, (put) => Array.from({ length: n }, (_, i) => (put(i, (i + 1) % n, 1), put(i, (i + n - 1) % n, 1))));

describe.each([
  ['small and dense', 3, {}],
  ['large and dense', 30, {}],
  ['a narrow band', 50, { bandwidth: { lower: 2, upper: 1 } }],
  ['a band wider than the matrix', 4, { bandwidth: { lower: 9, upper: 9 } }],
  ['a grid', 400, { sparsity: grid(20) }],
  ['a ring without a diagonal', 100, { sparsity: ring(100) }],
])('a Jacobian that is %s', (_, n, structure) => {
  const jacobian = createJacobian('test', n, n, structure);
  const mass = SparseMatrix.diagonal(sampleVector(n - 1), 1).add(SparseMatrix.identity(n).scale(3));

  test.each([[undefined], [mass], [mass.toDense()]])('solves real and complex pencils (%#)', (m) => {
    const [real, complex] = [new NewtonSolver('test', jacobian, m), new ComplexNewtonSolver('test', jacobian, m)];
    for (const seed of [1, 2]) {
      entriesOf(jacobian).set(sampleVector(entriesOf(jacobian).length, seed));
      const [x, z] = [sampleVector(n), new ComplexVector(n, sampleVector(2 * n))];
      const left = m ? mass : SparseMatrix.identity(n);
      const b = left.scale(5).subtract(jacobian).multiply(x);
      const c = ComplexSparseMatrix.from(left).scale({ re: 5, im: 2 }).subtract(jacobian).multiply(z).data;
      expect([real.factor(5, -1), complex.factor(5, 2, -1)]).toEqual([true, true]);
      real.solve(b);
      complex.solve(c);
      expect([b, c]).toBeNear([x, z], 0, 1e-12);
      real.dispose();
    }
  });

  test('reports a singular or infinite matrix by its return value', () => {
    const solver = new NewtonSolver('test', jacobian);
    entriesOf(jacobian).fill(0);
    expect(solver.factor(0, 1)).toBe(false);
    expect(solver.factor(1, 1)).toBe(true);
    entriesOf(jacobian)[1] = NaN;
    expect(solver.factor(1, 1)).toBe(false);
  });
});

test('a returned Jacobian may be dense or sparse, but must keep to the structure', () => {
  const rows = [
    [1, 0],
    [2, 3],
  ];
  const band = createJacobian('test', 2, 2, { bandwidth: { lower: 1, upper: 0 } });
  for (const out of [band, new Matrix(2, 2)]) {
    for (const returned of [rows, SparseMatrix.from(rows)]) {
      entriesOf(out).fill(9);
      takeJacobian('test', 'jacobian', returned, out);
      const [product, transposed] = [new Float64Array(2), new Float64Array(2)];
      applyJacobian(copyJacobian('test', 'a', out), Float64Array.of(1, 10), product);
      applyJacobianTransposed(out, Float64Array.of(1, 10), transposed);
      expect([product, transposed]).toBeNear([1, 32, 21, 30]);
    }
  }
  expect(() =>
    takeJacobian(
      'test',
      'jacobian',
      [
        [1, 1],
        [1, 1],
      ],
      band,
    ),
  ).toFailWith('ERR_ARGUMENT', /\(0, 1\)/);
  expect(() => createJacobian('test', 2, 2, { bandwidth: { lower: 0, upper: 0 }, sparsity: band })).toFailWith(
    'ERR_ARGUMENT',
  );
});
