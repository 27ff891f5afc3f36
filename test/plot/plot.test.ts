import { linspace } from '../../lib/arrays/index.js';
import { solveBvp, solveIvp } from '../../lib/ode/index.js';
import { solveAdaptive2d } from '../../lib/pde/index.js';
import {
  plotAdaptiveGrid,
  plotContour,
  plotData,
  plotFit,
  plotFunction,
  plotHeatMap,
  plotHistogram,
  plotHistogram2d,
  plotMesh,
  plotSolution,
} from '../../lib/plot/index.js';
import { Histogram1d, Histogram2d } from '../../lib/stats/index.js';
import { axis, colorReader, elements, groups, lines, strokes } from './reading.js';

// Jest's own `require` cannot load an ES module such as Observable Plot, so these tests use Node's. Plot recognises the
// options of a scale only in a plain object of its own realm, so those are cloned into it.
jest.mock('node:module', () => {
  const node = require('node:vm').runInThisContext('globalThis');
  const real = node.process.getBuiltinModule('node:module');
  const adapt = (Plot) => ({
    ...Plot,
    plot: ({ x, y, ...rest }) => Plot.plot({ ...node.structuredClone({ x, y }), ...rest }),
    scale: (options) => Plot.scale(node.structuredClone(options)),
  });
  const createRequire = (path) => (name) => {
    const loaded = real.createRequire(path)(name);
    return name === '@observablehq/plot' ? adapt(loaded) : loaded;
  };
  return { createRequire };
});

const dots = (svg, group = 0, index = 0) =>
  elements(groups(svg, 'dot')[group], 'circle').map(({ cx, cy }) => [
    axis(svg, 'x').valueAt(cx),
    axis(svg, 'y', { index }).valueAt(cy),
  ]);
const column = (points, k) => points.map((point) => point[k]);
const lengthOf = (paths) =>
  paths
    .flatMap((path) => path.slice(1).map(([x, y], k) => Math.hypot(x - path[k][0], y - path[k][1])))
    .reduce((a, b) => a + b);
const pathsNamed = (svg, name) =>
  elements(svg, 'path')
    .filter((path) => path['aria-label'] === name)
    .map(({ d }) => strokes(svg, d));

describe('plotData', () => {
  test('markers and error bars lie where the axes say', () => {
    const svg = plotData({ x: [1, 2, 3], y: [5, NaN, 9], sigma: { lower: 1, upper: [2, 2, 3] }, sigmaX: 0.25 });
    expect(dots(svg)).toBeNear([1, 5, 3, 9], 0, 0.002);
    const [across, up] = groups(svg, 'rule').map((group) => elements(group, 'line'));
    expect(across.map(({ x1, x2 }) => [x1, x2].map(axis(svg, 'x').valueAt))).toBeNear(
      [0.75, 1.25, 2.75, 3.25],
      0,
      0.002,
    );
    expect(up.map(({ y1, y2 }) => [y1, y2].map(axis(svg, 'y').valueAt))).toBeNear([4, 7, 8, 12], 0, 0.002);
  });

  test.each([
    [1e-200, 3e-200],
    [1e9, 1e9 + 1],
    [-5e250, 1e250],
    [7, 7],
    [0, 0],
  ])('values from %d to %d get readable ticks', (a, b) => {
    expect(column(dots(plotData({ y: [a, b] })), 1)).toBeNear([a, b], 0, 1e-3 * (b - a || 1));
  });

  test.each([
    [2, 5],
    [0.3, 40],
    [1e-30, 1e12],
  ])('a logarithmic axis from %d to %d breaks the line at 0', (a, b) => {
    const [parts] = lines(plotData({ y: [a, a, 0, b, b], style: 'line' }, { yScale: 'log' }), {}, { log: true });
    expect(parts.map((part) => part[0][1])).toBeNear([a, b], 0.01);
  });

  test('a long line is thinned, and keeps its spike', () => {
    const y = new Float64Array(100_000).map((_, i) => (i === 54_321 ? 9 : Math.sin(i)));
    const svg = plotData({ y, style: 'line' });
    expect(svg.length).toBeLessThan(100_000);
    expect(Math.max(...column(lines(svg)[0][0], 1))).toBeNear(9, 1e-3);
  });

  test('ten series have ten colours, and a long legend is cut short', () => {
    const series = (count) =>
      Array.from({ length: count }, (_, k) => ({ y: [k, k], label: `series ${k}`, style: 'both' }));
    const [legend] = groups(plotData(series(10)), 'legend');
    expect(new Set(elements(legend, 'circle').map(({ fill }) => fill)).size).toBe(10);
    expect(plotData(series(40))).toMatch(/and \d+ more/);
  });

  test('labels stay text', () => {
    const text = '</text><script a="1">&amp;\0\ud800 3.14159';
    const svg = plotData(
      { y: [1, 2], label: text },
      { title: text, xLabel: text, yLabel: text, notes: [{ x: 0.5, y: 1.5, text }] },
    );
    const escaped = '&lt;/text&gt;&lt;script a=&quot;1&quot;&gt;&amp;amp;\ufffd\ufffd 3.14159';
    expect(svg.split(escaped)).toHaveLength(7);
    expect(svg).not.toContain('<script');
  });
});

