import { Matrix } from '../../lib/core/index.js';
import { formatMatrix } from '../../lib/io/index.js';
import { BandMatrix, ComplexBandMatrix } from '../../lib/linalg/index.js';
import { SparseMatrix } from '../../lib/sparse/index.js';

const BARE = { rowLabels: false, columnLabels: false };
const NINE = Matrix.fromFunction(3, 3, (i, j) => 3 * i + j + 1);
const COMPLEX = [
  [
    { re: 1, im: -2 },
    { re: 30, im: 4 },
  ],
];

test.each([
  [
    'integers, narrowly',
    [
      [1, -200],
      [30, 4],
    ],
    {},
    '    0     1\n0   1  -200\n1  30     4',
  ],
  ['equal widths', [[1, -200]], { ...BARE, equalWidths: true }, '   1  -200'],
  ['fixed notation', [[0.5, -12, NaN]], BARE, '0.5000  -12.0000  NaN'],
  ['exponents for a wide range', [1e-9, 25], BARE, '1.0000e-09\n2.5000e+01'],
  ['a chosen notation', [[1, 0.26]], { ...BARE, notation: 'exponential', decimals: 1 }, '1.0e+00  2.6e-01'],
  ['a function', [[10, 11]], { ...BARE, format: (x, i, j) => `${x.toString(16)}${j}` }, 'a0  b1'],
  [
    'labels',
    [[1], [2]],
    { title: 'T', rowLabels: ['a', 'b\nc'], columnLabels: ['mass'], indent: 1 },
    ' T\n      mass\n a       1\n b c     2',
  ],
  ['numbers from 1', [[7]], { firstIndex: 1 }, '   1\n1  7'],
  ['a unit triangle', NINE, { ...BARE, triangle: 'lower', diagonal: 'unit' }, '1\n4  1\n7  8  1'],
  ['a strict triangle', NINE, { triangle: 'upper', diagonal: 'blank' }, '   0  1  2\n0     2  3\n1        6\n2'],
  ['a band of a dense matrix', NINE, { ...BARE, bandwidth: { lower: 1, upper: 0 } }, '1\n4  5\n   8  9'],
  [
    'a band matrix',
    BandMatrix.fromDiagonals(
      [
        [1, 0, 3],
        [4, 5],
      ],
      [0, 1],
    ),
    BARE,
    '1  4\n   0  5\n      3',
  ],
  ['a complex band matrix', ComplexBandMatrix.fromDiagonals([COMPLEX[0]], [0]), BARE, '1-2i\n      30+4i'],
  ['a sparse matrix', SparseMatrix.fromTriplets(2, 2, [0, 1], [1, 0], [5, 6]), BARE, '   5\n6'],
  ['brackets', COMPLEX, { ...BARE, complexStyle: 'bracketed' }, '(1, -2)  (30, 4)'],
  ['stacked parts', COMPLEX, { complexStyle: 'stacked' }, '    0   1\n0   1  30\n   -2   4'],
  ['wrapped columns', [[1, 2, 3]], { width: 7 }, '   0  1\n0  1  2\n\n   2\n0  3'],
  ['pages', [1, 2, 3], { title: 'T', pageLength: 4 }, 'T\n   0\n0  1\n1  2\n\fT\n   0\n2  3'],
  ['nothing', new Matrix(0, 3), {}, '(empty, 0×3)'],
])('%s', (_, matrix, options, text) => expect(formatMatrix(matrix, options)).toBe(text));

test.each([
  ['lower', 'rows', [1, 4, 5, 7, 8, 9]],
  ['lower', 'columns', [1, 4, 7, 5, 8, 9]],
  ['upper', 'rows', [1, 2, 3, 5, 6, 9]],
  ['upper', 'columns', [1, 2, 5, 3, 6, 9]],
])('the %s triangle packed by %s', (triangle, packed, values) => {
  expect(formatMatrix(values, { triangle, packed })).toBe(formatMatrix(NINE, { triangle }));
});

test('what cannot be formatted is refused', () => {
  expect(() => formatMatrix([1, 2], { triangle: 'lower', packed: 'rows' })).toFailWith(
    'ERR_ARGUMENT',
    /n\(n \+ 1\)\/2/,
  );
  expect(() => formatMatrix([1], { packed: 'rows' })).toFailWith('ERR_ARGUMENT', /triangle/);
  expect(() => formatMatrix(NINE, { rowLabels: ['a'] })).toFailWith('ERR_ARGUMENT', /length 3/);
  expect(() => formatMatrix(NINE, { pageLength: 1 })).toFailWith('ERR_ARGUMENT', /pageLength must be 2/);
  expect(() => formatMatrix(NINE, { format: String, decimals: 1 })).toFailWith('ERR_ARGUMENT', /not both/);
  expect(() => formatMatrix(SparseMatrix.identity(5000))).toFailWith('ERR_LIMIT');
});
