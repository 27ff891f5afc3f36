import { Complex, ComplexMatrix, Matrix } from '../../lib/core/index.js';
import * as linalg from '../../lib/linalg/index.js';
import * as promises from '../../lib/linalg/promises/index.js';
import {
  EPS,
  adjoint,
  bothFields,
  expectClose,
  expectOrthonormal,
  largest,
  product,
  sampleHermitian,
} from '../support/linear-algebra.js';
import { sampleMatrix } from '../support/sample.js';

const isStable = (value) => value.re < 0;
const below = (a, diagonals) => largest(a.map((entry, i, j) => (i > j + diagonals ? entry : 0)));

describe.each(bothFields([0, 1, 2, 12]))('order %i, complex: %s', (n, complex) => {
  const a = sampleMatrix(n, n, { complex });
  const b = sampleMatrix(n, n, { complex, seed: 5 });

  test('reorderSchur and invariantSubspace', () => {
    const form = linalg.schur(a);
    const { q, t, values, size, valueCondition } = linalg.reorderSchur(form, isStable);
    expectOrthonormal(q);
    expectClose(product(q, t, adjoint(q)), a);
    expect(values.toArray().map(isStable)).toEqual(form.values.toArray().map(isStable).sort().reverse());
    expect(valueCondition).toBeGreaterThanOrEqual(1);
    const { basis, projection } = linalg.invariantSubspace(a, isStable);
    expect(basis.cols).toBe(size);
    expectClose(product(a, basis), product(basis, projection), 1);
  });

  test('generalizedSchur and its reordering', () => {
    const form = linalg.generalizedSchur(a, b);
    const moved = linalg.reorderGeneralizedSchur(form, isStable);
    for (const { q, z, s, t } of [form, moved]) {
      expectOrthonormal(z);
      expectClose(product(q, s, adjoint(z)), a);
      expectClose(product(q, t, adjoint(z)), b);
      expect(below(t, 0) + below(s, complex ? 0 : 1)).toBe(0);
    }
    expect(moved.values.toArray().map(isStable)).toEqual(Array.from({ length: n }, (_, i) => i < moved.size));
    expect(moved.values.abs().sort()).toBeNear(form.values.abs().sort(), 1e-11);
  });

  test('hessenberg and tridiagonalize', () => {
    const { q, h } = linalg.hessenberg(a);
    expectClose(product(q, h, adjoint(q)), a);
    expect(below(h, 1)).toBe(0);
    const hermitian = sampleHermitian(n, { complex });
    const { q: p, diagonal, offDiagonal } = linalg.tridiagonalize(hermitian);
    const t = Matrix.fromFunction(n, n, (i, j) =>
      i === j ? diagonal[i] : Math.abs(i - j) === 1 ? offDiagonal[Math.min(i, j)] : 0,
    );
    expectClose(product(p, t, adjoint(p)), hermitian);
  });

  test('balance is an exact similarity, which unbalance undoes', () => {
    const graded = ComplexMatrix.from(a).map((entry, i, j) =>
      (i === 3 || j === 5) && i !== j ? 0 : entry.multiply(8 ** (i - j)),
    );
    const balancing = linalg.balance(complex ? graded : graded.real());
    const { balanced, order, scales, active } = balancing;
    const [right, left] = [false, true].map((isLeft) =>
      linalg.unbalance(balancing, Matrix.identity(n), { left: isLeft }),
    );
    expect(product(left.transpose(), complex ? graded : graded.real(), right)).toBeNear(balanced);
    expect(Array.from(order, (row, i) => right.get(row, i))).toBeNear(scales);
    if (n === 12) expect([active, largest(balanced) < 1e-3 * largest(graded)]).toEqual([[1, 10], true]);
  });
});

// Bai and Demmel's first test matrix, with sep = 0.3337 and 1/√(1 + ‖X‖²) = 1.716e-5.
const PAIRS = [
  [2, -87, -20000, 10000],
  [5, 2, -20000, -10000],
  [0, 0, 1, -11],
  [0, 0, 37, 1],
];

test('a complex pair moves as one, with the published conditions', () => {
  const form = { q: Matrix.identity(4), t: PAIRS };
  const { size, values, separation, valueCondition } = linalg.reorderSchur(form, [false, false, false, true]);
  expect([size, values.get(0)]).toBeNear([2, 1, Math.sqrt(407)], 1e-10);
  expect(separation / 0.3337).toBeNear(1, 0, 0.7);
  expect(valueCondition * 1.716e-5).toBeNear(1, 0, 0.5);
  const moved = linalg.moveSchurBlock(form, 1, 3);
  expect([moved.position, moved.values.real()]).toBeNear([2, 1, 1, 2, 2], 1e-10);
});

