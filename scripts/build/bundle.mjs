// Compiles lib/ to dist/, one chunk per module: Node takes far longer to import hundreds of small files than a few
// large ones. The entry points are those of package.json, the command, and every file named worker.ts.
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import { link } from './link.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const lib = join(root, 'lib');

function entryPoints() {
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const published = [...Object.values(exports).flatMap((entry) => entry.default ?? []), ...Object.values(bin)];
  const workers = readdirSync(lib, { recursive: true }).filter((file) => file.endsWith(`${sep}worker.ts`));
  const names = [...published, ...workers].map((file) => file.replace(/^(\.\/)?dist\/|\.[jt]s$/g, ''));
  return Object.fromEntries(
    names.map((name) => [name, join(lib, `${name}.ts`)]).filter(([, file]) => existsSync(file)),
  );
}

/**
 * An import of a module's whole namespace is left for link.mjs, which makes it lazy. dist/ has its entry points where lib/ has, so the path holds.
 */
const isNamespace = (id, importer) =>
  /^\.\.?\/(?!core\/)([\w-]+\/)?index\.js$/.test(id) && /(lib\/index|worker)\.ts$/.test(importer);

/** The file's module. What the real special functions do not need is kept out of the two chunks that they load. */
function chunkName(file, graph, needed) {
  const [module] = relative(lib, file).split(sep);
  if (module !== 'core' && module !== 'special') return module;
  if (needed.size === 0) {
    for (const id of needed.add(join(lib, 'special/index.ts')))
      graph.getModuleInfo(id)?.importedIds.forEach(needed.add, needed);
  }
  return needed.has(file) ? module : `${module}-more`;
}

export async function bundle() {
  const input = entryPoints();
  const entries = new Set(Object.values(input));
  const needed = new Set();
  const chunkOf = (file, graph) => (file.startsWith(lib) && !entries.has(file) ? chunkName(file, graph, needed) : null);
  const build = await rolldown({
    input,
    cwd: root,
    platform: 'node',
    external: (id, importer) => /^[^./]/.test(id) || isNamespace(id, importer),
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: 'allow-extension',
    checks: { circularDependency: true, pluginTimings: false },
    onLog(level, log) {
      if (log.code !== 'EMPTY_BUNDLE') throw new Error(log.message);
    },
  });
  const { output } = await build.generate({
    format: 'esm',
    chunkFileNames: 'chunks/[name].js',
    comments: false,
    minifyInternalExports: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf, debugName: 'modules' }] },
  });
  await build.close();
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  for (const [name, text] of link(output)) {
    const file = join(root, 'dist', name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}
