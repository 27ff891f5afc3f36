import { ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import { encodeMatrix, readMatrix, readTable, writeMatrix } from '../../lib/io/index.js';
import { BandMatrix } from '../../lib/linalg/index.js';
import { ComplexSparseMatrix, SparseMatrix } from '../../lib/sparse/index.js';
import { dribble, file, newPath, npy, rowsOf } from './support.js';

const market = (kind, body) => readMatrix(Buffer.from(`%%MatrixMarket matrix ${kind}\n${body}`));

describe('Matrix Market', () => {
  test.each([
    ['array real general', '% by columns\n2 3\n1\n4\n2\n5\n3\n6\n', Matrix, [1, 2, 3, 4, 5, 6]],
    ['array integer symmetric', '2 2\n1\n2\n3', Matrix, [1, 2, 2, 3]],
    ['array real skew-symmetric', '3 3\n1\n2\n3\n', Matrix, [0, -1, -2, 1, 0, -3, 2, 3, 0]],
    ['array complex hermitian', '2 2\n1 0\n2 3\n4 0\n', ComplexMatrix, [1, 0, 2, -3, 2, 3, 4, 0]],
    [
      'COORDINATE Real General',
      '\r\n 1\t2 3\r\n1 1 1.5D+03 % big\r\n1 2 .5\r\n%\r\n1 2 1\x1a',
      SparseMatrix,
      [1500, 1.5],
    ],
    ['coordinate pattern symmetric', '2 2 2\n1 2\n2 2\n', SparseMatrix, [0, 1, 1, 1]],
    ['coordinate complex skew-symmetric', '2 2 1\n2 1 1 2\n', ComplexSparseMatrix, [0, 0, -1, -2, 1, 2, 0, 0]],
    ['array real general', '3 1\n0.1234-100\n−2\n-Inf', Matrix, [0.1234e-100, -2, -Infinity]],
  ])('%s', async (kind, body, Class, entries) => {
    const a = await market(kind, body);
    expect(a).toBeInstanceOf(Class);
    expect(rowsOf(a)).toBeNear(entries);
  });

  test.each([
    ['array real', '', 1, /expected general or/],
    ['array real general too', '', 1, /after the banner/],
    ['array pattern general', '', 1, /needs the coordinate/],
    ['array real general', '%\n', 2, /before its size line/],
    ['array real general', '2.5 2', 2, /rows and columns/],
    ['array real symmetric', '2 3', 2, /must be square/],
    ['array real general', '2 2\n1 2\n3 4', 3, /expected 1 numbers/],
    ['array real general', '1 1\n1,5', 3, /"1,5" is not a number/],
    ['array real general', '1 1\n0x10', 3, /not a number/],
    ['array real general', '1 1\n1e999', 3, /beyond the range/],
    ['array integer general', '1 1\n1.5', 3, /not an integer/],
    ['array real general', '1 2\n1\n', 3, /after 1 of its 2/],
    ['coordinate real general', '2 2 1\n1 1 1\n\n2 2 1', 5, /more entries/],
    ['coordinate real general', '2 2 1\n1 3 1', 3, /column must be an integer from 1 to 2/],
    ['coordinate real symmetric', '2 2 2\n2 1 1\n1 2 1', 4, /one triangle/],
    ['coordinate real skew-symmetric', '2 2 1\n1 1 1', 3, /must be zero/],
    ['coordinate complex hermitian', '2 2 1\n1 1 1 1', 3, /must be real/],
    ['coordinate real general', '9 9 100000000\n1 1 1', 2, /cannot fit in/],
  ])('%s with %j is refused', async (kind, body, line, cause) => {
    await expect(market(kind, body)).rejects.toMatchObject({
      code: 'ERR_PARSE',
      line,
      message: expect.stringMatching(cause),
    });
  });

  test('a file without its banner first does not pass for a table', async () => {
    await expect(readMatrix(file('a.mtx', '2 2 1\n1 1 5\n'))).toRejectWith('ERR_PARSE', /expected %%MatrixMarket/);
    const late = Buffer.from('% note\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5\n');
    await expect(readMatrix(late)).toRejectWith('ERR_PARSE', /expected %%MatrixMarket/);
    await expect(readTable(late)).toRejectWith('ERR_PARSE', /use readMatrix/);
  });

  test('an absurd size is refused', () =>
    expect(market('coordinate real general', '2000000000 2000000000 1\n1 1 1')).toRejectWith('ERR_LIMIT'));

  test('dense matrices are written by columns, and sparse and band ones by entries', async () => {
    const text = async (a) => String(await encodeMatrix(a, { format: 'mtx' })).replace('%%MatrixMarket matrix ', '');
    expect(
      await text([
        [1, 2],
        [3, -0],
      ]),
    ).toBe('array real general\n2 2\n1\n3\n2\n-0\n');
    expect(await text(SparseMatrix.fromTriplets(3, 2, [2], [1], [0.5]))).toBe(
      'coordinate real general\n3 2 1\n3 2 0.5\n',
    );
    expect(await text(BandMatrix.fromDiagonals([[1, 2], [3]], [0, 1]))).toBe(
      'coordinate real general\n2 2 3\n1 1 1\n1 2 3\n2 2 2\n',
    );
  });
});

describe('.npy', () => {
  const swapped = (values) => Buffer.from(Buffer.from(values.buffer).toReversed());

  test.each([
    ['i1', Int8Array, [-128, 127]],
    ['u1', Uint8Array, [0, 255]],
    ['b1', Uint8Array, [0, 1]],
    ['i2', Int16Array, [-32768, 5]],
    ['u2', Uint16Array, [65535, 5]],
    ['i4', Int32Array, [-(2 ** 31), 5]],
    ['u4', Uint32Array, [2 ** 32 - 1, 5]],
    ['i8', BigInt64Array, [-(2n ** 63n), 5n]],
    ['u8', BigUint64Array, [2n ** 63n, 5n]],
    ['f4', Float32Array, [0.375, -Infinity]],
    ['f8', Float64Array, [0.1, NaN]],
  ])('%s in both byte orders', async (type, Class, values) => {
    expect(await readMatrix(npy(`<${type}`, '2,', Class.from(values)))).toBeNear(values.map(Number));
    expect(await readMatrix(npy(`>${type}`, '2,', swapped(Class.from(values))))).toBeNear(values.map(Number).reverse());
  });

  test('half precision, from its smallest number to its largest', async () => {
    const bits = Uint16Array.of(0x0001, 0x0400, 0x3c00, 0xc100, 0x7bff, 0x7c00, 0x7e00);
    expect(await readMatrix(npy('<f2', '7,', bits))).toBeNear([2 ** -24, 2 ** -14, 1, -2.5, 65504, Infinity, NaN]);
  });

  test('Fortran order, complex numbers and version 3, a few bytes at a time', async () => {
    const body = Float32Array.from({ length: 400 }, (_, k) => k);
    const a = await readMatrix(dribble(npy('<c8', '2, 100', body, { fortran: true, version: 3 }), 7));
    expect([a.get(1, 0), a.get(0, 1), a.get(1, 99)]).toBeNear([2, 3, 4, 5, 398, 399]);
  });

  test('a scalar is 1×1, and an empty array keeps its shape', async () => {
    expect(rowsOf(await readMatrix(npy('<f8', '', Float64Array.of(3))))).toEqual([[3]]);
    expect(await readMatrix(npy('<f8', '0, 3', new Float64Array()))).toMatchObject({ rows: 0, cols: 3 });
  });

  test('an integer that no double equals is rounded only on request', async () => {
    const bytes = npy('<i8', '1,', BigInt64Array.of(2n ** 53n + 1n));
    await expect(readMatrix(bytes)).toRejectWith('ERR_PARSE', /9007199254740993; set round/);
    expect(await readMatrix(bytes, { round: true })).toBeNear([2 ** 53]);
  });

  const two = Float64Array.of(1, 2);
  test.each([
    [/holds only 2/, npy('<f8', '3,', two)],
    [/holds more/, npy('<f8', '1,', two)],
    [/3 dimensions/, npy('<f8', '1, 1, 2', two)],
    [/shape "-2" is not valid/, npy('<f8', '-2,', two)],
    [/type "\|O"/, npy('|O', '2,', two)],
    [/version 9/, npy('<f8', '2,', two, { version: 9 })],
    [/inside its header/, npy('<f8', '2,', two).subarray(0, 30)],
  ])('is refused with %s', async (cause, bytes) => {
    await expect(readMatrix(bytes)).toRejectWith('ERR_PARSE', cause);
    await expect(readMatrix(dribble(bytes, 5))).toRejectWith('ERR_PARSE', cause);
  });

  test('an absurd shape is refused', () =>
    expect(readMatrix(npy('<f8', '1000000, 1000000', two))).toRejectWith('ERR_LIMIT'));

  test('a vector is written with one dimension, and its data is aligned', async () => {
    const bytes = await encodeMatrix(ComplexVector.fromParts([1], [2]), { format: 'npy' });
    expect(bytes.toString('latin1', 0, 128)).toBe(
      `${"\x93NUMPY\x01\0\x76\0{'descr': '<c16', 'fortran_order': False, 'shape': (1,), }".padEnd(127)}\n`,
    );
    expect([bytes.length, bytes.readDoubleLE(128), bytes.readDoubleLE(136)]).toEqual([144, 1, 2]);
  });
});

test('what a format cannot hold is refused', async () => {
  await expect(writeMatrix(newPath('a.xlsx'), [[1]])).toRejectWith('ERR_ARGUMENT', /set format/);
  await expect(writeMatrix(newPath('a.csv'), [[{ re: 1, im: 1 }]])).toRejectWith('ERR_ARGUMENT', /complex/);
  await expect(writeMatrix(newPath('a.csv'), new Matrix(0, 2))).toRejectWith('ERR_ARGUMENT', /empty/);
  await expect(writeMatrix(newPath('a.npy'), [[1]], { decimal: ',' })).toRejectWith(
    'ERR_ARGUMENT',
    /only to delimited/,
  );
  await expect(readMatrix(npy('<f8', '', Float64Array.of(3)), { columns: [0] })).toRejectWith(
    'ERR_ARGUMENT',
    /only to delimited/,
  );
});