test('an unstable swap is an error that says so', () => {
  const t = [
    [1, 1e10, 1e10, 1e10],
    [-1e-10, 1, 1e10, -1e10],
    [0, 0, 1.00001, 1e10],
    [0, 0, -1e-10, 1.00001],
  ];
  expect(() => linalg.moveSchurBlock({ q: Matrix.identity(4), t }, 2, 0)).toFailWith(
    'ERR_CONVERGENCE',
    /rejected as unstable/,
  );
});

test('what is not a Schur form is refused', () => {
  const q = Matrix.identity(2);
  expect(() =>
    linalg.reorderSchur(
      {
        q,
        t: [
          [1, 2],
          [3, 4],
        ],
      },
      isStable,
    ),
  ).toFailWith('ERR_ARGUMENT', /block at t\[0\]\[0\]/);
  expect(() => linalg.reorderSchur({ q, t: q }, [true])).toFailWith('ERR_ARGUMENT', /select must have length 2/);
  expect(() =>
    linalg.reorderGeneralizedSchur(
      {
        q,
        z: q,
        s: q,
        t: [
          [1, 0],
          [1, 1],
        ],
      },
      isStable,
    ),
  ).toFailWith('ERR_ARGUMENT', /triangular/);
});

test('selections work off the main thread too', async () => {
  const a = sampleMatrix(6, 6);
  expect(await promises.invariantSubspace(a, isStable)).toEqual(linalg.invariantSubspace(a, isStable));
  const form = linalg.generalizedSchur(a, a.transpose());
  expect(await promises.reorderGeneralizedSchur(form, isStable)).toEqual(
    linalg.reorderGeneralizedSchur(form, isStable),
  );
  await expect(promises.schur(a, { signall: 1 })).toRejectWith('ERR_ARGUMENT', /did you mean 'signal'/);
});

test.each(
  bothFields([
    [6, 4, 5],
    [2, 5, 4],
    [3, 8, 2],
    [5, 4, 2],
  ]),
)('generalizedSvd of %i×%i and %i rows, complex: %s', (m, n, p, complex) => {
  const [a, b] = [sampleMatrix(m, n, { complex }), sampleMatrix(p, n, { complex, seed: 3 })];
  const { u, v, c, s, xt, values } = linalg.generalizedSvd(a, b);
  expectOrthonormal(u);
  expectOrthonormal(v);
  expectOrthonormal(Matrix.vstack([c, s]));
  expectClose(product(u, c, xt), a);
  expectClose(product(v, s, xt), b);
  expect(values).toEqual(values.toSorted().reverse());
});

test('eigenvalue conditions match the closed form for a triangle', () => {
  expect(
    linalg.eig(
      [
        [1, 1000],
        [0, 2],
      ],
      { conditions: true },
    ).conditions,
  ).toBeNear(
    [1, 1].map(() => Math.hypot(1, 1000)),
    1e-12,
  );
  expect(linalg.eig([[3]], { b: [[4]], conditions: true }).conditions).toBeNear([0.2], EPS);
});

test('inverse iteration finds the nearest pair, left or right, real or complex', () => {
  const a = [
    [2, 1, 0],
    [0, 5, 1],
    [0, 0, 9],
  ];
  for (const updateShift of [false, true]) {
    const { value, vector } = linalg.inverseIteration(a, 4.9, { updateShift });
    expect([value, vector[1] / vector[0], vector[2]]).toBeNear([5, 3, 0], 1e-13, 1e-14);
  }
  const left = linalg.inverseIteration(a, 5, { left: true, guess: [1, 1, 1] }).vector;
  expect([left[0], left[1] / left[2]]).toBeNear([0, -4], 1e-13, 1e-14);
  const rotation = [
    [0, -1],
    [1, 0],
  ];
  expect(linalg.inverseIteration(rotation, new Complex(0.1, -0.9), { left: true }).value).toBeNear([0, -1], 0, 1e-14);
  expect(() => linalg.inverseIteration(rotation, 0.5)).toFailWith('ERR_CONVERGENCE', /make it complex/);
});
