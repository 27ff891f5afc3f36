import { encodeMatrix, encodeTable, readMatrix, readTable, writeTable } from '../../lib/io/index.js';
import { dribble, newPath } from './support.js';

const table = (text, options) => readTable(Buffer.from(text), options);
const matrix = async (text, options) => (await readMatrix(Buffer.from(text), options)).toArray();

const PLAIN = 'time,T(°C),cost€\n0,21.5,1000\n0.5,-3.25,1.25e-3\n';
const EUROPEAN = PLAIN.replaceAll(',', ';').replaceAll('.', ',');

test.each([
  ['commas', PLAIN],
  ['a byte-order mark', `\ufeff${PLAIN}`],
  ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(PLAIN, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(PLAIN.replace('€', '\x80'), 'latin1')],
  ['a stray byte', Buffer.concat([Buffer.from(PLAIN), Buffer.from('# \xe9', 'latin1')])],
  ['CRLF', PLAIN.replaceAll('\n', '\r\n')],
  ['CR', PLAIN.replaceAll('\n', '\r')],
  ['tabs', PLAIN.replaceAll(',', '\t')],
  ['bars', PLAIN.replaceAll(',', '|')],
  ['aligned columns', PLAIN.replaceAll(',', '   ')],
  ['spaces after commas', PLAIN.replaceAll(',', ', ')],
  ['decimal commas', EUROPEAN],
  ['decimal commas and blanks', EUROPEAN.replaceAll(';', ' ')],
  ['decimal commas in quotes', EUROPEAN.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ',')],
  ['a declared delimiter', `sep=;\n${EUROPEAN}`],
  ['a title and settings', `Cooling, run 7\nGain,5\n\n${PLAIN}`],
  ['a padded title and empty rows', `Cooling;;\n;;\n${EUROPEAN};;\n`],
  ['comments', `# a "note\n% more\n${PLAIN}// 1,2,3\n`],
  ['a commented header', `# ${PLAIN}`],
  ['a row of units', PLAIN.replace('\n', '\ns,°C,[EUR]\n')],
  ['delimiters at both ends', PLAIN.replace(/^.+$/gm, ',$&,')],
  ['Fortran exponents', PLAIN.replace('1000', '1.0D+03')],
  ['grouped thousands', PLAIN.replace('1000', '"1,000.0"')],
  [
    'dates and labels',
    'day,time,site,T(°C),cost€\n02.01.2024,0,"Bern,\nOst",21.5,1000\n03.01.2024,0.5,5" pipe,-3.25,1.25e-3',
  ],
])('a file with %s gives the same numbers', async (_, content) => {
  const bytes = Buffer.from(content);
  for (const source of [bytes, dribble(bytes, 1)]) {
    const { names, columns } = await readTable(source);
    expect(names).toEqual(['time', 'T(°C)', 'cost€']);
    expect(columns).toBeNear([0, 0.5, 21.5, -3.25, 1000, 0.00125]);
  }
  expect(await readMatrix(bytes)).toBeNear([0, 21.5, 1000, 0.5, -3.25, 0.00125]);
});

test.each([
  ['1,2\n3,4', ['column1', 'column2'], [1, 3, 2, 4]],
  ['Mass of sample\n1\n2', ['Mass of sample'], [1, 2]],
  ['t (s) T (K)\n1 2', ['t (s)', 'T (K)'], [1, 2]],
  [',0,1\n0,5,6', ['column1', '0', '1'], [0, 5, 6]],
  ['"a" "b c"\n"row 1" 2 3', ['a', 'b c'], [2, 3]],
  ['a,b,c\n#N/A,,1\nNA,2,null', ['a', 'b', 'c'], [NaN, NaN, NaN, 2, 1, NaN]],
  ['name,x,y\nA,NA,\nB,1,2', ['x', 'y'], [NaN, 1, NaN, 2]],
  ['name,v\nSample 1,2\nSample 2,3', ['v'], [2, 3]],
  ['a;b\n1,234;1.234,5', ['a', 'b'], [1.234, 1234.5]],
  ['a,b\n', ['a', 'b'], []],
])('%j', async (text, names, numbers) => {
  const found = await table(text);
  expect(found.names).toEqual(names);
  expect(found.columns).toBeNear(numbers);
});

