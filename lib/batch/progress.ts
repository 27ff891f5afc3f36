// Reports on a running sweep, a few times a second.

/** What `onProgress` receives. */
export interface SweepProgress {
  /** The inputs that have finished, those of earlier runs and failed ones included. */
  done: number;
  /** How many of those failed. */
  failed: number;
  /** The number of inputs; undefined while they are read from a stream with no `directory`. */
  total: number | undefined;
  /** Milliseconds since this run began. */
  elapsed: number;
  /** The milliseconds that are left at the rate so far, once that can be told. */
  remaining: number | undefined;
}

const PAUSE_MILLISECONDS = 100;

/**
 * Makes the function that is told the counts, and says whether to go on. `resumed` inputs were done before this run, so they
 * say nothing of its rate.
 */
export function progressReporter(
  onProgress: ((progress: SweepProgress) => unknown) | undefined,
  resumed: number,
): (done: number, failed: number, total: number | undefined) => boolean {
  const start = performance.now();
  let last = -Infinity;
  return (done, failed, total) => {
    const elapsed = performance.now() - start;
    if (!onProgress || (elapsed - last < PAUSE_MILLISECONDS && done !== total)) return true;
    last = elapsed;
    const remaining =
      done === total
        ? 0
        : total !== undefined && done > resumed
          ? (elapsed * (total - done)) / (done - resumed)
          : undefined;
    return onProgress({ done, failed, total, elapsed, remaining }) !== false || done === total;
  };
}
