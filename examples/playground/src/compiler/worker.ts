import { compile } from './compile.js';

addEventListener('message', ({ data }: MessageEvent<string>) => postMessage(compile(data)));
