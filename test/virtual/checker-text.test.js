import { expect, test } from 'vitest';
import { readSource } from '../../src/transform/read/source.js';
import { checkerText, createVirtualFile } from '../../src/virtual/create.js';
import { PROGRAMS } from '../support/corpus.js';

// `check` hands TypeScript the one text, and places its diagnostics by the other.
test.for(PROGRAMS.filter(({ source, file }) => readSource(source, file)?.plan.calls.length))(
  'the quick text is the mapped text: $name',
  ({ source, file }) => {
    const { text } = createVirtualFile(source, file, 'checker');
    expect(checkerText(readSource(source, file))).toBe(text);
  },
);
