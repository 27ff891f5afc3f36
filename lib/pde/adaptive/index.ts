export { type AdaptiveDomain, type AdaptiveDomainReport, type AdaptiveHole, checkAdaptiveDomain } from './domain.js';
export type {
  AdaptiveBoundaryPoint,
  AdaptiveInteriorPoint,
  AdaptivePoint,
  AdaptiveProblem2d,
  AdaptiveRunOptions,
} from './problem.js';
export type {
  AdaptiveLevel,
  AdaptiveLevelStats,
  AdaptiveProfile,
  AdaptiveProgress,
  AdaptiveSolution2d,
  AdaptiveStats,
} from './solution.js';
export { solveAdaptive2d } from './solve.js';
