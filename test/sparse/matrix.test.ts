import { inspect } from 'node:util';
import fc from 'fast-check';
import { ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import { matmul } from '../../lib/linalg/index.js';
import { ComplexSparseMatrix, SparseMatrix } from '../../lib/sparse/index.js';
import { grid, vectorFor } from './problems.js';

const small = fc.integer({ min: -3, max: 3 });

describe.each([
  [SparseMatrix, Matrix, small],
  [ComplexSparseMatrix, ComplexMatrix, fc.record({ re: small, im: small })],
])('class %#', (Sparse, Dense, value) => {
  /** A sparse matrix from triplets with duplicates, and the dense sum of the same triplets. */
  const pair = (rows, cols) =>
    fc.array(fc.tuple(fc.nat(rows - 1), fc.nat(cols - 1), value), { maxLength: 15 }).map((triplets) => {
      let dense = new Dense(rows, cols);
      for (const [i, j, entry] of triplets)
        dense = dense.add(new Dense(rows, cols).map((_, p, q) => (p === i && q === j ? entry : 0)));
      return [Sparse.fromTriplets(rows, cols, ...[0, 1, 2].map((k) => triplets.map((triplet) => triplet[k]))), dense];
    });

  test('arithmetic agrees with that of dense matrices', () => {
    const property = fc.property(
      pair(4, 5),
      pair(4, 5),
      pair(5, 3),
      value,
      ([a, denseA], [b, denseB], [c, denseC], factor) => {
        expect(a.toDense()).toBeNear(denseA);
        expect([a.add(b), a.subtract(denseB)].map((m) => m.toDense())).toBeNear([
          denseA.add(denseB),
          denseA.subtract(denseB),
        ]);
        expect([a.multiply(c).toDense(), a.multiply(denseC)]).toBeNear([
          matmul(denseA, denseC),
          matmul(denseA, denseC),
        ]);
        expect(a.multiply(denseC.column(0))).toBeNear(matmul(denseA, denseC).column(0));
        expect([a.transpose().toDense(), a.scale(factor).toDense()]).toBeNear([
          denseA.transpose(),
          denseA.scale(factor),
        ]);
        expect([a.diagonal(), a.diagonal(-1), a.get(2, 3)]).toBeNear([
          denseA.diagonal(),
          denseA.diagonal(-1),
          denseA.get(2, 3),
        ]);
        const { i, j, values } = a.toTriplets();
        for (const copy of [
          Sparse.fromTriplets(4, 5, i, j, values),
          Sparse.from(structuredClone(a)),
          Sparse.from(JSON.parse(JSON.stringify(a))),
        ]) {
          expect(copy.toDense()).toBeNear(denseA);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('set keeps to the pattern, and changes no copy', () => {
    const a = Sparse.from([[1, 0, 2]]);
    const copies = [a.clone(), Sparse.from(a)];
    a.set(0, 2, 5);
    a.set(0, 1, 0);
    expect([a.nonZeros, a.toDense()]).toBeNear([2, Dense.from([[1, 0, 5]])]);
    for (const copy of copies) expect(copy.toDense()).toBeNear(Dense.from([[1, 0, 2]]));
    expect(() => a.set(0, 1, 1)).toFailWith('ERR_ARGUMENT', /\(0, 1\) lies outside/);
    expect(() => a.get(1, 0)).toFailWith('ERR_ARGUMENT');
  });
});

test('stored copies open', () => {
  const fields = '"version":1,"rows":2,"cols":3,"rowStarts":[0,1,2],"columnIndices":[2,0]';
  const real = JSON.parse(`{"format":"householder.SparseMatrix",${fields},"values":[1.5,"-Infinity"]}`);
  const complex = JSON.parse(`{"format":"householder.ComplexSparseMatrix",${fields},"values":[1,2,3,4]}`);
  expect(SparseMatrix.from(real).toDense()).toBeNear([0, 0, 1.5, -Infinity, 0, 0]);
  expect(ComplexSparseMatrix.from(complex).get(1, 0)).toBeNear([3, 4]);
  expect([SparseMatrix.from(real).toJSON(), ComplexSparseMatrix.from(complex).toJSON()]).toEqual([real, complex]);
  expect(() => SparseMatrix.from({ ...real, version: 2 })).toFailWith('ERR_ARGUMENT', /version 2/);
  expect(() => SparseMatrix.from(complex)).toFailWith('ERR_ARGUMENT', /real matrix/);
});

test('diagonals, parts and adjoints', () => {
  expect(SparseMatrix.diagonal([1, 2], -1).add(SparseMatrix.identity(3)).toDense()).toBeNear([
    1, 0, 0, 1, 1, 0, 0, 2, 1,
  ]);
  const a = ComplexSparseMatrix.from([[0, { re: 1, im: 2 }]]);
  expect([a.real(), a.imaginary(), a.conjugate()].map((m) => m.toDense())).toBeNear([0, 1, 0, 2, 0, 0, 1, -2]);
  expect(a.adjoint().get(1, 0)).toBeNear([1, -2]);
  expect(inspect(a)).toBe('ComplexSparseMatrix(1×2, 1 stored) [\n  (0, 1)  1+2i\n]');
  expect(inspect(SparseMatrix.identity(99))).toMatch(/\(9, 9\) {2}1\n {2}⋮/);
});

test('a real matrix multiplies complex operands, and into `out`', () => {
  const a = SparseMatrix.from([
    [1, 2],
    [0, 3],
  ]);
  const [out, complexOut, z] = [new Float64Array(2), new ComplexVector(2), { re: 0, im: 1 }];
  expect(a.multiply([1, 1], { out })).toBe(out);
  expect([out, a.multiply([1, z], { out: complexOut }), a.multiply([[1], [z]])]).toBeNear([
    3, 3, 1, 2, 0, 3, 1, 2, 0, 3,
  ]);
  expect(() => a.multiply(out, { out })).toFailWith('ERR_ARGUMENT', /overlap/);
  expect(() => a.multiply(a, { out })).toFailWith('ERR_ARGUMENT', /vector/);
  expect(() => a.multiply(SparseMatrix.identity(3))).toFailWith('ERR_ARGUMENT', /2 rows/);
});

test.each([
  [[0, 2, 2], [1, 0], /columnIndices\[1\]/],
  [[0, 1, 2], [0, 2], /columnIndices\[1\]/],
  [[1, 1, 2], [0, 1], /rowStarts\[0\]/],
  [[0, 1, 1], [0, 1], /rowStarts\[2\]/],
  [[0, 2], [0, 1], /length 3/],
])('the constructor refuses %j, %j', (rowStarts, columnIndices, message) => {
  expect(() => new SparseMatrix(2, 2, rowStarts, columnIndices, [1, 1])).toFailWith('ERR_ARGUMENT', message);
});

test('impossible sizes are refused at once', () => {
  expect(() => SparseMatrix.fromTriplets(2 ** 31, 1, [], [], [])).toFailWith('ERR_ARGUMENT');
  expect(() => SparseMatrix.identity(1e5).toDense()).toFailWith('ERR_LIMIT');
});

test('a large product, which the addon computes, agrees with that by a dense column', () => {
  for (const a of [grid(30, { wind: 0.5 }), grid(30, { phase: 1 })]) {
    const x = vectorFor(a);
    expect(a.multiply(x)).toBeNear(a.multiply(Array.from(x, (entry) => [entry])), 0, 1e-14);
    a.columnIndices[7] = -1;
    expect(() => a.multiply(x)).toFailWith('ERR_ARGUMENT', /out of range/);
  }
});
