// How the missing inputs are shared among the jobs of an array.
import { type Folder, type Place, storedInputs } from '../folder/folder.js';
import type { Work } from '../work.js';

/** The inputs of one job, as runs of consecutive ones. */
export type Share = (Place & { count: number })[];

export const PLAN_FORMAT = 'householder.SweepPlan';

/** What a job reads to learn its work. It has a version, since the package may be upgraded while the job waits. */
export interface Plan {
  format: typeof PLAN_FORMAT;
  version: 1;
  work: Work;
  directory: string;
  /** The driver's working directory, which the task gets too. */
  cwd: string;
  shares: Share[];
}

/** Shares of up to `size` missing inputs. Each of the `suspects` gets a job to itself. */
export async function planShares(
  { directory, results }: Folder,
  size: number,
  suspects: ReadonlyMap<number, unknown>,
): Promise<Share[]> {
  const shares: Share[] = [];
  let share: Share = [];
  let room = 0;
  for await (const [[index], offset] of storedInputs(directory)) {
    if (results.has(index)) continue;
    if (suspects.has(index)) {
      shares.push([{ index, offset, count: 1 }]);
      continue;
    }
    if (room === 0) {
      shares.push((share = []));
      room = size;
    }
    const last = share.at(-1);
    if (last && last.index + last.count === index) last.count++;
    else share.push({ index, offset, count: 1 });
    room--;
  }
  return shares;
}

export function indicesOf(share: Share): number[] {
  return share.flatMap(({ index, count }) => Array.from({ length: count }, (_, k) => index + k));
}
