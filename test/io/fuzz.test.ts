// Seeded properties: what is written reads back exactly, and damaged input gives a result or one of our own errors.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parseExpression } from '../../lib/cli/expression.js';
import { ComplexMatrix, Matrix } from '../../lib/core/index.js';
import { encodeMatrix, encodeTable, readMatrix, readTable } from '../../lib/io/index.js';
import { SparseMatrix } from '../../lib/sparse/index.js';
import { dribble, npy } from './support.js';

/** For a longer search, set FUZZ_SEED and FUZZ_SCALE. */
const { FUZZ_SEED = 1958, FUZZ_SCALE = 1 } = process.env;
const holds = (runs, ...parts) =>
  fc.assert(fc.asyncProperty(...parts), { seed: Number(FUZZ_SEED), numRuns: runs * FUZZ_SCALE });

const size = fc.integer({ min: 1, max: 5 });
const number = fc.oneof(
  fc.double(),
  fc.integer({ min: -9999, max: 9999 }),
  fc.nat(99_999).map((k) => k / 1000),
);
const numbers = (length) =>
  fc.array(number, { minLength: length, maxLength: length }).map((values) => Float64Array.from(values));
const dense = (Class, width) =>
  fc.tuple(size, size).chain(([rows, cols]) => numbers(width * rows * cols).map((data) => new Class(rows, cols, data)));

describe('round trips', () => {
  test.each([
    ['mtx', Matrix, 1],
    ['npy', Matrix, 1],
    ['csv', Matrix, 1],
    ['mtx', ComplexMatrix, 2],
    ['npy', ComplexMatrix, 2],
  ])('%s of %p', (format, Class, width) =>
    holds(40, dense(Class, width), fc.boolean(), async (a, gzip) => {
      expect(await readMatrix(await encodeMatrix(a, { format, gzip }))).toEqual(a);
    }),
  );

  test('a sparse matrix', () =>
    holds(40, dense(Matrix, 1), async (full) => {
      const a = SparseMatrix.from(full.map((x, i, j) => ((i + j) % 2 ? x : 0)));
      expect(await readMatrix(await encodeMatrix(a, { format: 'mtx' }))).toEqual(a);
    }));

  const name = fc
    .string({ unit: fc.constantFrom(...'ab1é ,;"\'=+-#%\t\n.'), minLength: 1, maxLength: 5 })
    .filter((text) => text === text.trim());
  const dialect = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', ' ', '|'),
    decimal: fc.constantFrom('.', ','),
  });

  test('a table with any names, in any dialect', () =>
    holds(
      120,
      dense(Matrix, 1),
      fc.array(name, { minLength: 5, maxLength: 5 }),
      dialect,
      async (a, labels, options) => {
        fc.pre(options.delimiter !== options.decimal);
        const table = {
          names: labels.slice(0, a.cols),
          columns: Array.from({ length: a.cols }, (_, j) => a.column(j)),
        };
        const bytes = await encodeTable(table, options);
        const { names, columns } = await readTable(bytes, { ...options, header: true });
        expect({ names, columns }).toEqual(table);
        // With no options the file may be ambiguous, but it is never misread.
        const guessed = await readTable(bytes).catch((error) => expect(error.code).toBe('ERR_PARSE'));
        expect(guessed?.columns ?? columns).toEqual(columns);
      },
    ));
});

describe('damaged input', () => {
  const PIECES = [
    '',
    '\n',
    '\r',
    ' ',
    ',',
    ';',
    '"',
    '#',
    '%',
    '-',
    '.',
    'e',
    '0',
    '9',
    '1e999',
    '99999999999',
    'nan',
    '\0',
    '\xff',
    '\xef\xbb\xbf',
    '(',
    ')',
    "'",
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...PIECES));
  const damage = (text, edits) =>
    edits.reduce((old, [place, cut, piece]) => {
      const at = place % (old.length + 1);
      return old.slice(0, at) + piece + old.slice(at + cut);
    }, text);
  const edits = fc.array(edit, { minLength: 1, maxLength: 6 });

  const outcomeOf = (pending) =>
    pending.catch((error) => {
      if (error.code === 'ERR_PARSE') expect(error.line).toBeGreaterThanOrEqual(1);
      else if (error.code !== 'ERR_LIMIT') throw error;
      return 'refused';
    });

  test.each([
    [
      'a coordinate file',
      readMatrix,
      '%%MatrixMarket matrix coordinate complex hermitian\n%\n3 3 3\n1 1 1.5 0\n3 1 -2e3 1\n2 2 4 0\n',
    ],
    ['an array file', readMatrix, '%%MatrixMarket matrix array real skew-symmetric\n3 3\n1.5\n2\n3\n'],
    [
      'a .npy file',
      readMatrix,
      npy('>i2', '2, 3', Int16Array.of(1, 2, 3, 4, 5, 6), { fortran: true }).toString('latin1'),
    ],
    ['a gzip file', readMatrix, gzipSync('1,2\n3,4\n').toString('latin1')],
    ['a matrix of text', readMatrix, '# x y\n1.5 2\n3 4D0\n5 6\n'],
    ['a table', readTable, 'Run 7;;\nsite;t;T\n"a;\nb";1,5;2\nc;;4\nd;5;6\n'],
    ['a short table', readTable, 'a,b\n1,2'],
  ])('%s, in one piece or in many', (_, read, text) =>
    holds(120, edits, async (changes) => {
      const bytes = Buffer.from(damage(text, changes), 'latin1');
      expect(await outcomeOf(read(dribble(bytes, 11)))).toEqual(await outcomeOf(read(bytes)));
    }),
  );

  test('an expression', () =>
    holds(500, edits, async (changes) => {
      const scope = { functions: { exp: Math.exp, max: Math.max }, resolve: () => () => 2 };
      const evaluate = async () =>
        typeof parseExpression('model', damage('a*exp(-(x-b)^2/max(c,1e-3))+.5', changes), scope)();
      expect(['number', 'refused']).toContain(await outcomeOf(evaluate()));
    }));
});
