import { Complex, ComplexMatrix, Matrix } from '../../lib/core/index.js';
import { matmul } from '../../lib/linalg/index.js';
import { adjoint, bothFields, expectClose, product } from '../support/linear-algebra.js';
import { sampleMatrix } from '../support/sample.js';

const flip = (a, transpose) => (transpose === 'conjugate' ? adjoint(a) : transpose ? a.transpose() : a);
const FLIPS = [false, true, 'conjugate'];

describe.each(
  bothFields([
    [0, 2, 3],
    [2, 0, 3],
    [4, 4, 4],
    [20, 30, 1],
    [17, 9, 31],
  ]),
)('%i×%i×%i, complex: %s', (m, k, n, complex) => {
  const a = sampleMatrix(m, k, { complex });
  const b = sampleMatrix(k, n, { complex });

  test('with every transposition', () => {
    for (const transposeA of FLIPS) {
      for (const transposeB of FLIPS) {
        expectClose(matmul(flip(a, transposeA), flip(b, transposeB), { transposeA, transposeB }), product(a, b), k);
      }
      expectClose(matmul(flip(a, transposeA), b.column(0), { transposeA }), product(a, b.column(0)), k);
    }
  });

  test('into out, with alpha and beta', () => {
    const [alpha, beta] = complex ? [new Complex(1, 2), new Complex(0, -1)] : [2, -3];
    const out = sampleMatrix(m, n, { complex });
    const expected = product(a, b).scale(alpha).add(out.scale(beta));
    expect(matmul(a, b, { alpha, beta, out })).toBe(out);
    expectClose(out, expected, k + 1);
    out.data.fill(NaN);
    expectClose(matmul(a, b, { out }), product(a, b), k);
  });
});

test.each([3, 20])('out may be an operand, at order %i', (n) => {
  const a = sampleMatrix(n, n);
  const expected = product(a, a);
  expectClose(matmul(a, a, { out: a }), expected);
});

test('one complex operand makes the product complex', () => {
  expect(matmul([[2]], [[{ re: 0, im: 1 }]])).toEqual(ComplexMatrix.from([[{ re: 0, im: 2 }]]));
});

test('bad operands are named', () => {
  expect(() => matmul([[1, 2]], [[1, 2]])).toFailWith('ERR_ARGUMENT', /a real 1×2 matrix by a real 1×2 matrix/);
  expect(() => matmul([[1]], [[1]], { out: Matrix.zeros(2) })).toFailWith('ERR_ARGUMENT', /out must be a real 1×1/);
  expect(() => matmul([[1]], [1], { out: [0] })).toFailWith('ERR_ARGUMENT', /out must be a Matrix/);
  expect(() => matmul([[1]], [1], { beta: 1 })).toFailWith('ERR_ARGUMENT', /beta needs out/);
  for (const n of [2, 40]) {
    const a = Matrix.zeros(n);
    a.set(1, 0, Infinity);
    expect(() => matmul(a, new Float64Array(n))).toFailWith('ERR_ARGUMENT', /a\[1\]\[0\] must be finite/);
    expect(() => matmul(Matrix.zeros(n), a)).toFailWith('ERR_ARGUMENT', /b\[1\]\[0\] must be finite/);
  }
});
