import { Matrix } from '../../lib/core/index.js';
import { inverse, matmul } from '../../lib/linalg/index.js';
import { RODAS } from '../../lib/ode/implicit/rosenbrock.js';
import {
  createStepper,
  fixedStep,
  fixedStepSecondOrder,
  solveBvp,
  solveIvp,
  solveSecondOrder,
} from '../../lib/ode/index.js';
import { FINE } from '../../lib/ode/methods/nystrom.js';
import { DORMAND_PRINCE_853 } from '../../lib/ode/methods/tableau-853.js';
import { BOGACKI_SHAMPINE, DORMAND_PRINCE } from '../../lib/ode/methods/tableaux.js';
import { caught, fixedEnds, linspace, oscillator } from './problems.js';

const { abs, cos, exp, log, log2, sin } = Math;
const dot = (row, values) => row.reduce((sum, weight, j) => sum + weight * values[j], 0);
const times = (rows, values) => rows.map((row) => dot(row, values));

/**
 * Every rooted tree up to an order. A tree's `stages` are what the method makes of the monomial exact·t^(order − 1), and
 * `branchesOf` lists the ways in which a tree can hang below another root.
 */
function trees(highest, count, branchesOf, extraBranches = []) {
  const all = [];
  const branches = [...extraBranches];
  for (let order = 1; order <= highest; order++) {
    const grow = (first, left, chosen) => {
      if (left === 0) {
        const stages = Array.from({ length: count }, (_, i) =>
          chosen.reduce((product, branch) => product * ((chosen.length === 1 && branch.alone) || branch.stages)[i], 1),
        );
        all.push({ order, stages, exact: chosen.reduce((product, branch) => product * branch.exact, 1) });
      }
      for (let k = first; k < branches.length; k++) {
        if (branches[k].order <= left) grow(k, left - branches[k].order, [...chosen, branches[k]]);
      }
    };
    grow(0, order - 1, []);
    branches.push(...all.filter((tree) => tree.order === order).flatMap(branchesOf));
  }
  return all;
}

const integrated = (a, { order, stages, exact }) => ({ order, stages: times(a, stages), exact: exact / order });

describe('order conditions', () => {
  test.each([
    ['rk23', BOGACKI_SHAMPINE, 4, [2]],
    ['rk45', DORMAND_PRINCE, 17, [4]],
    ['dop853', DORMAND_PRINCE_853, 200, [5, 3]],
  ])('%s', (_, { order, last, a, c, errors }, count, lowerOrders) => {
    const all = trees(order, c.length, (tree) => integrated(a, tree));
    expect(all).toHaveLength(count);
    expect(times(a, all[0].stages)).toBeNear(c, 0, 1e-14);
    for (const tree of all) expect(dot(a[last], tree.stages)).toBeNear(tree.exact / tree.order, 0, 1e-13);
    errors.forEach((row, k) => {
      const largest = (test) => Math.max(...all.filter(test).map((tree) => abs(dot(row, tree.stages))));
      expect(largest((tree) => tree.order <= lowerOrders[k])).toBeLessThan(1e-13);
      expect(largest((tree) => tree.order === lowerOrders[k] + 1)).toBeGreaterThan(1e-5);
    });
  });

  test('the Nyström pair', () => {
    const { c, position, velocity } = FINE;
    const twice = ({ order, stages, exact }) => ({
      order: order + 1,
      stages: times(position, stages),
      exact: exact / order / (order + 1),
    });
    for (const tree of trees(5, 7, (t) => [integrated(velocity, t), twice(t)], [{ order: 1, stages: c, exact: 1 }])) {
      const { order, stages, exact } = tree;
      expect(dot(velocity[6], stages)).toBeNear(exact / order, 0, 1e-14);
      if (order < 5)
        expect([twice(tree).stages[6], dot(velocity[7], stages)]).toBeNear([twice(tree).exact, 0], 0, 1e-14);
      if (order < 4) expect(dot(position[7], stages)).toBeNear(0, 0, 1e-14);
    }
  });

  test('RODAS', () => {
    const square = (rows, count) => Matrix.fromFunction(count, 6, (i, j) => rows[i][j] ?? 0);
    const gamma = inverse(
      Matrix.identity(6)
        .scale(1 / RODAS.gamma)
        .subtract(square(RODAS.c, 6)),
    );
    const alpha = matmul(square(RODAS.a, 7), gamma).toArray();
    const beta = Matrix.from(alpha.slice(0, 6)).add(gamma).toArray();
    const all = trees(4, 6, (tree) => ({ ...integrated(alpha, tree), alone: times(beta, tree.stages) }));
    expect(times(alpha, all[0].stages).slice(0, 6)).toBeNear(RODAS.nodes, 0, 1e-13);
    expect(times(gamma.toArray(), all[0].stages)).toBeNear(RODAS.d, 0, 1e-13);
    for (const { order, stages, exact } of all) {
      expect(dot(alpha[6], stages)).toBeNear(exact / order, 0, 1e-13);
      if (order < 4) expect(dot(alpha[5], stages)).toBeNear(exact / order, 0, 1e-13);
    }
  });
});

