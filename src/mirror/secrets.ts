// Files such as `.env` stay in the mirror no longer than a tool may need them.
import { chmodSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { SCRIPT } from '../transform/read/language.js';
import { readVersion } from './files.js';
import type { Mirror } from './types.js';

const SECRET = /[\\/]\.(?:env(?:\.[^\\/]+)?|envrc|dev\.vars|npmrc)$|\.(?:env|pem|key)$/;

export function isSecret(path: string): boolean {
  return SECRET.test(path) && !SCRIPT.test(path) && !path.endsWith('.json');
}

/** Removes their copies, which the next run makes again. One that was not delivered stays. */
export function removeSecrets({ directory, manifest }: Mirror): void {
  const secrets = [...manifest].filter(
    ([path, { kind, mirror }]) =>
      kind === 'file' &&
      isSecret(path) &&
      readVersion(directory.toMirror(path))?.fingerprint === mirror,
  );
  for (const [path] of secrets) {
    const copy = directory.toMirror(path);
    // The tool may have made the folder read-only. The mode of a version is always writable.
    const folder = readVersion(dirname(copy));
    if (folder?.kind === 'folder') chmodSync(dirname(copy), folder.mode);
    rmSync(copy, { force: true });
    manifest.amend(path, { mirror: undefined });
  }
  if (secrets.length > 0) manifest.save();
}
