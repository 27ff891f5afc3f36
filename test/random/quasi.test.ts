import { createRng, faure, halton, sobol } from '../../lib/random/index.js';

/** How many different boxes the points occupy, when axis j is cut into parts[j]. */
const boxesOccupied = (points, parts) =>
  new Set(points.toArray().map((x) => parts.map((count, j) => Math.floor(x[j] * count + 1e-11)).join())).size;

test("sobol gives Joe and Kuo's points", () => {
  expect(sobol(3).take(5)).toBeNear([0, 0, 0, 0.5, 0.5, 0.5, 0.75, 0.25, 0.25, 0.25, 0.75, 0.75, 0.375, 0.375, 0.625]);
  // From SciPy's unscrambled generator.
  expect(sobol(3667).skip(123456).next().slice(-3)).toBeNear([
    0.7100906372070312, 0.10707855224609375, 0.6427078247070312,
  ]);
});

test('halton gives radical inverses', () => {
  expect(halton(4).skip(11).next()).toBeNear([13 / 16, 19 / 27, 7 / 25, 29 / 49]);
});

test('faure applies powers of Pascal’s matrix to the Gray code', () => {
  expect(faure(3).skip(3).next()).toBeNear([7 / 9, 1 / 9, 4 / 9]);
});

test.each([{}, { seed: 5 }])('with %j, the first points put one in each elementary box', (options) => {
  for (const parts of [
    [256, 1],
    [16, 16],
    [4, 64],
  ])
    expect(boxesOccupied(sobol(2, options).take(256), parts)).toBe(256);
  expect(boxesOccupied(halton(3, options).take(360), [8, 9, 5])).toBe(360);
  for (const parts of [
    [5, 5, 5, 5],
    [1, 25, 1, 25],
    [1, 1, 625, 1],
  ]) {
    expect(boxesOccupied(faure(4, options).take(625), parts)).toBe(625);
  }
});

describe.each([sobol, halton, faure])('%p', (sequence) => {
  test('skipping gives the same points as drawing', () => {
    const all = sequence(5, { seed: 1 }).take(300);
    const skipped = sequence(5, { rng: createRng({ seed: 1 }) }).skip(299);
    expect(skipped.next(new Float64Array(5))).toBeNear(all.row(299));
    expect([skipped.index, skipped.dimension]).toEqual([300, 5]);
  });

  test('integrates far better than random points, in a box', () => {
    const points = sequence(3, { seed: 2, lower: [0, 1, -1], upper: [1, 2, 0] })
      .take(3 ** 9)
      .toArray();
    const average = points.reduce((sum, [x, y, z]) => sum + Math.exp(x + y + z), 0) / points.length;
    expect(average).toBeNear((Math.E - 1) ** 3, 3e-4);
  });

  test('a scrambled point is unbiased', () => {
    let sum = 0;
    for (let seed = 0; seed < 150; seed++) sum += sequence(2, { seed }).next()[1];
    expect(sum / 150).toBeNear(0.5, 0, 4.9 / Math.sqrt(12 * 150));
  });

  test('ends after 2³² points', () => {
    const last = sequence(2).skip(2 ** 32 - 1);
    expect(last.next().every((x) => x > 0 && x < 1)).toBe(true);
    expect(() => last.next()).toFailWith('ERR_LIMIT');
  });

  test('refuses bad arguments', () => {
    expect(() => sequence(1e5)).toFailWith('ERR_ARGUMENT', /dimension/);
    expect(() => sequence(1, { lower: [2] })).toFailWith('ERR_ARGUMENT', /upper\[0\]/);
    expect(() => sequence(1, { seed: 1, rng: createRng() })).toFailWith('ERR_ARGUMENT', /not both/);
    expect(() => sequence(1, { rng: Math.random })).toFailWith('ERR_ARGUMENT', /createRng/);
  });
});
