// What a sweep needs from Node's larger modules. They are fetched on first use, which keeps the import of the library quick.
import type { Hash } from 'node:crypto';
import type * as Files from 'node:fs/promises';

export const files = (): typeof Files => process.getBuiltinModule('node:fs/promises');

export const newSha256 = (): Hash => process.getBuiltinModule('node:crypto').createHash('sha256');

export const newId = (): string => process.getBuiltinModule('node:crypto').randomUUID();
