// Node's ways to put `text` in place of `file`. The tool in writes.test.js imports this.
import fs, { promises as fsp } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

/** The three forms of each function. */
export const FORMS = {
  sync: (name, ...args) => fs[`${name}Sync`](...args),
  callback: (name, ...args) => promisify(fs[name])(...args),
  promise: (name, ...args) => fsp[name](...args),
};

function temporary(file, text) {
  fs.writeFileSync(`${file}.tmp`, text);
  return `${file}.tmp`;
}

/** A folder beside the file's own, with the new file in it. */
function sibling(file, text) {
  const folder = `${dirname(file)}-new`;
  fs.mkdirSync(folder);
  fs.writeFileSync(`${folder}/a.js`, text);
  return folder;
}

const throughDescriptor = flags => async (call, file, text) => {
  const opened = await call('open', file, flags);
  fs.ftruncateSync(opened.fd ?? opened);
  fs.writeSync(opened.fd ?? opened, text);
};

export const MAPPED = {
  string: (call, file, text) => call('writeFile', file, text),
  bytes: (call, file, text) => call('writeFile', Buffer.from(file), new TextEncoder().encode(text)),
  base64: (call, file, text) => call('writeFile', pathToFileURL(file), btoa(text), 'base64'),
  flag: (call, file, text) => call('appendFile', file, text, { flag: 'w' }),
  rename: (call, file, text) => call('rename', temporary(file, text), file),
  async 'hard link'(call, file, text) {
    fs.linkSync(file, `${file}.link`);
    await call('writeFile', `${file}.link`, text);
  },
  async 'rename first'(call, file, text) {
    await call('rename', file, `${file}.moved`);
    try {
      await call('writeFile', `${file}.moved`, text);
    } finally {
      await call('rename', `${file}.moved`, file);
    }
  },
  async backup(call, file, text) {
    await call('rename', file, `${file}.bak`);
    try {
      await call('writeFile', file, text, { flag: 'wx' });
    } catch (error) {
      await call('rename', `${file}.bak`, file);
      throw error;
    }
    await call('unlink', `${file}.bak`);
  },
  async 'swap folders'(call, file, text) {
    const folder = dirname(file);
    await call('rename', folder, `${folder}-old`);
    try {
      await call('rename', sibling(file, text), folder);
    } catch (error) {
      await call('rename', `${folder}-old`, folder);
      throw error;
    }
  },
};

export const REFUSED = {
  'open w': throughDescriptor('w'),
  'open r+': throughDescriptor('r+'),
  'open a': throughDescriptor('a'),
  'open by number': throughDescriptor(fs.constants.O_RDWR),
  'flag r+': (call, file, text) => call('writeFile', file, text, { flag: 'r+' }),
  stream: (_, file, text) => pipeline(Readable.from([text]), fs.createWriteStream(file)),
  iterable: (_, file, text) => fsp.writeFile(file, [text]),
  copyFile: (call, file, text) => call('copyFile', temporary(file, text), file),
  cp: (call, file, text) => call('cp', sibling(file, text), dirname(file), { recursive: true }),
  async truncate(call, file, text) {
    await call('truncate', file);
    await call('appendFile', file, text);
  },
  async unlink(call, file, text) {
    await call('unlink', file);
    await call('writeFile', file, text);
  },
  async 'rm -r'(call, file, text) {
    await call('rm', dirname(file), { recursive: true, force: true });
    await call('rename', sibling(file, text), dirname(file));
  },
};

export const READS = {
  readFile: async (call, file) => String(await call('readFile', file)),
  utf8: (call, file) => call('readFile', pathToFileURL(file), 'utf8'),
  base64: async (call, file) => atob(await call('readFile', file, { encoding: 'base64' })),
  stream: async (_, file) => (await fs.createReadStream(file, 'utf8').toArray()).join(''),
  blob: async (_, file) => (await fs.openAsBlob(file)).text(),
  async descriptor(call, file) {
    const bytes = Buffer.alloc((await call('stat', file)).size);
    const opened = await call('open', file, 'r');
    fs.readSync(opened.fd ?? opened, bytes);
    await (opened.fd ? opened.close() : fs.closeSync(opened));
    return String(bytes);
  },
};
