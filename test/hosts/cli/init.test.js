import { test } from 'vitest';
import { createApp, TIMEOUT } from './apps.js';
import { checkStarter } from './check-starter.js';
import { STARTERS } from './starters.js';

test.for(Object.keys(STARTERS))(
  '`remove` undoes `init --yes`, and after `init --yes` the starter works: %s',
  { timeout: TIMEOUT },
  name => checkStarter(createApp(STARTERS[name]), STARTERS[name]),
);
