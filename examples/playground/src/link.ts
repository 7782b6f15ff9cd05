// A link is the source as JSON, which keeps any string whole, in gzip, whose checksum shows damage.
const PREFIX = '#code=';
const MAX_BYTES = 1_000_000;

const TOO_LARGE = 'A link holds at most 1 MB of source.';
const DAMAGED =
  'This link is damaged or cut short, so its source cannot be read. Copy the whole link again.';

export async function toFragment(source: string): Promise<string> {
  const json = new Blob([JSON.stringify(source)]);
  if (json.size > MAX_BYTES) throw new RangeError(TOO_LARGE);
  const packed = await readAll(json.stream().pipeThrough(new CompressionStream('gzip')));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(''));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Throws an error whose message is for the user. */
export async function fromFragment(fragment: string): Promise<string> {
  try {
    const base64 = fragment.replace(PREFIX, '').replaceAll('-', '+').replaceAll('_', '/');
    const packed = new Blob([Uint8Array.from(atob(base64), each => each.charCodeAt(0))]);
    const json = await readAll(packed.stream().pipeThrough(new DecompressionStream('gzip')));
    const source: unknown = JSON.parse(await json.text());
    if (typeof source === 'string') return source;
  } catch (error) {
    if (error instanceof RangeError) throw error;
  }
  throw new Error(DAMAGED);
}

/** A short link can unpack to gigabytes, so this stops early. */
async function readAll(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Blob> {
  const reader = stream.getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_BYTES) throw new RangeError(TOO_LARGE);
    chunks.push(next.value);
  }
  return new Blob(chunks);
}
