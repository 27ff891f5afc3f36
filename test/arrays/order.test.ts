import fc from 'fast-check';
import { ComplexMatrix, ComplexVector } from '../../lib/core/index.js';
import {
  argmax,
  argmin,
  argsort,
  argsortRows,
  findInterval,
  findNearest,
  invertPermutation,
  isPermutation,
  permutationCycles,
  permute,
  permuteMatrix,
  ranks,
  searchSorted,
  sortRows,
} from '../../lib/arrays/index.js';

const list = (values) => Array.from(values);
const awkward = fc.oneof(fc.integer({ min: -4, max: 4 }), fc.double(), fc.constantFrom(NaN, -0, Infinity, -Infinity));

describe('sorting', () => {
  test('argsort agrees with the stable sort of the language, with NaN last in both directions', () => {
    fc.assert(
      fc.property(fc.array(awkward, { maxLength: 300, size: 'max' }), fc.boolean(), (values, descending) => {
        const before = (a, b) => (descending ? a > b : a < b) || (!Number.isNaN(a) && Number.isNaN(b));
        const expected = list(values.keys()).sort(
          (i, j) => before(values[j], values[i]) - before(values[i], values[j]),
        );
        expect(list(argsort(values, { descending }))).toEqual(expected);
        expect(list(permute(expected, ranks(values, { descending })))).toEqual(list(values.keys()));
      }),
      { seed: 1 },
    );
  });

  test('by magnitude, over a subset, of strings, and by a comparison', () => {
    expect(list(argsort([30, -40, 10], { by: 'magnitude' }))).toEqual([2, 0, 1]);
    expect(list(argsort([{ re: 3, im: 4 }, 1, -6], { by: 'magnitude' }))).toEqual([1, 0, 2]);
    expect(list(argsort([5, 1, 5, 0], { indices: [2, 1, 0] }))).toEqual([1, 2, 0]);
    expect(list(argsort(['b', 'B', 'a', 'b'], { descending: true }))).toEqual([0, 3, 2, 1]);
    expect(list(ranks([[1, 2, 3], [], [7]], { compare: (a, b) => a.length - b.length }))).toEqual([2, 0, 1]);
  });

  test('rows sort lexicographically and stably', () => {
    const a = [
      [2, 1, 0],
      [1, 9, 1],
      [2, 0, 2],
      [1, 9, 3],
    ];
    expect(list(argsortRows(a))).toEqual([1, 3, 2, 0]);
    expect(list(argsortRows(a, { columns: [1, 0], descending: true }))).toEqual([1, 3, 0, 2]);
    expect(sortRows(a, { columns: [0] }).column(2)).toBeNear([1, 3, 0, 2]);
  });

  test('extremes take the first of equals, and do not hide NaN', () => {
    expect([argmax([1, -7, 5, 5]), argmin([1, -7, -7]), argmax([1, -7, 7], { by: 'magnitude' })]).toEqual([2, 1, 1]);
    expect([argmin([1, NaN, 0]), argmax([-Infinity, -Infinity])]).toEqual([1, 0]);
    expect(argmin(ComplexVector.from([{ re: 3, im: 3 }, 5]), { by: 'magnitude' })).toBe(0);
  });

  test.each([
    [() => argsort([1, 'a']), /values\[1\]/],
    [() => argsort(['a', 1]), /a string/],
    [() => argsort(['a'], { by: 'magnitude' }), /only to numbers/],
    [() => argsort([1, 2], { compare: (a, b) => a > b }), /result of compare/],
    [() => argsort([1, 2], { compare: () => NaN }), /result of compare/],
    [() => argsort([1], { indices: [1] }), /indices\[0\]/],
    [() => argmax([{ re: 1, im: 1 }]), /no order/],
    [() => argmax([]), /at least one/],
    [() => sortRows([[1]], { columns: [1] }), /columns\[0\]/],
  ])('refusal %#', (call, message) => expect(call).toFailWith('ERR_ARGUMENT', message));

  test('an absurd length is refused at once', () => {
    expect(() => argsort({ length: 2 ** 40 }, { compare: () => 0 })).toFailWith('ERR_LIMIT');
  });
});

