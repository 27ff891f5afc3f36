export type { LinearParabolicTerms } from './differences/alternating.js';
export {
  type EllipticDiscretization,
  type EllipticEquation2d,
  type EllipticTerms,
  discretizeElliptic2d,
} from './differences/discretize.js';
export { type EllipticProblem2d, type EllipticSolution2d, solveElliptic2d } from './differences/elliptic.js';
export type { ConvectionScheme } from './differences/node-row.js';
export {
  type LinearParabolicProblem2d,
  type LinearParabolicProgress,
  type LinearParabolicSolution2d,
  solveLinearParabolic2d,
} from './differences/parabolic.js';
export type { RectangleField, RectangleGrid } from './grid.js';
export type { GridMethod, GridOutcome } from './stencil/grid-solver.js';
export type { GridIterationOptions, GridProgress } from './stencil/iteration.js';
export {
  type NodeValues,
  type Stencil,
  type StencilOptions,
  type StencilSolution,
  type StronglyImplicitOptions,
  solveStencil,
  stronglyImplicitSweep,
} from './stencil/stencil.js';
export {
  type HelmholtzAxis,
  type HelmholtzProblem,
  type HelmholtzSolution,
  solveHelmholtz,
} from './transforms/helmholtz.js';
export type { SideKind } from './transforms/modal-axis.js';
export {
  type SeparableProblem2d,
  type SeparableSide,
  type SeparableSolution2d,
  solveSeparable2d,
} from './transforms/separable.js';
