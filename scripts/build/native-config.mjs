// The addon's sources and flags. CMakeLists.txt and binding.gyp both ask here, so the two builds cannot drift:
// `node scripts/build/native-config.mjs sources|compile|link` prints one item a line.
import { join } from 'node:path';
import { findLibraries } from './libraries.mjs';
import { filesUnder, root } from './shell.mjs';

const lists = {
  sources: () => filesUnder('native').filter((file) => file.endsWith('.cpp')),
  compile: () => [
    ...['-std=c++17', '-O3', '-fexceptions', '-fopenmp-simd', '-fno-math-errno', '-Wall', '-Wextra', '-Werror'],
    ...['-fvisibility=hidden', '-ffunction-sections', '-fdata-sections'],
    ...['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-DEIGEN_MPL2_ONLY', '-DNDEBUG'],
    // A Worker may be terminated in the middle of a call, and then no exception can be thrown into it.
    '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
    ...[join(root, 'node_modules/node-addon-api'), ...findLibraries().includes].map((folder) => `-isystem${folder}`),
  ],
  link: () => [
    ...findLibraries().archives,
    ...['-pthread', '-static-libstdc++', '-static-libgcc', '-Wl,--exclude-libs,ALL', '-Wl,--gc-sections'],
    // Node exports its own copies of the C++ library's templates, which would otherwise take the place of ours.
    '-Wl,-Bsymbolic',
    // Each goes to the function of native/ that has its name after `__wrap_`.
    ...['getenv', 'pthread_atfork', 'dlamch_', 'dlaed4_', 'dlasd4_', 'dsymv_'].map((name) => `-Wl,--wrap=${name}`),
    // Node unloads an addon when the Worker that loaded it ends, which OpenBLAS's threads would not survive.
    '-Wl,-z,nodelete',
  ],
};

const items = lists[process.argv[2]]();
// Gyp splits its input as a shell would, and passes flags on to a shell, so a path with a space is quoted twice.
const quote = (item) => (process.argv[3] === 'gyp' && /\s/.test(item) ? `"'${item}'"` : item);
console.log(items.map(quote).join('\n'));
