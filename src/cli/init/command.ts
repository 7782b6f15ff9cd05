import { planInit } from '../../setup/plan-init.js';
import { listFindings, printList, type Finding } from '../../setup/project/report.js';
import { parseOptions } from '../change-options.js';

const UNKNOWN = `Commands that init does not know. If one checks or compiles files with calls, put \`fn-macro run\` before it.
If it serves, or starts your own code in Node, put \`fn-macro run --in-place\` before it instead:`;

export async function run(args: string[]): Promise<void> {
  const options = parseOptions('init', args);
  const { changes, findings } = planInit(process.cwd());
  const select = (state: Finding['state']): string[] => listFindings(findings, state);

  if (await changes.apply(options)) printList('Changed:', select('changed'));
  printList('Already set up:', select('set up'));
  printList('Left to do by hand (see docs/setup.md in the package):', select('by hand'));
  printList(UNKNOWN, select('unknown'));
  printList('Note:', select('note'));
}