describe('permutations', () => {
  test('validity, inverse and cycles', () => {
    expect([[], [2, 0, 1], [0, 0], [1, 2], [0.5, 1], [-1, 0], [NaN]].map(isPermutation)).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
      false,
    ]);
    expect(list(invertPermutation([2, 0, 1]))).toEqual([1, 2, 0]);
    expect(permutationCycles([2, 1, 3, 0, 5, 4])).toEqual([[0, 2, 3], [1], [4, 5]]);
    expect(() => invertPermutation([1, 1])).toFailWith('ERR_ARGUMENT', /got 1 at index 1/);
  });

  test('permute gathers or scatters, and keeps the type', () => {
    expect(permute(['c', 'a', 'b'], [1, 2, 0])).toEqual(['a', 'b', 'c']);
    expect(permute(['c', 'a', 'b'], [2, 0, 1], { inverse: true })).toEqual(['a', 'b', 'c']);
    expect(permute(BigInt64Array.of(1n, 2n), [1, 0])).toEqual(BigInt64Array.of(2n, 1n));
    expect(permute(ComplexVector.fromParts([1, 2], [3, 4]), [1, 0])).toBeNear([2, 4, 1, 3]);
    expect(() => permute([1, 2, 3], [1, 0])).toFailWith('ERR_ARGUMENT', /length 3/);
  });

  test('permuteMatrix', () => {
    const a = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    expect(permuteMatrix(a, { rows: [1, 0], columns: [1, 2, 0] })).toBeNear([5, 6, 4, 2, 3, 1]);
    expect(permuteMatrix(a, { columns: [1, 2, 0], inverse: true })).toBeNear([3, 1, 2, 6, 4, 5]);
    expect(permuteMatrix(ComplexMatrix.fromParts([[1, 2]], [[3, 4]]), { columns: [1, 0] })).toBeNear([2, 4, 1, 3]);
  });
});

describe('searches', () => {
  test('agree with a linear scan, in both directions', () => {
    const small = fc.integer({ min: -9, max: 9 });
    fc.assert(
      fc.property(fc.array(small, { minLength: 2 }), small, fc.boolean(), (values, doubled, descending) => {
        const sign = descending ? -1 : 1;
        const table = values.sort((a, b) => sign * (a - b));
        const x = doubled / 2;
        const through = table.filter((entry) => sign * entry <= sign * x).length;
        expect(searchSorted(table, x, { descending })).toBe(table.filter((entry) => sign * entry < sign * x).length);
        expect(searchSorted(table, x, { descending, side: 'right' })).toBe(through);
        expect(Math.abs(table[findNearest(table, x)] - x)).toBe(Math.min(...table.map((entry) => Math.abs(entry - x))));
        if (table[0] !== table.at(-1))
          expect(findInterval(table, x)).toBe(Math.max(0, Math.min(table.length - 2, through - 1)));
      }),
      { seed: 2, numRuns: 400 },
    );
  });

  test('strings, tiny tables and far values', () => {
    expect([searchSorted(['ant', 'bee', 'cat'], 'bat'), searchSorted([], 1), findNearest([4], 9)]).toEqual([1, 0, 0]);
    expect([findNearest([0, 1, 2], 1e300), findNearest([2, 1, 0], -Infinity), findNearest([0, 2], 1)]).toEqual([
      2, 2, 0,
    ]);
  });

  test('refusals', () => {
    expect(() => searchSorted([3, 2, 1], 2)).toFailWith('ERR_ARGUMENT', /ascending/);
    expect(() => searchSorted([1, NaN, 3], 2)).toFailWith('ERR_ARGUMENT', /table\[1\]/);
    expect(() => searchSorted([1, 2], '1')).toFailWith('ERR_ARGUMENT', /a string/);
    expect(() => findInterval([1], 1)).toFailWith('ERR_ARGUMENT', /length 2/);
    expect(() => findNearest([1], NaN)).toFailWith('ERR_ARGUMENT', /x must/);
  });
});
