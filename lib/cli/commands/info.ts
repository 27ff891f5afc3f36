// `householder info`: what is installed, and which BLAS kernel it runs on.
import type { Command } from 'commander';
import { packageVersion } from '../package-version.js';
import { labeled, report } from '../report.js';

async function info(flags: { json?: boolean }): Promise<void> {
  const { blasInfo } = await import('../../linalg/blas-info.js');
  const blas = blasInfo();
  const about = {
    version: packageVersion(),
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    blas,
  };
  await report(flags, about, () =>
    labeled([
      ['householder', about.version],
      ['node', `${about.node} on ${about.platform}`],
      ['blas', `${blas.library} ${blas.version}`],
      ['kernel', blas.kernel],
      ['threads', blas.threads],
    ]),
  );
}

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('show the version and the BLAS kernel')
    .option('--json', 'print JSON')
    .action(info);
}
