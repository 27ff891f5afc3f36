// The text of a task, which must stay the same while a sweep runs: a worker or a job may load it hours after the start.
import { ArgumentError } from '../core/errors.js';
import { files, newSha256 } from './system.js';
import type { Work } from './work.js';

export async function digestFile(path: string | URL): Promise<string> {
  return newSha256()
    .update(await files().readFile(path))
    .digest('hex');
}

export async function checkTaskUnchanged({ url, sha256 }: Work): Promise<void> {
  if ((await digestFile(new URL(url)).catch(() => undefined)) === sha256) return;
  throw new ArgumentError(
    `sweep: the task ${url} was changed or removed while the sweep ran; restore it, and run again`,
  );
}
