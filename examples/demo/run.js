import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformFileAsync } from '@babel/core';

const file = fileURLToPath(new URL('shop.js', import.meta.url));
const { code } = await transformFileAsync(file, { retainLines: true });
const { default: result } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

console.log(`Source\n------\n${readFileSync(file, 'utf8')}`);
console.log(`Expansion\n---------\n${code.trim()}\n`);
console.log('Result\n------');
console.log(result);
