// Turns the bundler's ES modules into CommonJS files, with an ES module in front of each entry point. Only `require`
// can load a module synchronously on first use, which lets the root offer every namespace without parsing them all.
// The bundler's own CommonJS would reach other chunks through getters, which slow the kernels; constants do not.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

const LAZY_NAMESPACE = 'chunks/lazy-namespace.cjs';

const commonName = (file) => file.replace(/\.js$/, '.cjs');

/** An import of one of Node's modules would read all its lazy properties, and so load many more. */
function loadExpression(id) {
  if (id.startsWith('node:')) return `process.getBuiltinModule("${id}")`;
  return `require("${id.startsWith('.') ? commonName(id) : id}")`;
}

/** For `export { a, b as c }`, from the module `id` if there is one. */
function exportStatement(list, id) {
  const fields = list.replace(/([\w$]+)(?: as ([\w$]+))?/g, (_, local, name = local) => {
    return `${name}: ${id ? 'from.' : ''}${local}`;
  });
  return `{ ${id ? `const from = ${loadExpression(id)}; ` : ''}Object.assign(exports, {${fields}}); }`;
}

/** V8 keeps a source that is all ASCII in one byte a character, and scans it faster. */
const toAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

function toCommonJs({ fileName, code }, files) {
  const folder = posix.dirname(fileName);
  const lazily = (id) => {
    const names = JSON.stringify(files[posix.join(folder, id)].exports.toSorted());
    return `require("./${posix.relative(folder, LAZY_NAMESPACE)}")(${names}, () => ${loadExpression(id)})`;
  };
  const body = code
    .replace(/^#!.*\n/, '')
    .replace(/^import (\{.*\}) from "(.*)";$/gm, (_, list, id) => {
      return `const ${list.replaceAll(' as ', ': ')} = ${loadExpression(id)};`;
    })
    .replace(/^import \* as ([\w$]+) from "(\..*)";$/gm, (_, name, id) => `const ${name} = ${lazily(id)};`)
    .replace(/^export \{(.*)\}(?: from "(.*)")?;$/gm, (_, list, id) => exportStatement(list, id))
    .replace(/\bimport\("(\..*?)"\)/g, (_, id) => `Promise.resolve().then(() => ${loadExpression(id)})`)
    .replaceAll('import.meta.url', 'process.getBuiltinModule("node:url").pathToFileURL(__filename)');
  const leftOver = /^(import|export)\b.*/m.exec(body);
  if (leftOver) throw new Error(`${fileName} cannot be linked: ${leftOver[0]}`);
  return toAscii(`"use strict";\n${body}`);
}

/** An `import` of the CommonJS file would start Node's scanner of exports, which costs more than all the rest. */
function frontFor({ fileName, code, exports }) {
  const named = exports.filter((name) => name !== 'default');
  const lines = [
    /^#!.*/.exec(code)?.[0],
    'import { createRequire } from "node:module";',
    'const require = createRequire(import.meta.url);',
    `const entry = require("./${commonName(posix.basename(fileName))}");`,
    named.length > 0 && `export const { ${named.join(', ')} } = entry;`,
    named.length < exports.length && 'export default entry.default;',
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

/** The files of dist/, as [name, text], from the bundler's chunks. */
export function link(chunks) {
  const files = Object.fromEntries(chunks.map((chunk) => [chunk.fileName, chunk]));
  return [
    [LAZY_NAMESPACE, readFileSync(new URL('lazy-namespace.cjs', import.meta.url), 'utf8')],
    ...chunks.map((chunk) => [commonName(chunk.fileName), toCommonJs(chunk, files)]),
    ...chunks.filter((chunk) => chunk.isEntry).map((chunk) => [chunk.fileName, frontFor(chunk)]),
  ];
}
