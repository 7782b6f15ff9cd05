import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** A client of Node's inspector, as an editor's debugger is. */
export async function attach(url) {
  const socket = new WebSocket(url);
  onTestFinished(() => socket.close());
  const messages = new EventTarget();
  socket.addEventListener('message', ({ data }) => {
    const detail = JSON.parse(data);
    messages.dispatchEvent(new CustomEvent(detail.method ?? detail.id, { detail }));
  });
  await once(socket, 'open');

  const next = async name => (await once(messages, name))[0].detail;
  let id = 0;
  return {
    event: async name => (await next(name)).params,
    async send(method, params) {
      socket.send(JSON.stringify({ id: ++id, method, params }));
      const { result, error } = await next(String(id));
      if (error) throw new Error(`${method}: ${error.message}`);
      return result;
    },
    close: () => socket.close(),
  };
}
