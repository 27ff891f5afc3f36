// Keeps a second driver out of a sweep's folder, in a way that survives `kill -9`. Drivers take numbered files in turn, and
// one holds the folder if no other file's process lives. A dead driver's file stays, so no two can replace it.
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { isObject } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { files } from '../system.js';

/** A driver on another host is known to be alive only by touching its file. */
const HEARTBEAT_MILLISECONDS = 5000;
const SILENCE_MILLISECONDS = 60_000;
const MOST_TRIES = 10;

interface Holder {
  host: string;
  pid: number;
  /** When the process started, which tells it from a later one with the same id. */
  started: string | undefined;
}

/** Undefined if the process is gone or a zombie, or if the system does not tell. */
function startOf(pid: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

/** A description of the driver that wrote this file, if it is alive. */
async function livingHolder(path: string): Promise<string | undefined> {
  const [text, status] = await Promise.all([files().readFile(path, 'utf8'), files().stat(path)]).catch(() => []);
  if (text === undefined || !status) return undefined;
  const { host, pid, started } = (text.endsWith('\n') ? JSON.parse(text) : {}) as Partial<Holder>;
  if (host === hostname() && pid && started) return startOf(pid) === started ? `process ${pid}` : undefined;
  const isRecent = Date.now() - status.mtimeMs < SILENCE_MILLISECONDS;
  return isRecent ? `process ${pid} on ${host}; if that has died, wait a minute` : undefined;
}

/** A living driver, other than the one with this number. */
async function rivalOf(drivers: string, own: number): Promise<string | undefined> {
  const others = (await files().readdir(drivers)).filter((name) => /^\d+$/.test(name) && Number(name) !== own);
  return (await Promise.all(others.map((name) => livingHolder(join(drivers, name))))).find(Boolean);
}

/** Takes the folder, and returns the function that gives it up. */
export async function lockFolder(directory: string): Promise<() => Promise<void>> {
  const drivers = join(directory, 'drivers');
  await files().mkdir(drivers, { recursive: true });
  const self: Holder = { host: hostname(), pid: process.pid, started: startOf(process.pid) };
  let holder: string | undefined;
  for (let tries = 0; tries < MOST_TRIES && !holder; tries++) {
    const last = Math.max(0, ...(await files().readdir(drivers)).map(Number).filter(Number.isInteger));
    holder = await livingHolder(join(drivers, String(last)));
    if (holder) break;
    const path = join(drivers, String(last + 1));
    try {
      await files().writeFile(path, `${JSON.stringify(self)}\n`, { flag: 'wx' });
    } catch (error) {
      if (isObject(error) && error.code === 'EEXIST') continue;
      throw error;
    }
    // The last number may have been given up, and taken by another driver, since it was looked at.
    holder = await rivalOf(drivers, last + 1);
    if (holder) {
      await files().rm(path, { force: true });
      break;
    }
    const heartbeat = setInterval(
      () =>
        void files()
          .utimes(path, new Date(), new Date())
          .catch(() => undefined),
      HEARTBEAT_MILLISECONDS,
    ).unref();
    return () => (clearInterval(heartbeat), files().rm(path, { force: true }));
  }
  throw new ArgumentError(`sweep: another driver is using ${directory} (${holder ?? 'several are starting at once'})`);
}