test.each([
  ['', 1, /no data/],
  ['a,b\nc,d', 1, /no (numbers|column holds)/],
  ['a,b\n1,2\n\n3\n4,5', 4, /expected 2 fields, found 1/],
  ['1,2\n3,4,5\n6,7,8', 1, /expected 3 fields/],
  ['a,b\n1,5,2,5', 1, /header has 2 fields, but the rows have 4/],
  ['1,12abc\n3,4\n5,6', 1, /"12abc" is not a number/],
  ['a,b\noops,1\n3,4\n5,6', 2, /column "a", "oops"/],
  ['s,v\nA,#DIV/0!\nB,2\nC,3', 2, /"#DIV\/0!" is not/],
  ['x,y\n1,2\nx,y\n3,4', 3, /not a number/],
  ['x,y\n1,2\n3,1e999', 3, /beyond the range/],
  ['a,b\n1,2\n3,"4\n5,6', 3, /never closed/],
  ['a,b\n1,2\n3,"4" 5\n6,"7,0"', 3, /not a number/],
  ['a;b\n1.5;2\n3;2,5', 3, /disagree about the decimal mark/],
  ['a,b\n1,2\n3,\0', 3, /zero byte/],
  ['PK\x03\x04', 1, /zip archive/],
])('%j is refused', async (text, line, cause) => {
  for (const read of [table, matrix]) {
    await expect(read(text)).rejects.toMatchObject({ code: 'ERR_PARSE', line, message: expect.stringMatching(cause) });
  }
});

