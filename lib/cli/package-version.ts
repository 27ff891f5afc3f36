// The version of the installed package.
import { readFileSync } from 'node:fs';
import { packagePath } from '../core/package-path.js';

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}
