// Paths as arguments, and the operating system's errors in the library's terms.
import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { invalid, isObject } from '../../core/check.js';
import { ArgumentError, EnvironmentError } from '../../core/errors.js';

/** The path that a string or a file URL names. */
export function toPath(where: string, name: string, expected: string, value: unknown): string {
  let path = value;
  if (isObject(value) && value.protocol === 'file:' && typeof value.href === 'string') {
    try {
      path = fileURLToPath(value.href);
    } catch {
      throw invalid(where, name, 'the URL of a local file', value.href);
    }
  }
  if (typeof path !== 'string' || path === '' || path.includes('\0')) throw invalid(where, name, expected, value);
  if (path.includes('\n')) throw invalid(where, name, `${expected} (pass text as Buffer.from(text))`, value);
  return path;
}

/** The lower-case extension of a path, without its dot or a final `.gz`. */
export function extensionOf(path: string | undefined): string {
  return /\.(\w+)$/.exec(path?.toLowerCase().replace(/\.gz$/, '') ?? '')?.[1] ?? '';
}

const WRONG_PATH = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'ELOOP'];

/** An error of the operating system as one of ours; any other error as it is. */
export function fileError(where: string, verb: 'read' | 'write', path: string, cause: unknown): unknown {
  if (!isObject(cause) || typeof cause.syscall !== 'string') return cause;
  const reason = getSystemErrorMap().get(Number(cause.errno))?.[1] ?? String(cause.code);
  const Kind = WRONG_PATH.includes(String(cause.code)) ? ArgumentError : EnvironmentError;
  return new Kind(`${where}: cannot ${verb} ${path}: ${reason}`, { cause });
}
