import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { Complex, ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';

const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];
const i = new Complex(0, 1);

describe.each([
  [Matrix, (x) => x],
  [ComplexMatrix, (x) => i.multiply(x)],
])('%p', (Type, lift) => {
  const from = (rows) => Type.from(rows.map((row) => row.map(lift)));
  const a = from(ROWS);

  test('gives copies of its parts', () => {
    expect([a.row(1), a.column(2), a.diagonal(), a.diagonal(1), a.diagonal(-1), a.trace()]).toBeNear(
      [4, 5, 6, 3, 6, 1, 5, 2, 6, 4, 6].map(lift),
    );
    expect(a.block(0, 1, 2, 2)).toEqual(
      from([
        [2, 3],
        [5, 6],
      ]),
    );
    expect(a.transpose()).toEqual(
      from([
        [1, 4],
        [2, 5],
        [3, 6],
      ]),
    );
    expect(Type.from(a.toArray())).toEqual(a);
    expect(Type.from(a).data).not.toBe(a.data);
  });

  test('is built, stacked and changed', () => {
    expect(Type.fromFunction(2, 3, (row, col) => lift(3 * row + col + 1))).toEqual(a);
    expect(Type.diagonal([1, 1])).toEqual(Type.identity(2));
    expect(Type.hstack([a.block(0, 0, 2, 1), a.block(0, 1, 2, 2)])).toEqual(a);
    expect(Type.vstack([a, a]).block(2, 0, 2, 3)).toEqual(a);
    const b = Type.zeros(2, 3);
    b.setBlock(1, 1, from([[7, 8]]));
    b.set(0, 0, lift(9));
    expect(b).toEqual(
      from([
        [9, 0, 0],
        [0, 7, 8],
      ]),
    );
  });

  test('does arithmetic entry by entry', () => {
    expect(a.add(a).subtract(a.scale(3))).toBeNear(a.scale(-1));
    expect(a.multiplyElements(a).divideElements(a)).toBeNear(a);
  });

  test('survives JSON and structuredClone', () => {
    const odd = a.clone();
    odd.data.set([NaN, -Infinity, -0, 5e-324]);
    expect(Type.from(JSON.parse(JSON.stringify(odd)))).toEqual(odd);
    expect(Type.from(structuredClone(odd))).toBeNear(odd);
    expect(() => Type.from({ ...odd.toJSON(), version: 2 })).toFailWith(
      'ERR_ARGUMENT',
      /up to version 1, got version 2/,
    );
  });

  test('refuses bad shapes, indices and sizes', () => {
    expect(() => a.get(2, 0)).toFailWith('ERR_ARGUMENT', /the row must be an integer from 0 to 1, got 2/);
    expect(() => a.set(0, 0.5, 1)).toFailWith('ERR_ARGUMENT', /the column/);
    expect(() => a.set(0, 0, '1')).toFailWith('ERR_ARGUMENT');
    expect(() => a.block(1, 1, 2, 2)).toFailWith('ERR_ARGUMENT');
    expect(() => a.add([[1]])).toFailWith('ERR_ARGUMENT', /other must be 2×3, got a 1×1 matrix/);
    expect(() => Type.hstack([a, [[1]]])).toFailWith('ERR_ARGUMENT', /matrices\[1\]/);
    expect(() => Type.from([[1, 2], [3]])).toFailWith('ERR_ARGUMENT', /rows\[1\] must have length 2/);
    expect(() => Type.from([[1, 'x']])).toFailWith('ERR_ARGUMENT', /rows\[0\]\[1\]/);
    expect(() => new Type(2, 2, new Float64Array(3))).toFailWith('ERR_ARGUMENT');
    expect(() => new Type(2 ** 31, 2 ** 31)).toFailWith('ERR_LIMIT');
  });
});

test('version 1 of each stored form opens', () => {
  expect(Matrix.from({ format: 'householder.Matrix', version: 1, rows: 1, cols: 2, data: [1, 'NaN'] })).toBeNear([
    1,
    NaN,
  ]);
  expect(
    ComplexMatrix.from({ format: 'householder.ComplexMatrix', version: 1, rows: 1, cols: 1, data: [1, 2] }),
  ).toBeNear([1, 2]);
  expect(ComplexVector.from({ format: 'householder.ComplexVector', version: 1, length: 1, data: [1, 2] })).toBeNear([
    1, 2,
  ]);
});

test('complex data is never taken for real', () => {
  expect(() => Matrix.from(structuredClone(ComplexMatrix.identity(2)))).toFailWith(
    'ERR_ARGUMENT',
    /must be a real matrix/,
  );
});

test('takes arrays of another realm', () => {
  const data = runInNewContext('Float64Array.of(1, 2)');
  expect(new Matrix(1, 2, data).data).toBe(data);
});

test('complex parts and conjugates', () => {
  const a = ComplexMatrix.fromParts([[1, 2]], [[3, 4]]);
  expect([a.real(), a.imaginary(), a.conjugate(), a.adjoint().get(1, 0)]).toBeNear([1, 2, 3, 4, 1, -3, 2, -4, 2, -4]);
  const z = ComplexVector.fromParts([3, 0], [4, 0]);
  z.set(1, i);
  expect([z.abs(), z.real(), z.imaginary(), z.arg()[1], z.conjugate()]).toBeNear([
    5,
    1,
    3,
    0,
    4,
    1,
    Math.PI / 2,
    3,
    -4,
    0,
    -1,
  ]);
  expect(ComplexVector.from(JSON.parse(JSON.stringify(z)))).toEqual(z);
  expect(ComplexMatrix.from([z, z]).row(1)).toEqual(z);
});

test('prints aligned, without the middle of a large matrix', () => {
  expect(
    inspect(
      Matrix.from([
        [1, -2.5],
        [1 / 3, 1e-9],
      ]),
    ),
  ).toBe('Matrix(2×2) [\n         1  -2.5\n  0.333333  1e-9\n]');
  expect(inspect(Matrix.identity(500)).split('\n')).toHaveLength(11);
  expect(inspect(ComplexMatrix.from([[i.negate()]]))).toBe('ComplexMatrix(1×1) [\n  0-1i\n]');
  expect(inspect(new ComplexVector(0))).toBe('ComplexVector(0) []');
});
