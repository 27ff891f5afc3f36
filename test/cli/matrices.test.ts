import { readFileSync } from 'node:fs';
import { readMatrix } from '../../lib/io/index.js';
import { file, newPath } from '../io/support.js';
import { expectRefusal, householder, json } from './support.js';

test('info names the kernel, and help lists the commands', () => {
  expect(json(['info']).blas.library).toBe('OpenBLAS');
  expect(householder(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/solve.*eig.*svd.*fit.*sweep/s),
  });
});

describe('solve', () => {
  test('takes A from standard input and b as a row, and saves x', async () => {
    const output = newPath('x.npy');
    const { stdout } = householder(['solve', '-', file('b.csv', '4,7'), '--output', output], '2 1\n1 3');
    expect(stdout).toMatch(/method +dense\nresidual .*\nx\n +1.000000000e\+00\n +2.000000000e\+00\n$/);
    expect(await readMatrix(output)).toBeNear([1, 2], 1e-15);
  });

  test('uses the sparse solver for a large coordinate file', () => {
    const n = 20_000;
    const entries = Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} 4\n${i > 0 ? `${i + 1} ${i} -1\n` : ''}`);
    const result = json(
      ['solve', '-'],
      `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${2 * n - 1}\n${entries.join('')}`,
    );
    expect(result.method).toBe('sparse');
    expect(result.x).toBeNear(Array(n).fill(1), 1e-14);
  });

  test('uses least squares for a tall matrix', () => {
    const result = json(['solve', '-', file('b.csv', '1\n3')], '1\n1');
    expect(result).toMatchObject({ method: 'least-squares', rank: 1 });
    expect([result.x, result.residualNorm, result.residual]).toBeNear(
      [2, Math.SQRT2, Math.SQRT2 / (2 * Math.SQRT2 + Math.sqrt(10))],
      1e-14,
    );
  });

  test('applies --columns to the file that has columns, and --output-format to any name', async () => {
    const a = file('a.mtx', '%%MatrixMarket matrix array real general\n1 1\n2\n');
    const output = newPath('x.out');
    householder(['solve', a, '-', '--columns', 'load', '-o', output, '--output-format', 'npy'], 'node,load\n7,6');
    expect((await readMatrix(output, { format: 'npy' })).toArray()).toEqual([[3]]);
  });

  test('writes a complex solution to standard output as two columns', () => {
    const a = '%%MatrixMarket matrix array complex general\n1 1\n0 2\n';
    expect(householder(['solve', '-', file('b.csv', '1'), '-o', '-'], a).stdout).toMatch(/^-?0,-0.5\n$/);
  });
});

describe('eig', () => {
  test('of a symmetric matrix', async () => {
    const vectors = newPath('v.mtx');
    const result = json(['eig', '-', '--vectors', vectors], '2,1\n1,2');
    expect(result.method).toBe('symmetric');
    expect([result.values, result.residual]).toBeNear([1, 3, 0], 0, 1e-15);
    expect((await readMatrix(vectors)).map(Math.abs)).toBeNear(Array(4).fill(Math.SQRT1_2), 1e-15);
  });

  test('of a rotation', () => {
    const result = json(['eig', '-'], '0,-2\n2,0');
    expect([result.values, result.residual]).toBeNear([0, 2, 0, -2, 0], 0, 1e-15);
  });
});

test('svd gives the values, the rank and the condition number', () => {
  const result = json(['svd', '-'], '3,0\n4,5\n0,0');
  expect([result.values, result.rank, result.conditionNumber, result.residual]).toBeNear(
    [Math.sqrt(45), Math.sqrt(5), 2, 3, 0],
    0,
    1e-14,
  );
});

test.each([
  [['solve', '-'], '1,2\n2,4', /singular/],
  [['solve', 'absent.mtx'], '', /cannot read absent.mtx/],
  [['eig', '-'], '1,2', /must be square/],
  [['svd', '-'], 'x\n1,5\n2,5', /line 2: .* set --delimiter or --decimal/],
  [['svd', '-', '-o', 'values.doc'], '1', /format of values.doc/],
  [['svd', '-', '--max-rows', '0'], '1', /--max-rows must be/],
  [['svd', '-', '--values-only', '--u', 'u.csv'], '1', /cannot be used with/, 2],
  [['svd', '-', '--u', 'u.csv', '--vt', './u.csv'], '1', /a file of its own/],
  [['slove'], '', /Did you mean solve/, 2],
])('%j fails with one line', (args, input, pattern, status = 1) => expectRefusal(args, input, pattern, status));

test('a result never replaces an input', () => {
  const input = file('a.csv', '2');
  expectRefusal(['solve', input, '-o', input.replace('a.csv', './a.csv')], '', /is an input/);
  expect(readFileSync(input, 'utf8')).toBe('2');
});

test('a failure leaves the old output', () => {
  const output = file('x.csv', 'old');
  expectRefusal(['solve', '-', '-o', output], '1,2\n3,x', /line 2/);
  expect(readFileSync(output, 'utf8')).toBe('old');
});
