// What the tests of the readers, the writers and the command share.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const scratch = mkdtempSync(join(tmpdir(), 'householder-io-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A path in a new, empty folder. */
export const newPath = (name) => join(mkdtempSync(join(scratch, 'é ')), name);

export function file(name, content) {
  const path = newPath(name);
  writeFileSync(path, content);
  return path;
}

/** A stream of `bytes`, in chunks of `size`. */
export async function* dribble(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A .npy file, put together as its specification says. */
export function npy(descr, shape, body, { fortran = false, version = 1 } = {}) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}), }\n`;
  const start = `\x93NUMPY${String.fromCharCode(version, 0, header.length, 0)}${version > 1 ? '\0\0' : ''}`;
  return Buffer.concat([
    Buffer.from(start + header, 'latin1'),
    Buffer.from(body.buffer, body.byteOffset, body.byteLength),
  ]);
}

export const rowsOf = (matrix) => (matrix.toDense?.() ?? matrix).toArray();
