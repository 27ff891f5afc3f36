// Runs every JavaScript block of the README and the manual, each as a program of its own.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../lib/core/package-path.js';
import { runModule } from './support/run-node.js';

const manual = readdirSync(packagePath('docs'), { recursive: true }).map((file) => `docs/${file}`);
const pages = ['README.md', 'CONTRIBUTING.md', ...manual].filter(
  (page) => page.endsWith('.md') && !page.startsWith('docs/reference/'),
);
const blocks = pages.flatMap((page) =>
  Array.from(readFileSync(packagePath(page), 'utf8').matchAll(/^```js\n(.*?)^```$/gms), ([, code], k) => [
    page,
    k + 1,
    code,
  ]),
);

test.each(blocks)('%s, block %i runs and prints', (page, number, code) => {
  expect(runModule(code)).not.toBe('');
});

test.each(pages)('every link in %s leads somewhere', (page) => {
  const prose = readFileSync(packagePath(page), 'utf8').replace(/```.*?```|`.*?`/gs, '');
  const targets = Array.from(prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(packagePath(page), '..', target)))).toEqual([]);
});
