import { Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { formatSolution, readMps, writeMps } from '../../lib/io/index.js';
import { solveLinearProgram } from '../../lib/optimize/index.js';
import { DIET } from '../support/programs.js';
import { range } from '../support/range.js';
import { sampler } from '../support/sample.js';

const read = (text, options?) => readMps(Buffer.from(text), options);

async function written(model, options?) {
  const chunks = [];
  await writeMps(new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) }), model, options);
  return Buffer.concat(chunks);
}

const numbers = ({
  objective,
  rowLower,
  rowUpper,
  lower,
  upper,
  matrix,
  hessian,
  offset,
  sense,
  integer,
  semiContinuous,
}) => ({
  ...Object.fromEntries(
    Object.entries({ objective, rowLower, rowUpper, lower, upper }).map(([key, values]) => [key, [...values]]),
  ),
  matrix: matrix.toDense?.().toArray() ?? matrix,
  hessian: hessian?.toDense?.().toArray() ?? hessian,
  offset,
  sense,
  integer,
  semiContinuous,
});

const SAMPLE = `* Each kind of row and range
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 L  BELOW
 N  GAIN
 G  ABOVE
 E  UP
 E  DOWN
 N  OTHER
COLUMNS
    X         GAIN               1.0   BELOW              1.0
    X         OTHER              7.0
    M1        'MARKER'                 'INTORG'
    Y         GAIN              2D+0   ABOVE              1.0
    M2        'MARKER'                 'INTEND'
    Z         UP                 -.5   DOWN               1e1
RHS
    B1        GAIN             -10.0   BELOW              4.0
    B1        ABOVE              1.0   UP                 2.0
    B2        ABOVE              9.0
RANGES
    R         BELOW              2.5   ABOVE             -3.0
    R         UP                 1.5   DOWN              -2.0
BOUNDS
 FR S         X
 UP S         Y                  8.0
QUADOBJ
    X         X                 -2.0
    Z         X                  0.5
ENDATA
`;

const EXPECTED = {
  sense: 'maximize',
  objective: [1, 2, 0],
  offset: 10,
  matrix: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, -0.5],
    [0, 0, 10],
    [7, 0, 0],
  ],
  rowLower: [1.5, 1, 2, -2, -Infinity],
  rowUpper: [4, 4, 3.5, 0, Infinity],
  lower: [-Infinity, 0, 0],
  upper: [Infinity, 8, Infinity],
  integer: [false, true, false],
  semiContinuous: [false, false, false],
  hessian: [
    [-2, 0, 0.5],
    [0, 0, 0],
    [0.5, 0, 0],
  ],
};

