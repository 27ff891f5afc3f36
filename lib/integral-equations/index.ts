/**
 * Fredholm and Volterra integral equations.
 *
 * @module householder/integral-equations
 */

export type { Smoothing } from '../core/smoothing.js';
export { type CollocationOptions, type CollocationSolution, type FunctionFamily, collocateFredholm } from './basis.js';
export { type EigenpairOptions, type Eigenpairs, fredholmEigenpairs } from './eigen.js';
export { type FirstKindOptions, type FirstKindSolution, solveFredholmFirstKind } from './first-kind.js';
export { type FredholmOptions, type NystromRule, solveFredholm } from './fredholm.js';
export type { DiscretizationOptions } from './refine.js';
export type { EquationSolution, Kernel, SolutionFunction } from './solution.js';
export {
  type NonlinearVolterraOptions,
  type VolterraOptions,
  solveNonlinearVolterra,
  solveVolterra,
} from './volterra.js';
