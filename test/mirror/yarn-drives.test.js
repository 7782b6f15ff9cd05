// With the paths of Windows, on any system.
import { expect, test, vi } from 'vitest';
import { MirrorDirectory } from '../../src/mirror/directory.js';
import { relocatePackages } from '../../src/mirror/update/configs.js';

vi.mock('node:path', async load => ({ ...(await load()).win32 }));

test.for([
  ['D:\\app', './.yarn/a.zip', '../../../../../D:/app/.yarn/a.zip'],
  ['D:\\app', '../../C:/cache/a.zip', '../../../../cache/a.zip'],
  ['\\\\host\\app\\a', './.yarn/a.zip', '../../../../../../../unc/host/app/a/.yarn/a.zip'],
])("Yarn's map in %s leads from a mirror on C: to %s", ([folder, location, expected]) => {
  const toEntry = zip => `"packageLocation": "${zip}/node_modules/a/"`;
  const directory = new MirrorDirectory('C:\\temp');
  expect(relocatePackages(toEntry(location), `${folder}\\.pnp.cjs`, directory)).toBe(
    toEntry(expected),
  );
});
