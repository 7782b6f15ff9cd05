import { transformSync } from '@babel/core';
import { transform } from 'fn.macro/transform';
import { babelOptions } from './babel.js';

const throughBabel = plugin => (source, file) =>
  transformSync(source, babelOptions(file, { plugins: [plugin] })).code;

/** Each way to expand a file: `(source, file) => code`. */
export const HOSTS = {
  macro: throughBabel('macros'),
  plugin: throughBabel('fn.macro/babel'),
  transform: (source, filename) => transform(source, { filename })?.code ?? source,
};
