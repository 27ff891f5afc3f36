// Three standard problems for local refinement: combustion, a food web, and a Burgers front.
import type { AdaptiveProblem2d, AdaptiveSolution2d } from '../../../lib/pde/index.js';

const { exp, sin, PI } = Math;
export const SQUARE = { x: [0, 1], y: [0, 1] };

export const COMBUSTION: AdaptiveProblem2d = {
  ...SQUARE,
  components: 1,
  grid: [21, 21],
  times: [0, 0.24],
  firstStep: 1e-3,
  spaceTolerance: 0.5,
  timeTolerance: 0.01,
  equation({ u, ut, uxx, uyy }, out) {
    out[0] = ut[0] - 0.1 * (uxx[0] + uyy[0]) - 0.25 * (2 - u[0]) * exp(20 - 20 / u[0]);
  },
  boundary({ x, y, u, ux, uy }, out) {
    out[0] = x === 0 ? ux[0] : x === 1 || y === 1 ? u[0] - 1 : uy[0];
  },
  initial: () => [1],
};

const growth = (x: number, y: number) => 1 + 50 * x * y + 300 * sin(4 * PI * x) * sin(4 * PI * y);

export const FOOD_WEB: AdaptiveProblem2d = {
  ...SQUARE,
  components: 2,
  grid: [11, 11],
  times: [0, 0.01, 0.025],
  firstStep: 5e-4,
  minStep: 1e-6,
  spaceTolerance: 0.075,
  timeTolerance: 0.1,
  maxLevels: 4,
  scale: [250, 1.5e6],
  equation({ x, y, u, ut, uxx, uyy }, out) {
    const b = growth(x, y);
    out[0] = ut[0] - uxx[0] - uyy[0] - u[0] * (b - u[0] - 0.5e-6 * u[1]);
    out[1] = 0.05 * (uxx[1] + uyy[1]) + u[1] * (1e4 * u[0] - b - u[1]);
  },
  boundary({ ux, uy, normal }, out) {
    out.set(normal[0] === 0 ? uy : ux);
  },
  initial(x, y) {
    const prey = 10 + (16 * x * (1 - x) * y * (1 - y)) ** 2;
    return [prey, 1e4 * prey - growth(x, y)];
  },
};

export function burgers(viscosity: number) {
  const exact = (x: number, y: number, t: number) => {
    const w = 0.25 / (1 + exp((4 * (y - x) - t) / (32 * viscosity)));
    return [0.75 - w, 0.75 + w];
  };
  const problem: AdaptiveProblem2d = {
    ...SQUARE,
    components: 2,
    grid: [11, 11],
    times: [0, 0.25],
    equation({ u, ut, ux, uy, uxx, uyy }, out) {
      for (let i = 0; i < 2; i++) out[i] = ut[i] + u[0] * ux[i] + u[1] * uy[i] - viscosity * (uxx[i] + uyy[i]);
    },
    boundary: ({ t, x, y, u }) => exact(x, y, t).map((value, i) => u[i] - value),
    initial: (x, y) => exact(x, y, 0),
  };
  return { problem, exact };
}

/** What is left of the unit square is a hook, and apart from it a rectangle with a hole. */
export const HOLES = [
  { x: [0.2, 1], y: [0, 0.1] },
  { x: [0.2, 0.3], y: [0, 0.8] },
  { x: [0.2, 1], y: [0.7, 0.8] },
  { x: [0.8, 1], y: [0.7, 1] },
  { x: [0.5, 0.8], y: [0.3, 0.5] },
];

/** The heat equation with u = 0 on the boundary. Its solution is exp(−2π²t)·sin πx·sin πy. */
export const HEAT: AdaptiveProblem2d = {
  ...SQUARE,
  components: 1,
  grid: [9, 9],
  times: [0, 0.02],
  maxLevels: 1,
  timeTolerance: 0.1,
  equation: ({ ut, uxx, uyy }, out) => (out[0] = ut[0] - uxx[0] - uyy[0]),
  boundary: ({ u }, out) => (out[0] = u[0]),
  initial: (x, y) => [sin(PI * x) * sin(PI * y)],
};

/** The largest error at the points of every level, at the last time. */
export function worstError({ final }: AdaptiveSolution2d, exact: ReturnType<typeof burgers>['exact']) {
  let worst = 0;
  for (const { x, y, u } of final.levels) {
    x.forEach((_, p) =>
      exact(x[p], y[p], final.t).forEach((v, c) => (worst = Math.max(worst, Math.abs(u.get(p, c) - v)))),
    );
  }
  return worst;
}
