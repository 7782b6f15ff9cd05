// Babel 8 has a package of its own, because its presets must find it as `@babel/core`.
export * as core from '@babel/core';
export { default as env } from '@babel/preset-env';
export { default as react } from '@babel/preset-react';
export { default as typescript } from '@babel/preset-typescript';
