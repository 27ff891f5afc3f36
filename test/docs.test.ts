// Runs every JavaScript block of the README and the manual, each as a program of its own.
import { readFileSync, readdirSync } from 'node:fs';
import { packagePath } from '../lib/core/package-path.js';
import { runModule } from './support/run-node.js';

const manual = readdirSync(packagePath('docs'), { recursive: true }).map((file) => `docs/${file}`);
const pages = ['README.md', ...manual].filter((page) => page.endsWith('.md') && !page.startsWith('docs/reference/'));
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
