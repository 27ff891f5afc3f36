// What the tests of both engines share.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../lib/core/package-path.js';
import { createRng } from '../../lib/random/index.js';

export const TASK = packagePath('test/batch/fixtures/task.mjs');
export const KINETICS = packagePath('examples/kinetics-task.mjs');
export const RATES = Array.from({ length: 1000 }, (_, k) => ({ rate: 0.01 + k / 1e4 }));

const scratch = mkdtempSync(join(tmpdir(), 'householder-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
let made = 0;

/** A new path, with every character that a shell or Slurm might act on. */
export const newPath = () => join(scratch, `a b'c"d $HOME \`id\` %j;${made++}`);

/** What the fixture task gives for plain inputs. */
export const expected = (count, seed = 0) =>
  createRng({ seed })
    .spawn(count)
    .map((rng, index) => [index, rng.normal()]);

/** The [index, process id] of each attempt that the fixture task logged. */
export const attemptsIn = (log) =>
  existsSync(log)
    ? readFileSync(log, 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' ').map(Number))
    : [];

export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 2000) throw new Error(`never true: ${condition}`);
    await sleep(50);
  }
}

/** Runs a sweep in a process of its own, and kills that with SIGKILL once it reports some results. Returns how many. */
export async function killDriverMidway(task, inputs, options) {
  const source = `import { sweep } from 'householder/batch';
    const onProgress = ({ done }) => { if (done > 0) console.log(done); };
    await sweep(${JSON.stringify(task)}, ${JSON.stringify(inputs)}, { ...${JSON.stringify(options)}, onProgress });`;
  const driver = spawn(process.execPath, ['--input-type=module', '-'], {
    cwd: packagePath(''),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(driver, 'exit');
  driver.stdin.end(source);
  const [output] = await Promise.race([once(driver.stdout, 'data'), ended]);
  driver.kill('SIGKILL');
  await ended;
  return Number(String(output).split('\n')[0]);
}
