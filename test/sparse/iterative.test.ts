import { ComplexVector } from '../../lib/core/index.js';
import { SparseMatrix, bicgstab, cg, gmres, incompleteCholesky, incompleteLu } from '../../lib/sparse/index.js';
import { sampleVector } from '../support/sample.js';
import { distance, grid, vectorFor } from './problems.js';

describe.each([
  ['cg', cg, [grid(12), grid(12).scale(-1), grid(12, { phase: 0.4 })]],
  ['gmres', gmres, [grid(12, { wind: 0.6 }), grid(12, { wind: 0.3, shift: [0, 0.5] })]],
  ['bicgstab', bicgstab, [grid(12, { wind: 0.6 }), grid(12, { wind: 0.3, shift: [0, 0.5] })]],
])('%s', (_, method, matrices) => {
  test.each(matrices)('solves with each preconditioner, and with a function for the matrix (%#)', (a) => {
    const x = vectorFor(a);
    const b = a.multiply(x);
    const stronger = (method === cg ? incompleteCholesky : incompleteLu)(a, { level: 2 });
    const results = [undefined, 'jacobi', 'ilu', stronger].map((preconditioner) =>
      method(a, b, { rtol: 1e-11, preconditioner }),
    );
    results.push(method((v, out) => a.multiply(v, { out }), b, { rtol: 1e-11 }));
    for (const result of results) {
      expect(result.x).toBeNear(x, 0, 1e-9);
      expect(result.residualNorm).toBeNear(distance(a.multiply(result.x), b), 1e-10);
    }
    expect(results[2].iterations).toBeLessThan(0.6 * results[0].iterations);
    expect(results[3].iterations).toBeLessThan(results[2].iterations);
  });

  const [a] = matrices;
  const b = a.multiply(sampleVector(144));

  test('ends in as many steps as there are distinct eigenvalues', () => {
    expect(method(SparseMatrix.diagonal(b.map((_, k) => 1 + (k % 3))), b).iterations).toBe(3);
  });

  test('takes a guess, a complex right side, and any scale', () => {
    expect(method(a, b, { x0: sampleVector(144) }).iterations).toBe(0);
    const z = ComplexVector.fromParts(b, b.toReversed());
    expect(a.multiply(method(a, z, { preconditioner: incompleteLu(a) }).x)).toBeNear(z, 0, 1e-6);
    for (const size of [1e-200, 1e200]) {
      expect(
        method(
          a.scale(size),
          b.map((entry) => entry * size),
        ).x,
      ).toBeNear(sampleVector(144), 0, 1e-5);
    }
  });

  test('does not believe its own recurrence', () => {
    const result = method(a, b, { rtol: 1e-19, onFailure: 'return' });
    expect(result).toMatchObject({ converged: false, message: expect.stringMatching(/stopped falling/) });
    expect(result.residualNorm).toBeLessThan(1e-13);
  });

  test('reports why it ended', () => {
    expect(method(a, b, { onProgress: ({ iterations }) => iterations < 3 })).toMatchObject({
      converged: false,
      iterations: 3,
    });
    expect(() => method(a, b, { maxIterations: 2 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
    expect(() => method(a, b, { timeLimit: 1e-9 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
    expect(() => method(a, b, { preconditioner: (r) => r.fill(NaN) })).toFailWith('ERR_CONVERGENCE', /NaN/);
    expect(() => method((x) => x, b, { preconditioner: 'ilu' })).toFailWith('ERR_ARGUMENT', /needs a matrix/);
  });
});

test('with enough fill, incomplete factors are exact', () => {
  for (const a of [grid(6, { wind: 0.5 }), grid(6, { wind: 0.5, shift: [0, 1] })]) {
    expect(incompleteLu(a, { level: 36 })(a.multiply(vectorFor(a)))).toBeNear(vectorFor(a), 0, 1e-14);
  }
});

test("incomplete Cholesky factors survive Kershaw's matrix, on which they break down", () => {
  const a = [
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ];
  expect(cg(a, [3, -1, -1, 3], { preconditioner: 'ichol', rtol: 1e-13 }).x).toBeNear([1, 1, 1, 1], 1e-11);
  expect(() =>
    incompleteCholesky([
      [1, 0],
      [0, -1],
    ]),
  ).toFailWith('ERR_NOT_POSITIVE_DEFINITE', /a\[1\]\[1\]/);
});

test('bicgstab recovers from a breakdown, and gmres needs a long enough cycle', () => {
  const shift = SparseMatrix.diagonal([1, 1, 1], -1).add(SparseMatrix.diagonal([1], 3));
  for (const method of [bicgstab, gmres]) expect(method(shift, [1, 0, 0, 0]).x).toBeNear([0, 0, 0, 1], 0, 1e-8);
  expect(() => gmres(shift, [1, 0, 0, 0], { restart: 2 })).toFailWith('ERR_CONVERGENCE', /stopped falling/);
  expect(() => gmres(shift, [1, 0, 0, 0], { preconditioner: 'jacobi' })).toFailWith('ERR_ARGUMENT', /a\[0\]\[0\]/);
});

test('cg refuses an unsymmetric or indefinite matrix', () => {
  expect(() =>
    cg(
      [
        [2, 1],
        [0, 2],
      ],
      [1, 1],
    ),
  ).toFailWith('ERR_ARGUMENT', /symmetric/);
  expect(() =>
    cg(
      [
        [1, 0],
        [0, -2],
      ],
      [1, 1],
    ),
  ).toFailWith('ERR_CONVERGENCE', /not definite/);
});
