// How the processors of this process are shared between workers and BLAS threads.
import { availableParallelism } from 'node:os';
import { EnvironmentError } from '../../core/errors.js';
import { blasInfo, setBlasThreads } from '../../linalg/blas-info.js';
import type { Work } from '../work.js';

/** The processors that this process may use. Slurm does not always bind a job to its allocation, but it states it. */
function allottedProcessors(): number {
  return Math.min(availableParallelism(), Number(process.env.SLURM_CPUS_PER_TASK) || Infinity);
}

export function defaultConcurrency({ blasThreads }: Work): number {
  return Math.max(Math.floor(allottedProcessors() / (blasThreads === 'auto' ? 1 : blasThreads)), 1);
}

let holders = 0;
let original = 1;

/** Sets the process's BLAS threads for a sweep. Returns the function that restores them, once no sweep needs them. */
export function holdBlasThreads({ blasThreads }: Work, concurrency: number): () => void {
  try {
    if (holders === 0) original = blasInfo().threads;
  } catch (error) {
    // Without the addon there are no threads to share, and a task that needs it will say so itself.
    if (error instanceof EnvironmentError) return () => undefined;
    throw error;
  }
  setBlasThreads(blasThreads === 'auto' ? Math.max(Math.floor(allottedProcessors() / concurrency), 1) : blasThreads);
  holders++;
  return () => {
    if (--holders === 0) setBlasThreads(original);
  };
}
