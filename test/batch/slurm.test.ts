// These need a running cluster: `scripts/local-slurm.sh run npm test`. Without SLURM_CONF they are skipped.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { sweep } from '../../lib/batch/index.js';
import { KINETICS, RATES, TASK, attemptsIn, expected, killDriverMidway, newPath, until } from './support.js';

const withSlurm = process.env.SLURM_CONF ? describe : describe.skip;
const queue = (format) =>
  execFileSync('squeue', ['--noheader', '--array', `--format=${format}`], { encoding: 'utf8' }).trim();
const onSlurm = (options) => ({ engine: 'slurm', directory: newPath(), ...options });

if (!process.env.SLURM_CONF)
  process.stderr.write('Skipping the Slurm tests: run them with scripts/local-slurm.sh run npm test\n');

withSlurm('on Slurm', () => {
  test('1000 stiff solves in two arrays match the threads, after kill -9 of the driver', async () => {
    const options = onSlurm({ seed: 1, slurm: { inputsPerJob: 200 } });
    expect(await killDriverMidway(KINETICS, RATES, options)).toBeLessThan(1000);
    expect(await sweep(KINETICS, RATES, options)).toEqual(await sweep(KINETICS, RATES, { seed: 1 }));
  });

  test('what a killed job left is run again, and an input that always kills its job is reported', async () => {
    const log = newPath();
    const inputs = [
      { log },
      { log, kills: 1, wait: 300 },
      { log },
      { log, wait: 300 },
      { log, kills: 9, wait: 300 },
      { log },
    ];
    const error = await sweep(TASK, inputs, onSlurm({ concurrency: 2, retries: 0 })).catch((reason) => reason);
    expect(error.results).toEqual(expected(6).with(4, undefined));
    expect(error.failures).toMatchObject([{ index: 4, error: { message: expect.stringMatching(/job was killed/) } }]);
    expect(attemptsIn(log).filter(([index]) => index === 0 || index === 3)).toHaveLength(2);
  });

  test('options reach Slurm as text, and an abort cancels the jobs', async () => {
    const [log, controller, comment] = [newPath(), new AbortController(), `it's "$HOME" & $(id)`];
    const slurm = { partition: 'main', time: '7:00', memory: '1M', cpus: 2, args: [`--comment=${comment}`] };
    const pending = sweep(TASK, [{ log, wait: 100_000 }], onSlurm({ slurm, signal: controller.signal }));
    await until(() => attemptsIn(log).length > 0);
    expect(queue('%P|%l|%m|%c|%k')).toBe(`main|7:00|1M|2|${comment}`);
    controller.abort();
    await expect(pending).toRejectWith('ABORT_ERR');
    await until(() => queue('%i') === '');
  });

  test('a refused submission and a broken task say why', async () => {
    await expect(sweep(TASK, [{}], onSlurm({ slurm: { partition: 'no such' } }))).toRejectWith(
      'ERR_ENVIRONMENT',
      /sbatch failed.*partition/s,
    );
    const broken = `${newPath()}.mjs`;
    writeFileSync(broken, 'export default (');
    await expect(sweep(broken, [1], onSlurm({ retries: 0, directory: `${newPath()}\\x` }))).toRejectWith(
      'ERR_ENVIRONMENT',
      /cannot load the task/,
    );
  });
});
