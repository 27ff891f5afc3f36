export type { CompatibilityOptions, CompatibilityOutcome } from './compatibility.js';
export type { EdgeCondition, EdgeFunction } from './edge-condition.js';
export type { DirectProgressOptions, DirectProgress } from './progress.js';
