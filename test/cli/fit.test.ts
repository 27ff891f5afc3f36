import { readFileSync } from 'node:fs';
import { parseExpression } from '../../lib/cli/expression.js';
import { poseProblem } from '../../lib/cli/fit-problem.js';
import { readTable } from '../../lib/io/index.js';
import { newPath } from '../io/support.js';
import { expectRefusal, householder, json } from './support.js';

describe('expressions', () => {
  const evaluate = (text) =>
    parseExpression('model', text, { functions: { max: Math.max, abs: Math.abs }, resolve: () => () => 3 })();

  test.each([
    ['1 - 2 - 3 * 4 / 2 / 3', -3],
    ['-x^2', -9],
    ['2^3**2', 512],
    ['2^-1 * −(+.5e1)', -2.5],
    ['max(abs(-7), (τ_1))', 7],
  ])('%s', (text, value) => expect(evaluate(text)).toBe(value));

  test.each([
    ['2x', /character 2: expected an operator/],
    ['(1', /at the end: expected "\)"/],
    ['process.exit(1)', /character 8/],
    ['constructor(1)', /no function "constructor"/],
    ['mx(1, 2)', /did you mean max/],
    ['max(1)', /takes 2 arguments/],
    ['1e999', /range/],
    ['('.repeat(1000), /nested/],
    ['1+'.repeat(1e5), /longer/],
  ])('%#: a fault is placed', (text, cause) => expect(() => evaluate(text)).toFailWith('ERR_PARSE', cause));
});

describe('the choice of columns', () => {
  const pose = async (text, model, flags) =>
    poseProblem('data', await readTable(Buffer.from(text)), { model, start: new Map([['a', 1]]), ...flags });

  test.each([
    ['t,u,v', 'a*x', {}, ['t'], 'u'],
    ['y,u,x', 'a*x', {}, ['x'], 'y'],
    ['t,u,v', 'a*x', { y: 't', sigma: 'u' }, ['v'], 't'],
    ['t,u,v', 'a*x', { x: 'v' }, ['v'], 't'],
    ['t,e,v', 'a*e+t*pi', {}, ['e', 't'], 'v'],
    ['t,u,v', 'a', {}, ['t'], 'u'],
    [',u,v', 'a*x', {}, ['u'], 'v'],
  ])('%s with %s and %j', async (header, model, flags, variables, response) => {
    expect(await pose(`${header}\n1,2,3`, model, flags)).toMatchObject({ variables, response });
  });

  test('missing values are skipped only on request', async () => {
    await expect(pose('t,u\n1,2\n3,', 'a*x')).toRejectWith('ERR_ARGUMENT', /row 2 .*"u"/);
    expect(await pose('t,u\n1,2\n3,', 'a*x', { skipMissing: true })).toMatchObject({
      skipped: 1,
      ys: Float64Array.of(2),
    });
  });

  test('a name that fits nothing is refused', async () => {
    await expect(pose('t,u\n1,2', 'a*b')).toRejectWith('ERR_ARGUMENT', /add b=1/);
    await expect(pose('t,u\n1,2', 'x')).toRejectWith('ERR_ARGUMENT', /has no a/);
    await expect(pose('s,u\nz,2', 'a*s')).toRejectWith('ERR_ARGUMENT', /holds text/);
    await expect(pose('s,u\nz,2', 'a*x')).toRejectWith('ERR_ARGUMENT', /no column is left/);
  });
});

describe('the command', () => {
  const decay = `<t>;counts\n${[0, 1, 2, 3].map((t) => `${t};${String(5 * Math.exp(-t / 2)).replace('.', ',')}`).join('\n')}`;

  test('fits, saves and plots', async () => {
    const [plot, output] = [newPath('fit.svg'), newPath('fit.csv')];
    const { stdout } = householder(
      ['fit', '-', '--model', 'a*exp(-b*x)', '--start', 'a=1,b=1', '--plot', plot, '-o', output],
      decay,
    );
    expect(stdout).toMatch(/counts = a\*exp.*\na +5(\.0*)? .*\nb +0\.50* /s);
    expect(readFileSync(plot, 'utf8')).toMatch(/<svg.*&lt;t&gt;/s);
    expect((await readTable(output)).columns[3]).toBeNear([0, 0, 0, 0], 0, 1e-8);
  });

  test('gives the errors of a straight line, and keeps to bounds', () => {
    const line = ['fit', '-', '--model', 'a+b*x', '--start', 'a=0,b=0', '--sigma', '2'];
    const { parameters, standardErrors } = json(line, '-1 0\n0 2\n1 1');
    expect([parameters, standardErrors]).toBeNear([1, 0.5, 2 / Math.sqrt(3), Math.SQRT2], 1e-6);
    expect(json([...line, '--upper', 'b=0.25'], '-1 0\n0 2\n1 1').parameters).toBeNear([1, 0.25], 1e-6);
  });

  test('refuses a bad start', () => expectRefusal(['fit', '-', '--model', 'a', '--start', 'a'], decay, /a=1,b=0.5/, 2));
});
