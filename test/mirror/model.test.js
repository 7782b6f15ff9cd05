import { expect, test } from 'vitest';
import { sample, sampleSize } from '../support/sample.js';
import { enter, startRun } from './in-process.js';
import { apply, runModel } from './model.js';
import { create } from './support.js';

/** Set MODEL_SEEDS for a longer search. */
const SEEDS = Array.from(
  { length: Number(process.env.MODEL_SEEDS ?? sampleSize(16)) },
  (_, n) => n + 1,
);

test.for(SEEDS)(
  'a run equals a direct run, or fails and keeps both versions: seed %i',
  async seed => {
    const project = create({});
    enter(project);
    await runModel(seed, project, startRun);
  },
);

test.for(sample([101, 102]))(
  'the same through the command, with its own watcher: seed %i',
  async seed => {
    const successes = await runModel(seed, create({}), startCommand, { runs: 2, steps: 12 });
    expect(successes).toBeGreaterThan(0);
  },
);

async function startCommand(project) {
  const { child, prints, exited } = project.startTool(`const apply = ${apply};
    readline.createInterface(process.stdin).on('line', line => {
      const edit = JSON.parse(line);
      if (edit.kind === 'git') child_process.spawnSync('git status', { shell: true });
      else apply(edit, '.', fs);
      console.log('done');
    });
    console.log('done')`);
  await prints('done');
  const tool = edit => (child.stdin.write(`${JSON.stringify(edit)}\n`), prints('done'));
  return {
    tool,
    // Git waits for a sync. Otherwise the watcher may or may not have made one.
    sync: withDeletions =>
      withDeletions ? tool({ kind: 'git' }) : new Promise(done => setTimeout(done, 150, false)),
    end: async () => (child.stdin.end(), (await exited).status === 0),
  };
}
