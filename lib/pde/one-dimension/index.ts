export type {
  ConservationBoundary,
  ConservationEnd,
  DiffusiveFlux,
  Neighbors,
  NumericalFlux,
  PointTerm,
} from './conservation/model.js';
export type { PhysicalFlux, WaveSpeed } from './conservation/rusanov.js';
export { type ConservationProblem1d, solveConservation1d } from './conservation/solve.js';
export { type EulerFlux, type EulerFluxOptions, eulerFlux } from './euler/flux.js';
export { type FirstOrderBoundary, type FirstOrderProblem1d, solveFirstOrder1d } from './first-order.js';
export type { Coupling, CouplingPoint, Problem1d, Remeshing, RunOptions1d } from './lines/problem.js';
export type { Profile1d, Progress1d, Solution1d, Stats1d } from './lines/solution.js';
export { type EvolutionBoundary, type EvolutionProblem1d, solveEvolution1d } from './parabolic/evolution.js';
export { type ParabolicProblem1d, solveParabolic1d } from './parabolic/solve.js';
export type { FluxCondition, ParabolicBoundary, ParabolicEquation, ParabolicTerms } from './parabolic/terms.js';
