// The program of one Slurm job: `node worker.js PLAN FIRST` runs the share numbered FIRST + SLURM_ARRAY_TASK_ID.
import { readFile } from 'node:fs/promises';
import { checkStored } from '../../core/json.js';
import { storedInputs } from '../folder/folder.js';
import { ResultWriter } from '../folder/results.js';
import { runOnThreads } from '../threads/engine.js';
import type { Item } from '../work.js';
import { PLAN_FORMAT, type Plan, type Share } from './plan.js';

async function* itemsOf(directory: string, share: Share): AsyncGenerator<Item, void> {
  for (const run of share) {
    for await (const [item] of storedInputs(directory, run)) {
      if (item[0] >= run.index + run.count) break;
      yield item;
    }
  }
}

async function runShare(planPath: string, number: number): Promise<void> {
  const plan = JSON.parse(await readFile(planPath, 'utf8')) as Plan;
  checkStored('sweep', plan, PLAN_FORMAT, 1);
  const { work, directory, cwd, shares } = plan;
  process.chdir(cwd);
  const writer = new ResultWriter(directory);
  for await (const done of runOnThreads(work, itemsOf(directory, shares[number]))) await writer.append(done);
  await writer.close();
}

// A failure is an unhandled rejection, which Node writes to the job's log before it ends with status 1.
void runShare(process.argv[2], Number(process.argv[3]) + Number(process.env.SLURM_ARRAY_TASK_ID));
