// Long files are read from their bytes. Expected values come from `Number`, which rounds correctly.
import fc from 'fast-check';
import { readMatrix, readTable } from '../../lib/io/index.js';
import { ComplexSparseMatrix } from '../../lib/sparse/index.js';

/** Enough rows that the header and the sample of the layout are far behind. */
const LEAD = 1500;
const after = (row, text) => Buffer.from(`${row}\n`.repeat(LEAD) + text);
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1958, numRuns });
const digits = (maxLength) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength, size: 'max' });

/** The exact decimal that lies halfway above m · 2ᵉ, cut to `length` digits, and its two neighbours. */
function nearHalfway([m, e, length]) {
  const exact = String((2n * m + 1n) * (e > 0 ? 2n ** BigInt(e - 1) : 5n ** BigInt(1 - e)));
  const power = Math.min(e - 1, 0) + Math.max(exact.length - length, 0);
  return [-1n, 0n, 1n].map((step) => `${BigInt(exact.slice(0, length)) + step}e${power}`);
}

test('every number is correctly rounded', async () => {
  const significand = fc.noBias(fc.bigInt(2n ** 52n, 2n ** 53n - 1n));
  const exponent = fc.oneof(fc.integer({ min: -12, max: 40 }), fc.integer({ min: -1074, max: 960 }));
  const texts = [
    ...['-0', '+.5', '5.', '1e23', '9007199254740993', '4.9e-324', '1.7976931348623157e308', '1e-400', '0e999'],
    ...sample(fc.noBias(fc.double({ noNaN: true, noDefaultInfinity: true })), 2000).map(String),
    ...sample(fc.tuple(digits(8), digits(30), fc.integer({ min: -330, max: 299 })), 3000).map(
      ([whole, fraction, power]) => `-${whole}.${fraction}E${power}`,
    ),
    ...sample(fc.tuple(significand, exponent, fc.integer({ min: 16, max: 33 })), 3000).flatMap(nearHalfway),
  ];
  const { data } = await readMatrix(after('0.5', `${texts.join('\n')}\n`));
  expect(texts.filter((text, k) => !Object.is(data[LEAD + k], Number(text)))).toEqual([]);
});

test.each([
  ['1.5,2', ' 1D2 ,\r\n\r\n , \n,-4,,\r7,8\n', {}, [100, NaN, NaN, -4, 7, 8]],
  ['1,5;2', '2,25;,5\n1.234,5;nan\n', {}, [2.25, 0.5, 1234.5, NaN]],
  ['1.5 2', '\t3\t 4 \n# note\n5 6', {}, [3, 4, 5, 6]],
  ['1.5\t2', '\t4\n1 234\t6\n', {}, [NaN, 4, 1234, 6]],
  ['1.5,2', '3,4\n5,6\n7,8\n', { columns: [1, 0], maxRows: LEAD + 2 }, [4, 3, 6, 5]],
  ['1.5,2', '-3,4\n5,6\n', { comment: '-' }, [5, 6]],
  ['1.5,2', '"3\n",4\n5,6\n', {}, [3, 4, 5, 6]],
])('far below %j, %j is read as at the top', async (row, text, options, expected) => {
  const { data } = await readMatrix(after(row, text), options);
  expect([...data.subarray(2 * LEAD)]).toEqual(expected);
});

test.each([
  ['1.5,2', ['3', '3,4,5', '3,1e', '3,.', '3,-', '3,1.2.3', '3,4 5', '3,1-2', '3,1e999', '3,0x10', '3,4\0']],
  ['1,5;2', ['3;2.5', '3;4,']],
  ['1.5 2', ['3-4', '3 4 5']],
])('far below %j, a fault is found on its line', async (row, faults) => {
  for (const fault of faults) {
    const refused = readTable(after(row, `${fault}\n${row}\n`));
    await expect(refused).rejects.toMatchObject({ code: 'ERR_PARSE', line: LEAD + 1 });
  }
});

test('a first decimal mark far down is still questioned', () =>
  expect(readTable(after('10;20', '1.234;2\n'))).toRejectWith('ERR_PARSE', /decimals or thousands/));

describe('a long coordinate file', () => {
  const entries = sample(fc.tuple(fc.nat(199), fc.noBias(fc.nat(99)), fc.integer(), fc.integer()), 3000);
  const text = (lines) =>
    Buffer.from(`%%MatrixMarket matrix coordinate complex general\n200 100 ${lines.length}\n${lines.join('\r\n')}\n`);
  const lines = entries.map(([i, j, re, im]) => `${i + 1} ${j + 1} ${re / 7} ${im / 7}`);

  test('in any order, with duplicates', async () => {
    const [i, j] = [0, 1].map((k) => entries.map((entry) => entry[k]));
    const values = entries.map(([, , re, im]) => ({ re: re / 7, im: im / 7 }));
    const a = await readMatrix(text(lines));
    expect(a.toJSON()).toEqual(ComplexSparseMatrix.fromTriplets(200, 100, i, j, values).toJSON());
  });

  test.each(['201 1 0 0', '1 1 0', '1 1 0 0 0', '1 1 0 x'])('with the line %j', (fault) =>
    expect(readMatrix(text(lines.with(2500, fault)))).rejects.toMatchObject({ code: 'ERR_PARSE', line: 2503 }),
  );
});
