// The BLAS library that the addon carries, and its threads.
import { nativeRoutines } from '../core/addon.js';
import { checkInteger } from '../core/check.js';

/** The result of `blasInfo`. */
export interface BlasInfo {
  /** `'OpenBLAS'` */
  library: string;
  version: string;
  /** The processor family whose tuned code runs, such as `'Haswell'`, `'Zen'` or `'SkylakeX'`. */
  kernel: string;
  /** How many threads a large call may use. */
  threads: number;
}

const openblas = nativeRoutines<{
  describe(): { config: string; kernel: string; threads: number };
  setThreads(count: number): number;
}>('openblas');

const MOST_THREADS = 1024;

/**
 * Describes the BLAS library in use.
 *
 * @example
 * blasInfo(); // { library: 'OpenBLAS', version: '0.3.21', kernel: 'Zen', threads: 2 }
 */
export function blasInfo(): BlasInfo {
  const { config, kernel, threads } = openblas().describe();
  const [library, version] = config.split(' ');
  return { library, version, kernel, threads };
}

/**
 * Sets how many threads a large call may use, for the whole process, its Workers included, and returns the number in
 * force, which OpenBLAS may have capped. It waits for calls that are running on other threads. The default is
 * `OPENBLAS_NUM_THREADS`, or else the number of processors available.
 *
 * @example
 * setBlasThreads(1); // 1
 */
export function setBlasThreads(count: number): number {
  return openblas().setThreads(checkInteger('setBlasThreads', 'count', count, 1, MOST_THREADS));
}
