import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { packagePath } from '../../lib/core/package-path.js';
import { file, newPath } from '../io/support.js';
import { MAIN, expectRefusal, householder } from './support.js';

const TASK = file(
  'task.mjs',
  `import { Matrix } from ${JSON.stringify(packagePath('dist/index.js'))};
  export default async (input, { rng }) => {
    if (input.fail) throw new RangeError('too hot');
    if (input.wait) await new Promise((resolve) => (console.log('waiting'), setTimeout(resolve, input.wait)));
    if (input.rich) return { v: Float64Array.of(NaN, -0), m: Matrix.from([[-Infinity]]), n: new Map([[1, 2n]]) };
    return input.draw ? rng.uniform() : input;
  };`,
);

const MIXED = '{"rich":true}\n\n{"fail":true}\r\n{"x":NaN,"s":"NaN"}\n{"draw":true}';

test('there is a line for each input, and failures are reported', () => {
  const output = newPath('out.jsonl');
  const { status, stderr } = householder(['sweep', TASK, file('in.jsonl', MIXED), '--output', output]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^householder: input 1 failed: too hot\nhouseholder: 1 of 4 inputs failed.*\n$/),
  ]);
  expect(readFileSync(output, 'utf8').split('\n')).toEqual([
    '{"index":0,"result":{"v":["NaN","-0"],"m":{"format":"householder.Matrix","version":1,"rows":1,"cols":1,"data":["-Infinity"]},"n":[[1,"2"]]}}',
    '{"index":1,"error":{"name":"RangeError","message":"too hot"}}',
    '{"index":2,"result":{"x":"NaN","s":"NaN"}}',
    expect.stringMatching(/^{"index":3,"result":0\.\d+}$/),
    '',
  ]);
});

test('text columns stay strings', () => {
  const { status, stdout } = householder(['sweep', TASK, '-', '--text', 'id'], 'id;gas;p\n007;argon;1,5\n');
  expect([status, stdout]).toEqual([0, '{"index":0,"result":{"id":"007","gas":"argon","p":1.5}}\n']);
});

test('bad inputs and flags are refused before any work', () => {
  expectRefusal(['sweep', TASK, '-'], '{"wait":1}\n{oops}', /line 2: expected one whole JSON value/);
  expectRefusal(['sweep', TASK, file('in.json', '[{},{}]')], '', /one JSON array/);
  expectRefusal(['sweep', TASK, '-', '--partition', 'main'], '{}', /--engine slurm/);
});

test('Ctrl-C leaves the old output and no other file', async () => {
  const output = file('out.jsonl', 'old');
  const child = spawn(process.execPath, [
    packagePath(MAIN),
    'sweep',
    TASK,
    file('in.jsonl', '{"wait":100000}'),
    '-o',
    output,
  ]);
  const ended = once(child, 'exit');
  await Promise.race([once(child.stdout, 'data'), ended]);
  child.kill('SIGINT');
  expect(await ended).toEqual([130, null]);
  expect([readFileSync(output, 'utf8'), readdirSync(dirname(output))]).toEqual(['old', ['out.jsonl']]);
});

const hasScript = spawnSync('script', ['--version']).status === 0;

(hasScript ? test : test.skip)('a terminal shows a bar with the time left', () => {
  const env = {
    ...process.env,
    TERM: 'xterm',
    NODE: process.execPath,
    TASK,
    INPUTS: file('in.jsonl', '{"wait":150}\n'.repeat(6)),
    OUTPUT: newPath('out'),
  };
  const command = `"$NODE" ${MAIN} sweep "$TASK" "$INPUTS" --concurrency 1 -o "$OUTPUT"`;
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
    cwd: packagePath(''),
    env,
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/\[#+-+\] \d+% \d\/6, 0:00:\d\d left/);
});

(process.env.SLURM_CONF ? test : test.skip)('Slurm gives the same bytes as threads', () => {
  const run = (...flags) => householder(['sweep', TASK, '-', '--seed', '7', ...flags], MIXED).stdout;
  const slurm = [
    '--engine',
    'slurm',
    '--directory',
    newPath('run'),
    '--partition',
    'main',
    '--time',
    '5',
    '--inputs-per-job',
    '2',
    '--sbatch=--comment=a b',
  ];
  const expected = run();
  expect(expected.split('\n')).toHaveLength(5);
  expect(run(...slurm)).toBe(expected);
});
