import { inspect } from 'node:util';
import fc from 'fast-check';
import { Histogram1d, Histogram2d, roundBins } from '../../lib/stats/index.js';

const filled = () =>
  new Histogram1d({ bins: 4, lower: 0, upper: 4 }).fillAll([-1, 0, 1.5, 1.5, 3.5, 4], [1, 2, 3, 4, 5, 6]);

describe('bins', () => {
  test('a decimal on an edge falls in the bin that starts there', () => {
    const { axis } = new Histogram1d({ bins: 240, lower: -0.7, upper: 1.7 });
    for (let i = 0; i <= 240; i++) expect(axis.indexOf(Number(`${i - 70}e-2`))).toBe(i);
    expect([-Infinity, -0.7000000000000001, Infinity].map((x) => axis.indexOf(x))).toEqual([-1, -1, 240]);
  });

  test('any edges, and limits that are no decimals', () => {
    expect([1, 9.9, 10, 999].map((x) => new Histogram1d([1, 10, 100, 1000]).axis.indexOf(x))).toEqual([0, 0, 1, 2]);
    expect(new Histogram1d({ bins: 2, lower: -1.7e308, upper: 1.7e308 }).axis.indexOf(1)).toBe(1);
    expect(new Histogram1d({ bins: 4, lower: -Math.PI, upper: Math.PI }).axis.edges[2]).toBe(0);
  });

  test.each([[[1]], [[1, 1]], [{ bins: 2, lower: 1, upper: 0 }], [{ bins: 100, lower: 1, upper: 1 + 1e-15 }]])(
    '%j is refused',
    (binning) => expect(() => new Histogram1d(binning)).toFailWith('ERR_ARGUMENT'),
  );

  test('roundBins', () => {
    expect(roundBins(9.7, 0.13, { maxBins: 25 })).toEqual({ bins: 20, lower: 0, upper: 10 });
    expect(roundBins(0.3, 0.7, { width: 0.1 })).toEqual({ bins: 5, lower: 0.3, upper: 0.8 });
    expect(roundBins(5, 5, { maxBins: 3 })).toEqual({ bins: 3, lower: 5, upper: 6.5 });
    expect(() => roundBins(0, 1, { maxBins: 5, width: 1 })).toFailWith('ERR_ARGUMENT', /not both/);
    expect(() => roundBins(1e20, 2e20, { width: 1 })).toFailWith('ERR_ARGUMENT', /represented/);
  });

  test('round bins hold both values', () => {
    const value = fc
      .tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -30, max: 30 }))
      .map(([m, e]) => Number(`${m}e${e}`));
    const property = fc.property(value, value, fc.integer({ min: 2, max: 200 }), (a, b, maxBins) => {
      const histogram = new Histogram1d(roundBins(a, b, { maxBins })).fillAll([a, b]);
      return histogram.total === 2 && histogram.axis.bins <= maxBins;
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('Histogram1d', () => {
  test('contents, errors and statistics', () => {
    const h = filled();
    expect([h.contents, h.errors, h.axis.centers]).toBeNear([2, 7, 0, 5, 2, 5, 0, 5, 0.5, 1.5, 2.5, 3.5]);
    expect([h.underflow, h.overflow, h.content(4), h.error(-1), h.entries, h.total]).toEqual([1, 6, 6, 1, 6, 14]);
    expect([h.mean, h.standardDeviation]).toBeNear([29 / 14, Math.sqrt(77.5 / 14 - (29 / 14) ** 2)], 1e-15);
    expect(h.set(2, 9).set(3, 1, 0.5).errors).toBeNear([2, 5, 3, 0.5]);
  });

  test('a bad value changes nothing', () => {
    const h = filled();
    expect(() => h.fillAll([1, 2, NaN])).toFailWith('ERR_ARGUMENT', /xs\[2\]/);
    expect(() => h.fill(1, Infinity)).toFailWith('ERR_ARGUMENT', /weight/);
    expect(() => h.set(5, 1)).toFailWith('ERR_ARGUMENT');
    expect(() => h.merge(new Histogram1d([0, 1, 2, 3, 5]))).toFailWith('ERR_ARGUMENT', /same edges/);
    expect(() => h.add([1, 2, 3, 4])).toFailWith('ERR_ARGUMENT', /Histogram1d/);
    expect(h.toJSON()).toEqual(filled().toJSON());
  });

  test('arithmetic propagates errors', () => {
    const [a, b] = [new Histogram1d([0, 1]).set(0, 12, 3), new Histogram1d([0, 1]).set(0, 4, 4)];
    const results = [a.add(b), a.subtract(b), a.multiply(b), a.divide(b), a.scale(-2)];
    expect(results.map((h) => [h.content(0), h.error(0)])).toBeNear(
      [16, 5, 8, 5, 48, Math.hypot(12, 48), 3, Math.hypot(0.75, 3), -24, 6],
      1e-15,
    );
    expect([a.content(0), a.divide(a.emptyCopy()).content(0)]).toEqual([12, NaN]);
  });

  test('merging is filling with both', () => {
    expect(filled().merge(filled().emptyCopy().fill(2.5, -2)).toJSON()).toEqual(filled().fill(2.5, -2).toJSON());
  });

  test('rebinning, slicing and smoothing lose nothing', () => {
    expect(filled().rebin(3).toJSON()).toMatchObject({ edges: [0, 3, 4], sums: [1, 9, 5, 6], entries: 6 });
    expect(filled().slice(1, 3).toJSON()).toMatchObject({
      edges: [1, 2, 3],
      sums: [3, 7, 0, 11],
      variances: [5, 25, 0, 61],
    });
    expect(filled().smooth().contents).toBeNear([3.25, 4, 3, 3.75]);
    expect(filled().smooth().error(0)).toBeNear(Math.hypot(0.75 * 2, 0.25 * 5), 1e-15);
    expect(filled().smooth(9).total).toBeNear(14, 1e-15);
    expect(filled().smooth(2).contents).toBeNear(filled().smooth().smooth().contents, 1e-15);
  });

  test('prints a bar for each bin', () => {
    expect(inspect(new Histogram1d([0, 1, 10]).set(0, 100).set(1, 4)).split('\n')).toEqual([
      'Histogram1d: 2 bins, 0 entries, underflow 0, overflow 0',
      `[ 0,  1)  100 ± 10  ${'#'.repeat(50)}`,
      '[ 1, 10)    4 ±  2  ##',
    ]);
  });

  test('version 1 of its JSON opens', () => {
    const text =
      '{"format":"householder.Histogram1d","version":1,"edges":[0,1,3],"entries":3,"sums":[1,"NaN",2,0],"variances":[1,"NaN",4,0]}';
    const h = Histogram1d.from(JSON.parse(text));
    expect(h.contents).toBeNear([NaN, 2]);
    expect(JSON.stringify(h)).toBe(text);
    for (const change of [{ version: 2 }, { sums: [1] }, { variances: [0, -1, 0, 0] }, { edges: null }]) {
      expect(() => Histogram1d.from({ ...JSON.parse(text), ...change })).toFailWith('ERR_ARGUMENT');
    }
  });
});

describe('Histogram2d', () => {
  const make = () =>
    new Histogram2d([0, 1, 2], { bins: 3, lower: 0, upper: 3 }).fillAll(
      [0, 0, 1, 1, -1, 1],
      [0, 2, 2, 2, 1, 9],
      [1, 2, 3, 4, 5, 6],
    );

  test('contents and errors', () => {
    const h = make();
    expect([h.contents, h.errors]).toBeNear([1, 0, 2, 0, 0, 7, 1, 0, 2, 0, 0, 5]);
    expect([h.content(-1, 1), h.error(1, 3), h.total, h.entries, h.xAxis.bins, h.yAxis.bins]).toEqual([
      5, 6, 10, 6, 2, 3,
    ]);
    expect(h.set(0, 1, 4).add(make()).contents.row(0)).toBeNear([2, 4, 4]);
    expect(inspect(h)).toMatch(/2×3 bins, 6 entries \[\n {2}1 {2}4 {2}2\n/);
    expect(() => h.fill(0, NaN)).toFailWith('ERR_ARGUMENT', /y must/);
    expect(() => h.merge(filled())).toFailWith('ERR_ARGUMENT', /Histogram2d/);
  });

  test('projections and slices', () => {
    const h = make();
    expect(
      [h.project('x'), h.project('y'), h.slice('y', 1), h.slice('x', -1, 4)].map((part) => part.toJSON().sums),
    ).toEqual([
      [5, 3, 7, 0],
      [0, 1, 0, 9, 6],
      [0, 0, 0, 7, 6],
      [5, 3, 13, 0],
    ]);
    expect(h.project('x').errors).toBeNear([Math.sqrt(5), 5]);
    expect(() => h.project('z')).toFailWith('ERR_ARGUMENT', /onto/);
  });

  test('version 1 of its JSON opens', () => {
    const text =
      '{"format":"householder.Histogram2d","version":1,"xEdges":[0,1],"yEdges":[0,2],"entries":2,"sums":[0,0,0,0,3,1,0,0,0],"variances":[0,0,0,0,9,1,0,0,0]}';
    const h = Histogram2d.from(JSON.parse(text));
    expect([h.content(0, 0), h.content(0, 1)]).toEqual([3, 1]);
    expect(JSON.stringify(h)).toBe(text);
  });
});
