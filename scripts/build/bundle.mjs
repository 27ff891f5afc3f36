// Compiles lib/ to dist/, one chunk per module: Node takes far longer to import hundreds of small files than a few
// large ones. The entry points are those of package.json, the command, and every file named worker.ts.
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';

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
 * An import of a module's whole namespace stays a real import. Bundled, it would be a copy, and would add a name to that
 * module's exports. dist/ has its entry points where lib/ has, so the path holds.
 */
const isNamespace = (id, importer) =>
  /^\.\.?\/(?!core\/)([\w-]+\/)?index\.js$/.test(id) && /(lib\/index|worker)\.ts$/.test(importer);

export async function bundle() {
  const input = entryPoints();
  const entries = new Set(Object.values(input));
  const chunkOf = (file) => (file.startsWith(lib) && !entries.has(file) ? relative(lib, file).split(sep)[0] : null);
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
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  await build.write({
    dir: join(root, 'dist'),
    format: 'esm',
    chunkFileNames: 'chunks/[name].js',
    comments: false,
    minifyInternalExports: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf, debugName: 'modules' }] },
  });
  await build.close();
  if ('cli/main' in input) chmodSync(join(root, 'dist/cli/main.js'), 0o755);
}
