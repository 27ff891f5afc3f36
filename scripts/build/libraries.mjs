// Finds the static libraries and headers that the addon is built from: an installed copy first, then one that was
// fetched before, and on Debian or Ubuntu a new download.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasApt, unpackPackages, unpacked } from './debian.mjs';
import { tryRun } from './shell.mjs';

const compiler = process.env.CXX ?? 'c++';

const INSTALL_ADVICE = `Install them, then run this again:
  Debian, Ubuntu:  sudo apt-get install libopenblas-pthread-dev liblapacke-dev libeigen3-dev gfortran
  Fedora, RHEL:    sudo dnf install openblas-static openblas-devel lapack-static lapack-devel eigen3-devel libgfortran-static libstdc++-static
  Elsewhere:       put the .pc files of static builds of openblas, lapacke and eigen3 on PKG_CONFIG_PATH`;

/** Each file that is needed: its Debian package and folder, and how pkg-config knows that folder. */
function neededFiles() {
  const machine = tryRun(compiler, ['-dumpmachine']);
  if (!machine) throw new Error('No C++ compiler was found. On Debian or Ubuntu: sudo apt-get install g++ make');
  const gcc = tryRun(compiler, ['-dumpversion']).split('.')[0];
  const [openblas, lapacke] = ['libopenblas-pthread-dev', 'liblapacke-dev'];
  return [
    ['liblapacke.a', lapacke, `usr/lib/${machine}`, 'lapacke', 'libdir'],
    ['libopenblas.a', openblas, `usr/lib/${machine}/openblas-pthread`, 'openblas', 'libdir'],
    ['libgfortran.a', `libgfortran-${gcc}-dev`, `usr/lib/gcc/${machine}/${gcc}`],
    ['cblas.h', openblas, `usr/include/${machine}/openblas-pthread`, 'openblas', 'includedir'],
    ['lapacke.h', lapacke, 'usr/include', 'lapacke', 'includedir'],
    ['Eigen', 'libeigen3-dev', 'usr/include/eigen3', 'eigen3', 'prefix'],
  ].map(([name, debian, folder, module, variable]) => ({ name, debian, folder, module, variable }));
}

function locate({ name, folder, module, variable }) {
  // Debian's pkg-config may point at an OpenBLAS with other threading, so it is asked only on other systems.
  const configured = module && !hasApt() && tryRun('pkg-config', [`--variable=${variable}`, module]);
  const candidates = [
    join('/', folder, name),
    join(unpacked, folder, name),
    ...(configured ? [join(configured, name), join(configured, 'include/eigen3', name)] : []),
    module ? undefined : tryRun(compiler, [`-print-file-name=${name}`]),
  ];
  return candidates.find((path) => path?.startsWith('/') && existsSync(path));
}

/** The archives in link order, and the folders of the headers. */
export function findLibraries() {
  if (process.platform !== 'linux') throw new Error(`The addon builds on Linux only, not on ${process.platform}.`);
  const needed = neededFiles();
  const missing = () => needed.filter((file) => !locate(file));
  if (missing().length > 0 && hasApt()) unpackPackages([...new Set(missing().map((file) => file.debian))]);
  const absent = missing().map((file) => file.name);
  if (absent.length > 0) throw new Error(`Not found: ${absent.join(', ')}. ${INSTALL_ADVICE}`);
  const paths = needed.map(locate);
  return {
    archives: paths.filter((path) => path.endsWith('.a')),
    // Naming the system's own folder would upset the order in which the C++ library's headers find the C library's.
    includes: paths
      .filter((path) => !path.endsWith('.a'))
      .map(dirname)
      .filter((folder) => folder !== '/usr/include'),
  };
}
