// The worker thread's side of `solveLinearProgram`.
import { serve } from '../../core/pool.js';
import type { LinearProgramProgress, Settings } from './options.js';
import type { Program } from './program.js';
import { solveProgram } from './solution.js';

export interface Job {
  program: Program;
  settings: Settings;
  isWatched: boolean;
}

export interface Report {
  progress: LinearProgramProgress;
  /** Shared memory in which the caller asks for a stop: a busy worker reads no messages. */
  stop: Int32Array;
}

const REPORT_MILLISECONDS = 100;

function run({ program, settings, isWatched }: Job, send: (report: Report) => void): unknown {
  if (!isWatched) return solveProgram(program, settings);
  const stop = new Int32Array(new SharedArrayBuffer(4));
  let due = 0;
  return solveProgram(program, settings, (progress) => {
    if (performance.now() >= due) {
      send({ progress, stop });
      due = performance.now() + REPORT_MILLISECONDS;
    }
    return Atomics.load(stop, 0) === 0;
  });
}

export default serve(run);
