// Writes api-report.txt: every export of every entry point with its signature, and the types that those mention.
// With --check, it fails if the committed report differs, so that no change to the public surface goes unnoticed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './build/shell.mjs';

const REPORT = join(root, 'api-report.txt');
const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.entries(exports).flatMap(([name, { types }]) =>
  types ? [[name.replace('.', 'householder'), join(root, types)]] : [],
);

const options = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  strict: true,
};
const program = ts.createProgram(
  entries.map(([, file]) => file),
  options,
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (file) => file.fileName.startsWith(join(root, 'dist'));
const isTopLevel = (node) =>
  isOurs(node.getSourceFile()) &&
  ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : (node.parent ?? node));

/** The symbols that are in the report, or wait to be. */
const listed = new Set();

function render(name, symbol) {
  if (symbol.declarations.some(ts.isSourceFile)) return `namespace ${name}`;
  const visit = (node) => {
    const mentioned = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (mentioned && resolve(mentioned).declarations?.some(isTopLevel)) listed.add(resolve(mentioned));
    ts.forEachChild(node, visit);
  };
  symbol.declarations.forEach(visit);
  const text = symbol.declarations
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n');
  const bare = text
    .replace(/^ +(#private;|private (?!constructor).*)\n|^(export )?(declare )?/gm, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
  return name === symbol.name ? bare : `${name} = ${bare}`;
}

const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name));
const exported = entries.map(([entry, file]) => [
  entry,
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).sort(byName),
]);
const publicSymbols = new Set(exported.flatMap(([, symbols]) => symbols.map(resolve)));
const sections = exported.map(
  ([entry, symbols]) => `## ${entry}\n\n${symbols.map((symbol) => render(symbol.name, resolve(symbol))).join('\n')}\n`,
);
// A set's iterator also meets what is added on the way.
const mentioned = [];
for (const symbol of listed) if (!publicSymbols.has(symbol)) mentioned.push(render(symbol.name, symbol));
const report = `# The public surface, written by \`npm run api\`\n\n${sections.join('\n')}\n## Mentioned above, but not exported\n\n${mentioned.sort().join('\n')}\n`;

// Stripping what is marked @internal can leave declarations that do not compile for users.
const faults = program
  .getSourceFiles()
  .filter(isOurs)
  .flatMap((file) => program.getSemanticDiagnostics(file));
if (faults.length > 0) {
  console.error(ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
  process.exitCode = 1;
} else if (!process.argv.includes('--check')) {
  writeFileSync(REPORT, report);
} else if (report !== readFileSync(REPORT, 'utf8')) {
  console.error('The public surface has changed. If that is meant, run `npm run api` and commit api-report.txt.');
  process.exitCode = 1;
}
