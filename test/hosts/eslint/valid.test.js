import { describe } from 'vitest';
import { testValid } from '../../eslint/valid.js';
import { configsWith, VERSIONS } from './versions.js';

// `npm test` has ESLint 9 with espree.
describe.for([
  [9, 'typescript-eslint'],
  [10, 'espree'],
  [10, 'typescript-eslint'],
])('ESLint %s with %s', ([version, parser]) =>
  testValid(VERSIONS[version][0], parser, configsWith(parser)),
);
