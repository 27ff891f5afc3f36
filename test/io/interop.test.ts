import { Matrix } from '../../lib/core/index.js';
import { fromArrow, fromNdarray, toArrow, toNdarray } from '../../lib/io/index.js';

describe('ndarray', () => {
  const data = Float64Array.of(0, 1, 2, 3, 4, 5, 6);

  test('contiguous rows are shared, both ways', () => {
    const a = fromNdarray({ data, shape: [2, 3], stride: [3, 1], offset: 1 });
    expect([a.data.buffer === data.buffer, a.toArray()]).toEqual([
      true,
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ]);
    expect(toNdarray(a)).toEqual({ data: a.data, shape: [2, 3], stride: [3, 1], offset: 0 });
    expect(toNdarray(a).data).toBe(a.data);
  });

  test('other layouts and types are copied', () => {
    expect(fromNdarray({ data, shape: [2, 2], stride: [-1, 3], offset: 1 }).toArray()).toEqual([
      [1, 4],
      [0, 3],
    ]);
    expect(fromNdarray({ data: BigInt64Array.of(1n, 2n), shape: [2] })).toEqual(Matrix.from([[1], [2]]));
    expect(fromNdarray({ data: [], shape: [0, 4] }).cols).toBe(4);
  });

  test('a view that is no matrix is refused', () => {
    expect(() => fromNdarray({ data, shape: [2, 4] })).toFailWith('ERR_ARGUMENT', /reach outside/);
    expect(() => fromNdarray({ data, shape: [1, 1, 1] })).toFailWith('ERR_ARGUMENT', /dimensions/);
    expect(() => fromNdarray({ data: ['1'], shape: [1] })).toFailWith('ERR_ARGUMENT', /data\[0\]/);
  });
});

describe('Arrow', () => {
  // The members that are used, with the type identifiers of the Arrow format.
  const vector = (type, values) => ({
    type,
    length: values.length,
    nullCount: Array.from(values).filter((value) => value === null).length,
    toArray: () => values,
    [Symbol.iterator]: () => values[Symbol.iterator](),
  });
  const arrow = (columns) => ({
    schema: { fields: Object.keys(columns).map((name) => ({ name })) },
    getChildAt: (j) => Object.values(columns)[j],
  });

  test('doubles are shared, nulls are NaN, and the rest is text', () => {
    const x = Float64Array.of(1, 2);
    const table = fromArrow(
      arrow({
        x: vector({ typeId: 3 }, x),
        count: vector({ typeId: 2 }, [5n, null]),
        flag: vector({ typeId: 6 }, [true, false]),
        price: vector({ typeId: 7, scale: 2 }, [12345n, null]),
        label: vector({ typeId: 5 }, ['a', null]),
        time: vector({ typeId: 10 }, [0, null]),
      }),
    );
    expect(table.columns).toBeNear([1, 2, 5, NaN, 1, 0, 123.45, NaN]);
    expect(table.text).toEqual({
      names: ['label', 'time'],
      columns: [
        ['a', ''],
        ['1970-01-01T00:00:00.000Z', ''],
      ],
    });
    expect(toArrow(table).x).toBe(x);
  });

  test('nothing is lost silently', () => {
    expect(() => fromArrow(arrow({ id: vector({ typeId: 2 }, [2n ** 53n + 1n]) }))).toFailWith('ERR_ARGUMENT', /'id'/);
    expect(() => toArrow({ names: ['a', 'a'], columns: [[1], [2]] })).toFailWith('ERR_ARGUMENT', /differ/);
    expect(() => fromArrow({})).toFailWith('ERR_ARGUMENT', /Arrow Table/);
  });
});
