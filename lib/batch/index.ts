/**
 * Parameter sweeps on threads or on Slurm.
 *
 * @module householder/batch
 */

export type { SweepOptions } from './options.js';
export type { SweepProgress } from './progress.js';
export type { SlurmOptions } from './slurm/commands.js';
export { SweepError, type SweepFailure, type SweepOutcome, sweep, sweepStream } from './sweep.js';
export type { Task, TaskContext } from './work.js';
