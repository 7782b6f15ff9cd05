// The plugin in tsserver, and the language server in front of TypeScript 7's.
import { describe } from 'vitest';
import { createTypedProject, ROOT_TYPESCRIPTS } from '../support/typed-project.js';
import { testFeatures } from './in-one-project.js';

describe.for(Object.keys(ROOT_TYPESCRIPTS))('TypeScript %s', version =>
  testFeatures(version, createTypedProject),
);
