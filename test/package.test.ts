import { readFileSync } from 'node:fs';
import { packagePath } from '../lib/core/package-path.js';
import { runModule } from './support/run-node.js';

const ENTRIES = Object.keys(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).exports);
const MODULES = ENTRIES.map((entry) => /^\.\/([\w-]+)$/.exec(entry)?.[1]).filter(Boolean);
const REQUIRE = `import { createRequire } from 'node:module';
  const require = createRequire(process.cwd() + '/');`;

describe('the built package', () => {
  it('has each module as a namespace of the root, with the same exports', () => {
    const differences = runModule(`import * as root from 'householder';
      for (const name of ${JSON.stringify(MODULES)}) {
        const namespace = root[name.replace(/-(.)/, (_, letter) => letter.toUpperCase())];
        const module = await import('householder/' + name);
        const keys = Object.keys(module);
        const isSame = String(Object.keys(namespace)) === String(keys) && keys.every((key) => namespace[key] === module[key]);
        if (!isSame || keys.some((key) => module[key] === undefined)) console.log(name);
      }`);
    expect(MODULES).toContain('integral-equations');
    expect(differences).toBe('');
  });

  it('loads a namespace only when it is read', () => {
    const output = runModule(`${REQUIRE}
      import { special } from 'householder';
      const has = (name) => Object.keys(require.cache).some((file) => file.endsWith(name));
      console.log(has('chunks/special.cjs'), special.gamma(5), has('chunks/special.cjs'), has('chunks/linalg.cjs'), has('.node'));`);
    expect(output).toBe('false 24 true false false');
  });

  it('serves a namespace while the same module is being imported, and after it is frozen', () => {
    const output = runModule(`import { roots, stats } from 'householder';
      const pending = import('householder/roots');
      await null;
      console.log(roots.findRoot === (await pending).findRoot, Object.freeze(stats).mean([1, 3]));`);
    expect(output).toBe('true 2');
  });

  it('keeps its namespaces read-only', () => {
    const output = runModule(`import { fft } from 'householder';
      const attempts = () => [Reflect.set(fft, 'dct', 1), Reflect.set(fft, 'other', 1)];
      console.log(...attempts(), typeof fft.dct, ...attempts());`);
    expect(output).toBe('false false function false false');
  });

  it('gives require and import the same classes', () => {
    const output = runModule(`${REQUIRE}
      import { Matrix } from 'householder';
      console.log(require('householder/linalg').inverse([[2]]) instanceof Matrix);`);
    expect(output).toBe('true');
  });
});
