import { afterAll } from 'vitest';

// Vitest kills its workers, so they have no `exit` event.
afterAll(() => globalThis.saveCounts?.());