describe('plotFunction', () => {
  test('follows a narrow peak to its top', () => {
    const f = (x) => 1 / (1 + ((x - 0.3) / 1e-4) ** 2);
    const [parts] = lines(plotFunction({ at: f }, [0, 1]));
    expect(parts).toHaveLength(1);
    expect(Math.max(...column(parts[0], 1))).toBeNear(1, 0.002);
  });

  test('breaks at poles and jumps, and runs up to the edge of a domain', () => {
    const svg = plotFunction([Math.tan, Math.floor, (x) => Math.sqrt(x - 1)], [0.5, 5.5], {
      labels: ['tan', 'floor', 'root'],
    });
    const [tan, floor, root] = lines(svg);
    expect(tan.slice(1).map((part) => part[0][0])).toBeNear([Math.PI / 2, (3 * Math.PI) / 2], 1e-3);
    expect(floor.map((part) => part[0][1])).toBeNear([0, 1, 2, 3, 4, 5], 0, 0.01);
    expect(root[0][0]).toBeNear([1, 0], 0, 0.01);
    expect(axis(svg, 'y').valueAt(0)).toBeLessThan(50);
  });

  test('a function that never settles has a budget', () => {
    let calls = 0;
    plotFunction(() => Math.sin(1e3 * ++calls), [1e-3, 1], { xScale: 'log' });
    expect(calls).toBeGreaterThan(801);
    expect(calls).toBeLessThanOrEqual(50_000);
  });
});

test('plotFit shows residuals in units of sigma', () => {
  const svg = plotFit((x) => 2 * x, [1, 2, 3], [2.5, 4, 5], { sigma: [0.5, 1, 0.5] });
  expect(dots(svg)).toBeNear([1, 2.5, 2, 4, 3, 5], 0, 0.002);
  expect(groups(svg, 'x-axis tick label')).toHaveLength(1);
  expect(dots(svg, 1, 1)).toBeNear([1, 1, 2, 0, 3, -2], 0, 0.002);
  expect(
    dots(
      plotFit((x) => x, [1, 2], [1, 2]),
      1,
      1,
    ),
  ).toBeNear([1, 0, 2, 0], 0, 0.002);
});

describe('plotSolution', () => {
  const oscillator = (t, [u, v]) => [v, -u];

  test('dense output fills in long steps', () => {
    const run = solveIvp(oscillator, [0, 2 * Math.PI], [1, 0], { method: 'dop853', dense: true });
    expect(lengthOf(lines(plotSolution(run, { phase: true }))[0])).toBeNear(2 * Math.PI, 1e-3);
  });

  test('without it the steps are drawn, and boundary-value results work too', () => {
    const run = solveIvp(oscillator, [0, 2], [1, 0], { times: [0, 1, 2] });
    expect(lines(plotSolution(run, { components: [1] }))).toBeNear([0, 0, 1, -Math.sin(1), 2, -Math.sin(2)], 0, 1e-3);
    const arch = solveBvp(
      oscillator,
      (a, b) => [a[0], b[0] - Math.sin(1)],
      [0, 0.5, 1],
      () => [0, 0],
    );
    const [[points]] = lines(plotSolution(arch));
    expect(column(points, 1)).toBeNear(column(points, 0).map(Math.sin), 0, 1e-3);
  });
});

