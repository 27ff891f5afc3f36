export { type AdaptiveDomain, type AdaptiveDomainReport, type AdaptiveHole, checkAdaptiveDomain } from './domain.js';
export type {
  AdaptiveBoundaryPoint,
  AdaptiveInteriorPoint,
  AdaptivePoint,
  AdaptiveProblem,
  AdaptiveRunOptions,
} from './problem.js';
export type {
  AdaptiveLevel,
  AdaptiveLevelStats,
  AdaptiveProfile,
  AdaptiveProgress,
  AdaptiveSolution,
  AdaptiveStats,
} from './solution.js';
export { solveAdaptive2d } from './solve.js';
