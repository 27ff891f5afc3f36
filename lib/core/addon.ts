// Loads the C++ addon on first use, and gives typed access to its groups of routines.
import { createRequire } from 'node:module';
import { isObject } from './check.js';
import { ArgumentError, EnvironmentError, LimitError } from './errors.js';
import { packagePath } from './package-path.js';

type Routine = (...args: unknown[]) => unknown;
type Addon = Record<string, Record<string, Routine>>;

let addon: Addon | undefined;

function loadAddon(): Addon {
  const root = packagePath('');
  try {
    const findAndLoad = createRequire(packagePath('package.json'))('node-gyp-build') as (root: string) => Addon;
    return findAndLoad(root);
  } catch (cause) {
    const platform = `${process.platform}-${process.arch}`;
    const lines = [
      `householder: cannot load the native addon for ${platform}.`,
      `Looked in ${root}build/Release and ${root}prebuilds/${platform}:`,
      `  ${String(isObject(cause) ? cause.message : cause).split('\n')[0]}`,
      'To mend it:',
      '- in a clone, run `npm run build`;',
      '- after an install from a git URL, install again with scripts allowed, since `prepare` builds the addon;',
      '- with a tarball, run `npm pack` on a Linux machine of this architecture whose C library is no newer than here;',
      '- with a bundler, mark householder as external.',
    ];
    throw new EnvironmentError(lines.join('\n'), { cause });
  }
}

function translate(error: unknown): unknown {
  if (!isObject(error) || typeof error.message !== 'string') return error;
  if (error.code === 'ERR_ARGUMENT') return new ArgumentError(error.message);
  if (error.code === 'ERR_LIMIT') return new LimitError(error.message);
  return error.code === 'ERR_ENVIRONMENT' ? new EnvironmentError(error.message) : error;
}

function withTypedErrors(routine: Routine): Routine {
  return (...args) => {
    try {
      return routine(...args);
    } catch (error) {
      throw translate(error);
    }
  };
}

/** Gives the routines that native/ exports as `group`, whose signatures the caller states. Loading waits for a call. */
export function nativeRoutines<Routines>(group: string): () => Routines {
  let routines: Routines | undefined;
  const load = (): Routines => {
    const entries = Object.entries((addon ??= loadAddon())[group]);
    return Object.fromEntries(entries.map(([name, routine]) => [name, withTypedErrors(routine)])) as Routines;
  };
  return () => (routines ??= load());
}

const forReal = nativeRoutines('real');
const forComplex = nativeRoutines('complex');

/** As {@link nativeRoutines}, for those that exist once for each scalar type. Complex data is interleaved. */
export function scalarRoutines<Routines>(): (complex: boolean | undefined) => Routines {
  return (complex) => (complex ? forComplex() : forReal()) as Routines;
}