describe('histograms', () => {
  const histogram = new Histogram1d([0, 1, 3]).fillAll([0.5, 1.5, 2, 2.2, 2.5]);

  test('as an outline, and as points per unit under a curve', () => {
    expect(lines(plotHistogram(histogram))).toBeNear([0, 0, 0, 1, 1, 1, 1, 4, 3, 4, 3, 0], 0, 0.002);
    const svg = plotHistogram([histogram], { errorBars: true, perUnit: true, curve: (x) => x, labels: ['a'] });
    expect(dots(svg)).toBeNear([0.5, 1, 2, 2], 0, 0.002);
    expect(lines(svg)[0][0].at(-1)).toBeNear([3, 3], 0, 0.002);
  });

  test('in two dimensions, with empty bins blank', () => {
    const plane = new Histogram2d([0, 1, 3], [0, 1, 2, 4]).fill(0.5, 3, 10).fill(2, 0.5, 1000).fill(2, 3, 100);
    const read = colorReader(plotHistogram2d(plane, { colorScale: 'log' }), { log: true });
    expect([read(0.5, 3), read(2, 0.5), read(2, 3), read(0.5, 0.5)]).toBeNear([10, 1000, 100, NaN], 0.02);
  });
});

describe('fields', () => {
  test('a heat map has x first, and colours cells or interpolates', () => {
    const field = {
      x: [0, 1, 3],
      y: [0, 1],
      values: [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    };
    const cells = colorReader(plotHeatMap(field));
    expect([cells(0, 1), cells(1.9, 0.4), cells(2.1, 0.4)]).toBeNear([2, 3, 5], 0, 0.03);
    const smooth = colorReader(
      plotHeatMap({ ...field, values: field.values.flat() }, { smooth: true, colorScheme: 'turbo' }),
    );
    expect(smooth(2, 0.25)).toBeNear(4.25, 0, 0.03);
    const decades = colorReader(plotHeatMap({ ...field, x: [1, 10, 100] }, { xScale: 'log' }), { xLog: true });
    expect([decades(0.4, 0), decades(3, 0), decades(3.5, 0)]).toBeNear([1, 1, 3], 0, 0.03);
  });

  test('the contours of a paraboloid are closed circles', () => {
    const options = { xRange: [-2, 2], yRange: [2, -2], levels: [1, 2.25], filled: false, equalAspect: true };
    const svg = plotContour((x, y) => x * x + y * y, options);
    for (const radius of [1, 1.5]) {
      const [circle] = pathsNamed(svg, `level ${radius * radius}`);
      expect(circle).toHaveLength(1);
      expect(lengthOf(circle)).toBeNear(2 * Math.PI * radius, 2e-3);
    }
    const frame = elements(svg, 'rect')[1];
    expect(frame.width).toBe(frame.height);
  });

  test('a saddle is split as the bilinear interpolant splits it, and bands have one colour', () => {
    const svg = plotContour(
      {
        x: [0, 1],
        y: [0, 1],
        values: [
          [3, -1],
          [-1, 3],
        ],
      },
      { levels: [0, 2], colorScheme: 'diverging' },
    );
    expect(lengthOf(pathsNamed(svg, 'level 0')[0])).toBeNear(Math.SQRT2 / 2, 2e-3);
    const read = colorReader(svg);
    expect([read(0.5, 0.5), read(0.3, 0.6), read(0.02, 0.02)]).toBeNear([1, 1, 2.5], 0, 0.03);
  });
});

describe('meshes and grids', () => {
  const mesh = {
    nodes: [
      [0, 0],
      [2, 0],
      [2, 1],
      [0, 1],
      [1, 2],
    ],
    triangles: [0, 1, 2, 0, 2, 3, 2, 3, 4],
  };

  test('each edge is drawn once, and values are linear on triangles', () => {
    expect(lengthOf(pathsNamed(plotMesh(mesh), 'edges')[0])).toBeNear(6 + Math.sqrt(5) + 2 * Math.SQRT2, 1e-3);
    const linear = colorReader(plotMesh(mesh, { values: mesh.nodes.map(([x, y]) => x + 3 * y) }));
    expect([linear(1.5, 0.2), linear(1, 0.5), linear(1, 1.5), linear(0.1, 1.9)]).toBeNear(
      [2.1, 2.5, 5.5, NaN],
      0,
      0.05,
    );
    const flat = colorReader(plotMesh(mesh, { triangleValues: [5, 7, 6], edges: false }));
    expect([flat(1.5, 0.2), flat(0.2, 0.8), flat(1, 1.5)]).toBeNear([5, 7, 6], 0, 0.02);
  });

  test('an adaptive solution shows its values and every level', () => {
    const { final } = solveAdaptive2d({
      components: 1,
      x: [-1, 1],
      y: [0, 1],
      grid: [11, 6],
      times: [0, 1e-4],
      equation: ({ ut, uxx, uyy }) => [ut[0] - uxx[0] - uyy[0]],
      boundary: ({ ut }) => [ut[0]],
      initial: (x, y) => [Math.exp(-25 * ((x - 0.3) ** 2 + (y - 0.4) ** 2))],
    });
    const svg = plotAdaptiveGrid(final);
    const read = colorReader(svg);
    for (const x of linspace(-0.9, 0.9, 10)) expect(read(x, 0.45)).toBeNear(final.at(x, 0.45)[0], 0, 0.02);
    const levels = pathsNamed(plotAdaptiveGrid(final, { filled: false }), 'edges');
    expect(levels).toHaveLength(3);
    expect(lengthOf(levels[0])).toBeNear(11 + 6 * 2, 1e-3);
    expect(() => plotAdaptiveGrid(final, { component: 1 })).toFailWith('ERR_ARGUMENT', /component/);
  });
});

test.each([
  [() => plotData({ x: [1], y: [1, 2] }), /series\.x/],
  [() => plotData({ y: [NaN] }), /nothing to draw/],
  [() => plotData({ y: [-1] }, { yScale: 'log' }), /above 0/],
  [() => plotData({ y: [1] }, { yScale: 'log', yRange: [0, 1] }), /yRange/],
  [() => plotData({ y: [1] }, { xRange: [1, 1] }), /too narrow/],
  [() => plotData({ y: [1], sigma: -1 }), /sigma/],
  [() => plotData({ y: [1], color: 'url(x)' }), /colour/],
  [() => plotData({ y: [1], color: 'reddish' }), /colour/],
  [() => plotData({ y: [1] }, { xlabel: '' }), /did you mean 'xLabel'/],
  [() => plotFunction([], [0, 1]), /a function/],
  [() => plotFunction(() => [1], [0, 1]), /result of f/],
  [() => plotFunction(Math.sin, [1, 1]), /interval/],
  [() => plotFunction(Math.sin, [0, 1], { xScale: 'log' }), /interval/],
  [() => plotFit(Math.sin, [1], [1], { sigma: 0 }), /sigma/],
  [() => plotSolution({ t: [0], y: [[1, 2, 3]] }, { phase: true }), /components/],
  [() => plotHistogram([1, 2]), /Histogram1d/],
  [() => plotHeatMap((x) => x), /xRange/],
  [
    () =>
      plotContour({
        x: [0, 1],
        y: [0, 1, 2],
        values: [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
      }),
    /field\.values/,
  ],
  [() => plotMesh({ nodes: [[0, 0]], triangles: [0, 1, 2] }), /triangles/],
  [() => plotAdaptiveGrid({}), /final/],
])('refusal %#', (call, message) => expect(call).toFailWith('ERR_ARGUMENT', message));
