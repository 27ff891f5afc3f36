// Runs the missing inputs of a folder as Slurm job arrays. Slurm does all the scheduling; the driver submits what is
// missing, waits for the queue to empty, and submits again whatever a killed job left undone.
import { join } from 'node:path';
import { EnvironmentError } from '../../core/errors.js';
import { abortError } from '../../core/gate.js';
import { packagePath } from '../../core/package-path.js';
import { encode } from '../encoding.js';
import type { Folder } from '../folder/folder.js';
import { ResultWriter } from '../folder/results.js';
import { files, newId } from '../system.js';
import { checkTaskUnchanged } from '../task-file.js';
import type { Done, Work } from '../work.js';
import { type SlurmOptions, cancel, isQueued, maxArraySize, submit } from './commands.js';
import { PLAN_FORMAT, type Plan, type Share, indicesOf, planShares } from './plan.js';

const DEFAULT_JOBS = 16;
/** The queue is asked often at first, then seldom, to spare a shared controller. */
const FIRST_POLL_MILLISECONDS = 250;
const LAST_POLL_MILLISECONDS = 10_000;
const POLL_GROWTH = 1.1;
/** A controller may be out of reach for this many polls in a row. */
const MOST_FAILED_POLLS = 30;
const LOG_TAIL = 500;

/** The script holds no text of the user's: all of that comes as its arguments. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';

export interface SlurmRun {
  work: Work;
  folder: Folder;
  options: SlurmOptions;
  concurrency: number | undefined;
  signal: AbortSignal | undefined;
}

/** Jobs are found by name, so a driver that is started again finds those of the one that was killed. */
const jobName = (folder: Folder): string => `householder-${folder.id}`;

/** Yields after each look at the results, until no job is left. */
async function* follow({ folder, signal }: SlurmRun): AsyncGenerator<void, void> {
  for (
    let pause = FIRST_POLL_MILLISECONDS, failures = 0;
    ;
    pause = Math.min(pause * POLL_GROWTH, LAST_POLL_MILLISECONDS)
  ) {
    let isBusy = true;
    try {
      isBusy = await isQueued(jobName(folder));
      failures = 0;
    } catch (error) {
      if (++failures > MOST_FAILED_POLLS) throw error;
    }
    await folder.results.refresh();
    yield;
    if (isBusy)
      await process
        .getBuiltinModule('node:timers/promises')
        .setTimeout(pause, undefined, { signal })
        .catch(() => undefined);
    if (signal?.aborted) throw abortError(signal);
    if (!isBusy) return;
  }
}

/** Submits the shares, and returns the folder of their logs. */
async function submitShares(
  { work, folder, options, concurrency }: SlurmRun,
  shares: Share[],
  arraySize: number,
): Promise<string> {
  const logs = join(folder.directory, 'jobs', newId());
  const [script, planPath] = [join(logs, 'job.sh'), join(logs, 'plan.json')];
  const plan: Plan = { format: PLAN_FORMAT, version: 1, work, directory: folder.directory, cwd: process.cwd(), shares };
  await files().mkdir(logs, { recursive: true });
  await files().writeFile(script, SCRIPT);
  await files().writeFile(planPath, JSON.stringify(plan), { flush: true });
  let after: string | undefined;
  for (let first = 0; first < shares.length; first += arraySize) {
    const command = [script, process.execPath, packagePath('dist/batch/slurm/worker.js'), planPath, String(first)];
    const jobs = Math.min(arraySize, shares.length - first);
    const id = await submit({ name: jobName(folder), folder: logs, jobs, concurrency, after, command }, options);
    // Slurm's limit on running jobs holds for one array, so with a limit the arrays take turns.
    if (concurrency) after = id;
  }
  return logs;
}

/** Points to the logs, and quotes the end of the first that says anything. */
async function describeLogs(logs: string): Promise<string> {
  for (const name of (await files().readdir(logs)).filter((entry) => entry.endsWith('.out'))) {
    const text = (await files().readFile(join(logs, name), 'utf8')).trim();
    if (text) return `${join(logs, name)} says: ${/^\w*Error\b.*/m.exec(text)?.[0] ?? text.slice(-LOG_TAIL)}`;
  }
  return `the logs in ${logs} are empty or missing; can the compute nodes see this folder and this node?`;
}

/**
 * Notes which inputs may have killed their jobs: the first that each left undone. It runs alone next time, and if it
 * dies alone too often, it is recorded as failed, so that the others can finish.
 */
async function blame(
  { work, folder }: SlurmRun,
  shares: Share[],
  deaths: Map<number, number>,
  logs: string,
): Promise<void> {
  const failed: Done[] = [];
  for (const indices of shares.map(indicesOf)) {
    const suspect = indices.find((index) => !folder.results.has(index));
    if (suspect === undefined) continue;
    const count = (deaths.get(suspect) ?? 0) + Number(indices.length === 1);
    deaths.set(suspect, count);
    if (count <= work.retries) continue;
    const error = new EnvironmentError(
      `sweep: its Slurm job was killed, or ran out of time or memory; see the logs in ${logs}`,
    );
    failed.push([suspect, 'error', encode('the error', error)]);
  }
  if (failed.length === 0) return;
  const writer = new ResultWriter(folder.directory);
  await writer.append(failed).finally(() => writer.close());
  await folder.results.refresh();
}

/** Yields whenever there may be new results. Leaving the loop early, or an abort, cancels the jobs. */
export async function* runOnSlurm(run: SlurmRun): AsyncGenerator<void, void> {
  const { work, folder, options, concurrency } = run;
  const { results, count } = folder;
  if (results.done === count) return;
  const arraySize = await maxArraySize();
  const deaths = new Map<number, number>();
  try {
    yield* follow(run);
    for (let barren = 0; results.done < count;) {
      const [before, missing] = [results.done, count - results.done];
      const shares = await planShares(
        folder,
        options.inputsPerJob ?? Math.ceil(missing / (concurrency ?? DEFAULT_JOBS)),
        deaths,
      );
      const logs = await submitShares(run, shares, arraySize);
      yield* follow(run);
      // Jobs refuse a changed task, and their inputs are not to blame for that.
      if (results.done < count) await checkTaskUnchanged(work);
      barren = results.done > before ? 0 : barren + 1;
      if (results.done === 0 && barren > work.retries)
        throw new EnvironmentError(`sweep: no Slurm job finished any input; ${await describeLogs(logs)}`);
      await blame(run, shares, deaths, logs);
    }
    yield;
  } finally {
    if (results.done < count) await cancel(jobName(folder)).catch(() => undefined);
  }
}