describe('readMps', () => {
  test.each(
    Object.entries({
      'fixed form': SAMPLE,
      'free form with tabs': SAMPLE.replace(/ +/g, '\t'),
      'no indent': SAMPLE.replace(/^ +/gm, ''),
      'indented sections': SAMPLE.replace(/^(?=[A-Z])/gm, '  '),
      'lower case': SAMPLE.toLowerCase(),
      'blanks in names': SAMPLE.replaceAll('BELOW', 'B L W').replaceAll(' X  ', ' X 1').replace(/ X\n/, ' X 1\n'),
      'no names of sets': SAMPLE.replace(/.*B2.*\n/, '').replace(/ (B1|R |S ) /g, '    '),
      'no names of sets, in free form': SAMPLE.replace(/.*B2.*\n/, '')
        .replace(/ (B1|R |S ) /g, ' ')
        .replace(/ +/g, ' '),
      'sequence numbers': SAMPLE.replace(/^.+$/gm, (line, at) => line.padEnd(72) + String(at).padStart(8, '0')),
      comments: SAMPLE.replace('7.0', '7.0   $ a remark on 2 things'),
      'the sense on one line': SAMPLE.replace('\n    MAX', ' MAXIMIZE'),
      QMATRIX: SAMPLE.replace('QUADOBJ', 'QMATRIX\n X Z 0.5'),
      QSECTION: SAMPLE.replace('QUADOBJ', 'QSECTION GAIN'),
      'Windows text': Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`, 'utf16le'),
      gzip: gzipSync(SAMPLE),
    }),
  )('%s', async (_, text) => expect(numbers((await read(text)) as never)).toEqual(EXPECTED));

  test.each([
    ['LO S X -2', -2, Infinity, false],
    ['UP S X 1e30', 0, Infinity, false],
    ['UP S X -2', -Infinity, -2, false],
    ['UP S X -2\n LO S X 0', 0, -2, false],
    ['FX S X 3', 3, 3, false],
    ['MI S X', -Infinity, Infinity, false],
    ['UP S X 1\n PL S X', 0, Infinity, false],
    ['BV X 1', 0, 1, true],
    ['LI S X 2', 2, Infinity, true],
    ['UI S X 5', 0, 5, true],
    ['SC S X 5\n LO S X 2', 2, 5, false],
    ['SI S X 5', 0, 5, true],
  ])('the bound %j', async (line, lower, upper, integer) => {
    const model = await read(SAMPLE.replace('FR S         X', line));
    expect([model.lower[0], model.upper[0], model.integer[0], model.semiContinuous[0]]).toEqual([
      lower,
      upper,
      integer,
      line[0] === 'S',
    ]);
  });

  test('options choose the objective, the sets and the defaults', async () => {
    const model = await read(SAMPLE, {
      objectiveName: 'OTHER',
      rhsName: 'B2',
      sense: 'minimize',
      lower: -1,
      upper: 6,
      format: 'fixed',
    });
    expect(model).toMatchObject({
      name: 'SAMPLE',
      sense: 'minimize',
      rowNames: ['BELOW', 'GAIN', 'ABOVE', 'UP', 'DOWN'],
    });
    expect([model.objective[0], model.rowLower[2], model.lower[2], model.upper[2]]).toEqual([7, 9, -1, 6]);
    expect((await read(SAMPLE.replace('ROWS', 'OBJNAME\n OTHER\nROWS'))).objectiveName).toBe('OTHER');
    for (const key of ['objectiveName', 'rhsName', 'rangesName', 'boundsName']) {
      await expect(read(SAMPLE, { [key]: 'NONE' })).toRejectWith('ERR_ARGUMENT', /no such/);
    }
  });

  test('says where solvers differ', async () => {
    const warnings = [];
    const model = await read(SAMPLE.replace(/.*'INTEND'\n/, ''), { onWarning: (message) => warnings.push(message) });
    expect([model.integer[2], model.upper[2]]).toEqual([true, 1]);
    expect(warnings).toEqual([expect.stringMatching(/"B2" on line 21/), expect.stringMatching(/"Z".*bound of 1/)]);
    const semi = SAMPLE.replace('UP S ', 'SC S ');
    expect((await read(semi, { semiInteger: 'integer' })).integer[1]).toBe(true);
    expect((await read(semi, { semiInteger: 'continuous' })).integer[1]).toBe(false);
  });

  test.each([
    ['MAX', 'UP', 4, /MAX or MIN/],
    [' G  ABOVE', ' Q  ABOVE', 8, /N, L, G or E/],
    [' E  DOWN', ' E  UP', 10, /second row/],
    ['OTHER              7.0', 'BELOW 7', 14, /second entry/],
    ['OTHER              7.0', 'GAIN 7', 14, /second entry/],
    ['OTHER              7.0', 'NONE 7', 14, /no row named "NONE"/],
    ['OTHER              7.0', 'OTHER', 14, /must have a column/],
    ['7.0', '7,5', 14, /not a number/],
    ['7.0', 'inf', 14, /cannot be Infinity/],
    ['INTORG', 'SOSORG', 15, /marker/],
    ['    Z   ', '    Y   ', 18, /inside and outside/],
    ['B2', 'B1', 22, /second right-hand side/],
    ['RANGES', 'RANGE', 23, /not a section/],
    ['RANGES', 'SOS', 23, /not supported/],
    ['FR S', 'ZZ S', 27, /type of a bound/],
    ['FR S         X', 'LO S X 1e30', 27, /cannot be Infinity/],
    ['UP S ', 'SC S ', 28, /semiInteger/],
    ['QUADOBJ', 'QSECTION UP', 29, /quadratic constraints/],
    ['QUADOBJ', 'ENDATA\nQUADOBJ', 30, /after ENDATA/],
    ['QUADOBJ', 'QMATRIX', 31, /mirror/],
    ['ENDATA', ' X Z 0.5\nENDATA', 32, /second entry/],
    ['ENDATA\n', '', 31, /cut short/],
  ])('%j changed to %j fails on line %i', async (from, to, line, message) => {
    await expect(read(SAMPLE.replace(from, to))).rejects.toMatchObject({
      code: 'ERR_PARSE',
      line,
      message: expect.stringMatching(message),
    });
  });

  test('a damaged file gives a sound model, or a ParseError within the file', async () => {
    const next = sampler(8);
    const below = (n) => Math.floor(((next() + 1) / 2) * n);
    const pieces = SAMPLE.split(/(\s+)/);
    const junk = [
      ...pieces,
      '',
      '\n',
      '$',
      '*',
      'nan',
      '1e999',
      '-1e30',
      '1e30',
      '__proto__',
      'é',
      '\0',
      'OBJNAME',
      'SC',
      'x'.repeat(99),
    ];
    let accepted = 0;
    for (let trial = 0; trial < 1000; trial++) {
      const damaged = [...pieces];
      for (let k = below(3); k >= 0; k--) damaged[below(pieces.length)] = junk[below(junk.length)];
      const text = damaged.join('');
      const model = await read(text).catch((error) => {
        expect([error.code, error.line >= 1 && error.line <= text.split('\n').length]).toEqual(['ERR_PARSE', true]);
      });
      if (!model) continue;
      const [x, rows] = [model.objective, model.rowLower];
      expect(
        formatSolution(model, { status: 'limit', x, reducedCosts: x, rowValues: rows, duals: rows } as never),
      ).toMatch(/limit/);
      accepted++;
    }
    expect(accepted).toBeGreaterThan(100);
  });
});

describe('writeMps', () => {
  const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const real = fc.oneof(
    fc.constant(0),
    fc.double({ min: -1e19, max: 1e19, noNaN: true }).map((x) => x + 0),
  );
  const limitsOf = (limit) =>
    fc
      .tuple(fc.oneof(limit, fc.constant(-Infinity)), fc.oneof(limit, fc.constant(Infinity)))
      .map((pair) => pair.sort((a, b) => a - b));
  const awkward = fc.constantFrom(
    'RHS',
    'BOUND',
    'NAME',
    'ENDATA',
    'COST',
    'MARKER',
    '$x',
    '*',
    '1',
    '2e3',
    'N',
    'é',
    '__proto__',
    'x[1,2]_is_long',
  );
  const models = fc
    .tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 4 }))
    .chain(([m, n]) =>
      fc.record({
        sense: fc.constantFrom('minimize', 'maximize'),
        offset: real,
        objective: exactly(real, n),
        matrix: exactly(exactly(real, n), m),
        rows: exactly(limitsOf(fc.integer({ min: -9, max: 9 }).map((k) => k / 8)), m),
        bounds: exactly(limitsOf(real), n),
        integer: exactly(fc.boolean(), n),
        semiContinuous: exactly(fc.boolean(), n),
        hessian: fc.option(fc.constant(range(n, (i) => range(n, (j) => 1 / (1 + i + j)))), { nil: undefined }),
        rowNames: fc.uniqueArray(awkward, { minLength: m, maxLength: m }),
        columnNames: fc.uniqueArray(awkward, { minLength: n, maxLength: n }),
      }),
    );

  test('what is written is read back exactly', async () => {
    const property = fc.asyncProperty(models, async ({ rows, bounds, ...rest }) => {
      const [rowLower, rowUpper, lower, upper] = [rows, bounds].flatMap((pairs) =>
        range(2, (k) => pairs.map((pair) => pair[k])),
      );
      const model = { ...rest, rowLower, rowUpper, lower, upper };
      const back = await read(await written(model));
      expect(numbers(back as never)).toEqual(numbers(model));
      expect([back.rowNames, back.columnNames]).toEqual([model.rowNames, model.columnNames]);
    });
    await fc.assert(property, { seed: 9, numRuns: 300 });
  });

  test('the fixed form keeps blanks, and as many digits as fit', async () => {
    const objective = [1 / 3, -Math.PI * 1e-100, 123_456_789_012, -Number.MAX_VALUE];
    const model = { objective, columnNames: ['A B', 'C', 'D', 'E'] };
    const back = await read(await written(model, { format: 'fixed', gzip: true }), { format: 'fixed' });
    expect([...back.objective]).toEqual([0.333_333_333_33, -3.1416e-100, 123_456_789_012, -1.7976e308]);
    expect(back.columnNames).toEqual(model.columnNames);
  });

  test('the small limit of a wide range survives', async () => {
    const back = await read(
      await written({ objective: [1], matrix: [[1], [1]], rowLower: [1e-9, -1e12], rowUpper: [1e12, 1e-9] }),
    );
    expect([...back.rowLower, ...back.rowUpper]).toEqual([1e-9, -1e12, 1e12, 1e-9]);
  });

  test.each([
    [{ objective: [1], columnNames: ['a\nENDATA'] }, /one word/],
    [{ objective: [1], name: 'a\nENDATA' }, /one line/],
    [{ objective: [1, 1], columnNames: ['a', 'a'] }, /unique/],
    [{ objective: [1], matrix: [[1]], rowLower: 2, rowUpper: 1 }, /cannot hold/],
  ])('refuses %j', (model, message) => expect(written(model)).toRejectWith('ERR_ARGUMENT', message));
});

describe('formatSolution', () => {
  test('the diet of NAG H02BUF and H02BVF, from a file to a table', async () => {
    const model = await read(await written(DIET, { format: 'fixed' }));
    expect(formatSolution(model, await solveLinearProgram(model), { nonZero: true }).split('\n')).toEqual([
      'Problem    DIET',
      'Status     optimal',
      'Objective  92.5 (minimize)',
      '',
      'Column   Status  Value  Lower  Upper  Reduced cost  Slack',
      'OATMEAL  upper       4      0      4       -3.1875      0',
      'MILK     basic     4.5      0      8             0    3.5',
      'PIE      upper       2      0      2        -3.625      0',
      '',
      'Row     Status  Value  Lower  Upper     Dual  Slack',
      'ENERGY  lower    2000   2000      -  0.05625      0',
    ]);
  });

  test('shows no numbers that do not exist, and no control characters', async () => {
    const model = { name: 'a\x1b[2J', objective: [-1] };
    const solution = await solveLinearProgram(model);
    expect(formatSolution(model, solution)).toBe('Problem    a?[2J\nStatus     unbounded');
    expect(() => formatSolution(DIET, solution)).toFailWith('ERR_ARGUMENT', /solution\.x/);
  });
});
