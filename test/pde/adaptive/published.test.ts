// The worked examples of the NAG Fortran Library's D03RAF and D03RBF, against their printed results.
import { solveAdaptive2d } from '../../../lib/pde/index.js';
import { COMBUSTION, FOOD_WEB, HOLES, burgers, worstError } from './examples.js';

test('combustion needs one level until it ignites, and then three', () => {
  const before = solveAdaptive2d(COMBUSTION);
  expect(before.stats.levels).toHaveLength(1);
  expect(before.stats.steps).toBeNear(75, 0.05);
  const after = before.resume([0.25]);
  expect(after.stats.levels).toHaveLength(3);
  expect(after.stats.steps).toBeNear(105, 0.05);
  // The last two points are on the front, where a shift of 0.001 changes u by 0.03.
  for (const [x, y, u, atol] of [
    [0, 0, 2, 1e-3],
    [0.6, 0.6, 2, 1e-3],
    [0.95, 0.05, 1.048, 1e-3],
    [0.8, 0.8, 1.119, 1e-3],
    [0.7, 0.5, 1.993, 2e-3],
    [0.7, 0.7, 1.279, 5e-3],
    [0.8, 0, 1.24, 5e-3],
    [0.75, 0.05, 1.645, 0.05],
    [0.75, 0.45, 1.508, 0.05],
  ]) {
    expect(after.at(x, y, 0.25)[0]).toBeNear(u, 0, atol);
  }
});

test('predator and prey, one of them elliptic, with scales far apart', () => {
  const web = solveAdaptive2d(FOOD_WEB);
  expect(web.profile(0.01).levels).toHaveLength(3);
  expect(web.final.levels).toHaveLength(4);
  expect(web.stats.steps).toBeNear(29, 0.1);
  for (const [x, y, prey, predator] of [
    [0, 0, 66.15, 6.615e5],
    [0.2, 0, 51.38, 5.137e5],
    [1, 0, 4.618, 4.619e4],
    [0.1, 0.1, 88.32, 8.829e5],
    [0.9, 0.1, 6.498, 6.526e4],
    [0.5, 0.5, 29.66, 2.966e5],
    [0.9, 0.9, 140.3, 1.403e6],
    [1, 1, 107.5, 1.075e6],
  ]) {
    expect(web.at(x, y, 0.025)).toBeNear([prey, predator], 5e-3);
  }
});

test('a Burgers front crosses a domain of two pieces with a hole', () => {
  const { problem, exact } = burgers(1e-3);
  const options = { firstStep: 1e-3, minStep: 1e-7, spaceTolerance: 0.1, timeTolerance: 0.05, maxLevels: 5 };
  const front = solveAdaptive2d({ ...problem, ...options, holes: HOLES, times: [0, 0.25, 1] });
  expect(front.stats.steps).toBeNear(45, 0.1);
  expect(front.stats.levels).toHaveLength(5);
  const { x, y, u } = front.final.levels[0];
  expect(x).toHaveLength(105);
  // The printed errors at these points reach 0.0006.
  x.forEach((_, p) => expect([u.get(p, 0), u.get(p, 1)]).toBeNear(exact(x[p], y[p], 1), 0, 7e-4));
  expect(worstError(front, exact)).toBeLessThan(0.015);
});
