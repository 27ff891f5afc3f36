// Runs the tests that reach C++, wrong arguments included, with the addon under AddressSanitizer and UBSan.
// OpenBLAS itself is not instrumented. The ordinary addon is put back afterwards.
import { buildAddon } from './build/addon.mjs';
import { run } from './build/shell.mjs';

const FLAGS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all', '-fno-omit-frame-pointer', '-O1', '-g1'];
const TESTS = ['test/native', 'test/linalg', 'test/fft', 'test/sparse', 'test/fit'];

const env = {
  ...process.env,
  LD_PRELOAD: ['libasan.so', 'libstdc++.so'].map((name) => run('c++', [`-print-file-name=${name}`])).join(' '),
  // Node itself leaves memory unfreed at exit. A refused allocation must reach our own handling of it.
  ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1',
};

try {
  console.error('Building the addon with sanitizers…');
  buildAddon({ folder: '.cache/sanitized', flags: FLAGS });
  const symbols = run('nm', ['-D', 'build/Release/householder.node']);
  if (!/__asan_/.test(symbols) || !/__ubsan_/.test(symbols))
    throw new Error('The addon was built without the sanitizers.');
  run('node_modules/.bin/jest', [...TESTS, ...process.argv.slice(2)], { env, stdio: 'inherit' });
} finally {
  buildAddon();
}
