import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const PORT = 4180;
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };

const dist = new URL('dist/', import.meta.url);
const files = new Map(
  readdirSync(dist).map(name => [`/${name}`, readFileSync(new URL(name, dist))]),
);

const server = createServer((request, response) => {
  const path = request.url.split('?')[0].replace(/^\/$/, '/index.html');
  if (!files.has(path)) return response.writeHead(404).end('Not found');
  response.writeHead(200, { 'content-type': `${TYPES[extname(path)]}; charset=utf-8` });
  response.end(files.get(path));
});

// A fixed port keeps links working from one start to the next. If it is taken, any other will do.
server.once('error', error => {
  if (error.code !== 'EADDRINUSE') throw error;
  server.listen(0, '127.0.0.1');
});
server.listen(PORT, '127.0.0.1', () => {
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/ (Ctrl+C stops it).`);
});