test.each([
  ['x\n1,5\n2,25', { decimal: ',' }, [[1.5], [2.25]]],
  [
    '0,05\n1,25',
    { delimiter: ',' },
    [
      [0, 5],
      [1, 25],
    ],
  ],
  ['a\tb\n1,234\t2', { decimal: '.' }, [[1234, 2]]],
  ['a;b\n1.234;2', { decimal: ',' }, [[1234, 2]]],
  [
    'depth,5\n3,4\n5,6',
    { header: true },
    [
      [3, 4],
      [5, 6],
    ],
  ],
  ['land,2020,2021\nPeru,1,2', { header: true }, [[1, 2]]],
  [
    'Run 7\n1 2\n3 4',
    { skipLines: 1 },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['Soil,wet\nsite,v\nB,2\nC,3', { header: true }, [[2], [3]]],
  [
    '1,2,3\nx,y\n1,2\n3,4',
    { skipLines: 1 },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['color,v\nred,1\n#f00,2', { comment: '' }, [[1], [2]]],
  ['s,v\na,1\nb,2\nTotal,3', { maxRows: 2 }, [[1], [2]]],
  [
    'a,b,c\n5%,1,2\n6%,3,4',
    { columns: ['c', 1] },
    [
      [2, 1],
      [4, 3],
    ],
  ],
])('%j is ambiguous until %j settles it', async (text, options, rows) => {
  await expect(matrix(text)).toRejectWith('ERR_PARSE', new RegExp(Object.keys(options)[0]));
  expect(await matrix(text, options)).toEqual(rows);
});

test('text columns are kept, even one that starts far down', async () => {
  const { names, text } = await table(`id,x,note\n${'007,1,\n'.repeat(300)}008,2,"said ""no"""`, { text: ['id'] });
  expect([names, text.names]).toEqual([['x'], ['id', 'note']]);
  expect(text.columns.map((column) => [column.length, column[0], column[300]])).toEqual([
    [301, '007', '008'],
    [301, '', 'said "no"'],
  ]);
});

test('a code page is a reported guess unless it is given', async () => {
  const bytes = Buffer.from('\xec\xe0\xf1\xf1\xe0\n1', 'latin1');
  expect((await readTable(bytes)).encoding).toBe('windows-1252');
  expect(await readTable(bytes, { encoding: 'cp1251' })).toMatchObject({ names: ['масса'], encoding: 'windows-1251' });
  await expect(readTable(bytes, { encoding: 'utf-8' })).toRejectWith('ERR_PARSE', /not valid utf-8/);
});

test('a long file crosses chunks and blocks, and counts its lines', async () => {
  const text = `a,b,c\r\n${Array.from({ length: 50_000 }, (_, i) => `${i},${i / 7},${-i - 1}\r\n`).join('')}`;
  const { columns } = await table(text);
  expect(columns[1].every((x, i) => x === i / 7 && columns[0][i] === i && columns[2][i] === -i - 1)).toBe(true);
  expect(columns[2]).toHaveLength(50_000);
  await expect(table(`${text}1,2,x`)).rejects.toMatchObject({ line: 50_002 });
});

test('a row of millions of fields is refused', () =>
  expect(table(`${','.repeat(2e6)}1`, { delimiter: ',' })).toRejectWith('ERR_LIMIT', /columns/));

test('wrong options are named', async () => {
  await expect(table(PLAIN, { columns: ['tme'] })).toRejectWith('ERR_ARGUMENT', /did you mean "time"/);
  await expect(table('a,a\n1,2', { columns: ['a'] })).toRejectWith('ERR_ARGUMENT', /several columns/);
  await expect(table(PLAIN, { delimiter: '.' })).toRejectWith('ERR_ARGUMENT', /delimiter/);
  await expect(table(PLAIN, { encoding: 'runes' })).toRejectWith('ERR_ARGUMENT', /encoding/);
});

describe('writing', () => {
  test('no name or text becomes a formula, and each reads back', async () => {
    const original = {
      names: ['=1+1', '@a', "'-b"],
      columns: [[1], [-2], [3]],
      text: { names: ['+c'], columns: [['=cmd|"x"']] },
    };
    const bytes = await encodeTable(original);
    expect(String(bytes)).toBe(`"'+c","'=1+1","'@a","''-b"\n"'=cmd|""x""",1,-2,3\n`);
    expect(await readTable(bytes)).toMatchObject({ names: original.names, text: original.text });
  });

  test('names that are numbers stay names', async () => {
    const path = newPath('spectra.tsv');
    await writeTable(path, { names: ['400', '500'], columns: [[1], [2]] });
    expect((await readTable(path)).names).toEqual(['400', '500']);
  });

  test('decimal commas bring semicolons', async () => {
    expect(String(await encodeMatrix([[1.5, 2]], { format: 'csv', decimal: ',' }))).toBe('1,5;2\n');
    expect(await readMatrix(await encodeMatrix([1.5, 2.5], { format: 'csv', decimal: ',' }))).toBeNear([1.5, 2.5]);
    await expect(encodeMatrix([[1]], { format: 'csv', decimal: ',', delimiter: ',' })).toRejectWith(
      'ERR_ARGUMENT',
      /differ/,
    );
  });

  test('a ragged or misnamed table is refused', async () => {
    await expect(encodeTable({ names: ['a', 'b'], columns: [[1], []] })).toRejectWith(
      'ERR_ARGUMENT',
      /'b' must have length 1/,
    );
    await expect(encodeTable({ names: [], columns: [] })).toRejectWith('ERR_ARGUMENT', /must have a column/);
    await expect(writeTable(newPath('a.npy'), { names: ['a'], columns: [[1]] })).toRejectWith(
      'ERR_ARGUMENT',
      /misnamed/,
    );
  });
});

test('the row numbers of pandas and R are no part of a matrix', async () => {
  for (const text of [',0,1\n0,2,5\n1,7,3\n', '"","V1","V2"\n"1",2,5\n"2",7,3\n', '"V1" "V2"\n"1" 2 5\n"2" 7 3\n']) {
    expect([...(await readMatrix(Buffer.from(text))).data]).toEqual([2, 5, 7, 3]);
    expect((await readTable(Buffer.from(text))).columns).toHaveLength(3);
  }
  const labeled = Buffer.from(',a,b\n3,2,5\n8,7,3\n');
  await expect(readMatrix(labeled)).toRejectWith('ERR_PARSE', /may label the rows/);
  expect([...(await readMatrix(labeled, { columns: [0, 2] })).data]).toEqual([3, 5, 8, 3]);
});

test('maxRows is refused where it would be ignored', () => {
  const bytes = Buffer.from('%%MatrixMarket matrix array real general\n2 1\n1\n2\n');
  return expect(readMatrix(bytes, { maxRows: 1 })).toRejectWith('ERR_ARGUMENT', /only to delimited text/);
});

test('a stray byte spoils no other field', async () => {
  const bytes = Buffer.concat([Buffer.from('from,to,km\nKöln,Z'), Buffer.of(0xfc), Buffer.from('rich,1\n')]);
  expect((await readTable(bytes)).text.columns).toEqual([['Köln'], ['Zürich']]);
});
