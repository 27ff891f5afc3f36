import { Complex, ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import {
  VectorView,
  givens,
  gram,
  kron,
  modifiedGivens,
  normalizeColumns,
  rankUpdate,
} from '../../lib/linalg/index.js';
import {
  adjoint,
  diagonal,
  expectClose,
  expectOrthonormal,
  product,
  sampleHermitian,
} from '../support/linear-algebra.js';
import { sampleMatrix } from '../support/sample.js';

const i = new Complex(0, 1);

describe('VectorView', () => {
  test('strides, in both directions and overlapping', () => {
    const data = Float64Array.of(1, -7, 3, 7, 5);
    const odd = VectorView.of(data, { stride: 2 });
    expect([...VectorView.of(data, { offset: 3, stride: -2 }).toVector()]).toEqual([7, -7]);
    expect([VectorView.of(data).indexOfLargest(), VectorView.of(data).absoluteSum(), odd.dot([1, 1, 2])]).toEqual([
      1, 23, 14,
    ]);
    odd.scale(2).addScaled(10, VectorView.of(data, { offset: 4, stride: -2 }));
    expect([...data]).toEqual([102, -7, 66, 7, 30]);
    VectorView.of(data, { offset: 1 }).copyFrom(VectorView.of(data, { length: 4 }));
    expect([...data]).toEqual([102, 102, -7, 66, 7]);
    expect(VectorView.of(Float64Array.of(3e200, 4e200)).norm()).toBeNear(5e200, 1e-15);
    expect([[], [1, NaN, 9]].map((x) => VectorView.of(Float64Array.from(x)).indexOfLargest())).toEqual([-1, 1]);
  });

  test('complex entries', () => {
    const z = ComplexVector.from([new Complex(1, 2), new Complex(-2, 0.5)]);
    expect(VectorView.of(z).dot(z, { conjugate: true })).toMatchObject({ re: 9.25, im: 0 });
    expect(VectorView.of(z).dot([i, 2])).toMatchObject({ re: -6, im: 2 });
    expect([VectorView.of(z).absoluteSum(), VectorView.of(z).indexOfLargest()]).toEqual([5.5, 0]);
    VectorView.of(z).scale(i).addScaled(i, [1, 2]).scale(2);
    expect([...z.data]).toEqual([-4, 4, -1, 0]);
  });

  test.each([false, true])('rows and columns are swapped, rotated and transformed (complex: %s)', (complex) => {
    const a = sampleMatrix(2, 2, { complex });
    const b = a.clone();
    VectorView.column(b, 0).swap(VectorView.column(b, 1));
    expectClose(
      b,
      product(
        a,
        Matrix.from([
          [0, 1],
          [1, 0],
        ]),
      ),
      0,
    );
    const h = sampleMatrix(2, 2, { complex, seed: 5 });
    const expected = product(h, b);
    VectorView.row(b, 0).transform(VectorView.row(b, 1), h);
    expectClose(b, expected);
    const rotation = givens(b.get(0, 0), b.get(1, 0));
    VectorView.row(b, 0).rotate(VectorView.row(b, 1), rotation);
    expectClose(b.column(0), [rotation.r, 0]);
    expectClose(gram(b), gram(expected));
  });

  test('mistakes are refused before anything changes', () => {
    const data = Float64Array.of(1, 2);
    const view = VectorView.of(data);
    const mistakes = [
      () => VectorView.of([1, 2]),
      () => VectorView.of(data, { stride: 0 }),
      () => VectorView.of(data, { offset: 1, length: 2 }),
      () => view.addScaled(1, [1]),
      () => view.copyFrom([i, i]),
      () => view.scale(i),
      () => view.swap(VectorView.of(new ComplexVector(2))),
      () => view.rotate(view),
      () =>
        view.transform(view, [
          [i, 0],
          [0, 1],
        ]),
    ];
    for (const mistake of mistakes) expect(mistake).toFailWith('ERR_ARGUMENT');
    expect([...data]).toEqual([1, 2]);
  });
});

test('givens at the ends of the range', () => {
  for (const scale of [1, 2 ** 1020, 2 ** -1070]) {
    expect(Object.values(givens(-3 * scale, 4 * scale))).toBeNear([0.6, -0.8, -5 * scale], 1e-15);
  }
  expect([givens(0, 2), givens(2, 0)]).toEqual([
    { c: 0, s: 1, r: 2 },
    { c: 1, s: 0, r: 2 },
  ]);
});

test.each([
  [1, 2, 5, 1],
  [1, 2, 1, -5],
  [1e-20, 1e30, 3, 4],
  [1, 1, 0, 2],
  [3, 1, 2, 0],
])('modifiedGivens(%d, %d, %d, %d)', (d1, d2, x, y) => {
  const { transform, weights, r } = modifiedGivens(d1, d2, x, y);
  const roots = diagonal(weights.map(Math.sqrt));
  expectClose(product(roots, transform, [x, y]), [Math.sqrt(weights[0]) * r, 0]);
  expectOrthonormal(product(roots, transform, diagonal([d1 ** -0.5, d2 ** -0.5])));
  expect(weights.every((weight) => Math.abs(Math.log2(weight)) <= 25)).toBe(true);
});

test.each([false, true])('structured products (complex: %s)', (complex) => {
  const [a, b] = [sampleMatrix(4, 3, { complex }), sampleMatrix(4, 3, { complex, seed: 1 })];
  const [small, c] = [sampleHermitian(3, { complex }), sampleHermitian(4, { complex })];
  expectClose(product(kron(a, small), kron(adjoint(b), small)), kron(product(a, adjoint(b)), product(small, small)));
  const alpha = complex ? new Complex(2, 1) : 2;
  const cross = product(a, adjoint(b)).scale(alpha);
  const cases = [
    [gram(a), product(adjoint(a), a)],
    [gram(a, { weights: c }), product(adjoint(a), c, a)],
    [gram(a, { weights: [1, 2, 3, 4] }), product(adjoint(a), diagonal([1, 2, 3, 4]), a)],
    [gram(a, { weights: small, transpose: true }), product(a, small, adjoint(a))],
    [gram(a, { weights: [1, 2, 3], transpose: true }), product(a, diagonal([1, 2, 3]), adjoint(a))],
    [rankUpdate(c, a, { alpha: -2, beta: 3 }), c.scale(3).subtract(product(a, adjoint(a)).scale(2))],
    [rankUpdate(c, a, { y: b, alpha }), c.add(cross).add(adjoint(cross))],
  ];
  for (const [actual, expected] of cases) {
    expectClose(actual, expected);
    expectClose(actual, adjoint(actual), 0);
  }
  const symmetric = product(a, b.transpose()).scale(alpha);
  expectClose(rankUpdate(c, a, { y: b, alpha, beta: 0, conjugate: false }), symmetric.add(symmetric.transpose()));
});

test('small exact cases, and refusals', () => {
  expect(kron([[1, 2]], [[1], [10]]).toArray()).toEqual([
    [1, 2],
    [10, 20],
  ]);
  expect(
    normalizeColumns([
      [1.2e308, 0],
      [1.6e308, 0],
    ]).data,
  ).toBeNear([0.6, 0, 0.8, 0], 1e-15);
  expectClose(normalizeColumns([[3], [i.multiply(4)]]), ComplexMatrix.from([[0.6], [i.multiply(0.8)]]));
  expect(() => rankUpdate([[1]], [1], { alpha: i })).toFailWith('ERR_ARGUMENT', /alpha must be real/);
  expect(() =>
    gram([[1, 2]], {
      weights: [
        [1, 2],
        [3, 4],
      ],
      transpose: true,
    }),
  ).toFailWith('ERR_ARGUMENT', /symmetric/);
  expect(() => kron([[1e200]], [[1e200]])).toFailWith('ERR_LIMIT');
});