describe('observed orders', () => {
  // y′ = −y + 2·cos t has the solution sin t + cos t + exp(−t).
  const forced = (t, y) => [2 * cos(t) - y[0]];
  const exact = (t) => sin(t) + cos(t) + exp(-t);
  const constantStep = (h) => ({ rtol: 0, atol: 1e3, firstStep: h, maxStep: h });

  test.each([
    ['rk23', 3, 4, 1 / 16],
    ['rk45', 5, 5, 1 / 16],
    ['dop853', 8, 8, 1 / 2],
    ['radau', 5, 4, 1 / 16],
    ['rosenbrock', 4, 4, 1 / 16],
  ])('%s has order %d, and an interpolant with local order %d', (method, order, denseOrder, h) => {
    const errors = [h, h / 2].map((step) => {
      const { final, at } = solveIvp(forced, [0, 2], [2], {
        method,
        dense: true,
        jacobian: () => [[-1]],
        ...constantStep(step),
      });
      return [final[0] - exact(2), at(0.3 * step)[0] - exact(0.3 * step)];
    });
    expect(log2(abs(errors[0][0] / errors[1][0]))).toBeNear(order, 0, 0.4);
    expect(log2(abs(errors[0][1] / errors[1][1]))).toBeGreaterThan(denseOrder - 0.4);
  });

  test('extrapolation has the order that it reports', () => {
    const [coarse, fine] = [0.2, 0.1].map((h) => {
      const stepper = createStepper(forced, [0, 1], [2], { method: 'extrapolation', ...constantStep(h), rtol: 1e-3 });
      stepper.step();
      return { order: stepper.stats.order, error: stepper.y[0] - exact(h) };
    });
    expect(fine.order).toBe(coarse.order);
    expect(log2(coarse.error / fine.error)).toBeNear(coarse.order + 1, 0, 0.3);
  });

  // Adams adds one to its order by local extrapolation.
  test.each([
    ['bdf', 1, 1, 1e-4],
    ['bdf', 2, 2, 1e-6],
    ['bdf', 3, 3, 1e-7],
    ['bdf', 4, 4, 1e-8],
    ['bdf', 5, 5, 1e-8],
    ['adams', 1, 2, 1e-4],
    ['adams', 2, 3, 1e-6],
    ['adams', 4, 5, 1e-8],
  ])('%s held to order %d converges with order %d', (method, maxOrder, order, atol) => {
    const [coarse, fine] = [atol, atol / 100].map((tolerance) => {
      const { final, stats } = solveIvp(oscillator, [0, 20], [0, 1], {
        method,
        maxOrder,
        rtol: 0,
        atol: tolerance,
        times: [],
      });
      return { steps: stats.steps, error: Math.hypot(final[0] - sin(20), final[1] - cos(20)) };
    });
    expect(log(coarse.error / fine.error) / log(fine.steps / coarse.steps)).toBeNear(order, 0.12);
  });

  test.each([
    ['euler', 1],
    ['midpoint', 2],
    ['heun', 2],
    ['rk4', 4],
  ])('fixedStep with %s has order %d', (method, order) => {
    const error = (steps) => fixedStep((t, y) => [-2 * t * y[0] ** 2], 0, [1], 2 / steps, { method, steps })[0] - 0.2;
    expect(log2(error(100) / error(200))).toBeNear(order, 0, 0.1);
  });

  test('the Nyström methods have orders 4 and 5', () => {
    // y″ = −y′² + 2·exp(−y), from rest at 0, has the solution log(1 + t²).
    const f = (t, [y], [v]) => [2 * exp(-y) - v * v];
    const distance = ([y, v]) => Math.hypot(y - log(5), v - 0.8);
    const classical = (steps) => distance(fixedStepSecondOrder(f, 0, [0], [0], 2 / steps, { steps }));
    const pair = (steps) => solveSecondOrder(f, [0, 2], [0], [0], constantStep(2 / steps)).final[1] - 0.8;
    expect(log2(classical(64) / classical(128))).toBeNear(4, 0, 0.2);
    expect(log2(pair(64) / pair(128))).toBeNear(5, 0, 0.3);
  });

  test.each([2, 3])('collocation at %d Gauss points has twice that order at the mesh points', (collocationPoints) => {
    const error = (points) => {
      const options = { collocationPoints, maxPoints: points, rtol: 1e-13 };
      const { result } = caught(() =>
        solveBvp(oscillator, fixedEnds(0, sin(2)), linspace(0, 2, points), [0, 0], options),
      );
      return result.y.get(0, 1) - 1;
    };
    expect(log2(error(5) / error(9))).toBeNear(2 * collocationPoints, 0, 0.2);
  });
});
