import { namesParameter, type Call, type Plan } from '../../core/analyze.js';
import { SOLE } from '../../core/names.js';
import { isShorthand } from '../../core/syntax/node.js';
import type { Edit } from './edit.js';

/** Gives the calls with `$` under another name, and adds the edits that rename its references. */
export function freeDollar(plan: Plan, code: string, edits: Edit[]): Call[] {
  let name = '_$';
  while (code.includes(name)) name = `_${name}`;
  const rename = (parameter: string): string => (parameter === SOLE ? name : parameter);

  const inTypes = plan.typeReferences.filter(reference => namesParameter(reference, plan.calls));

  for (const path of [...plan.calls.flatMap(call => call.references), ...inTypes]) {
    const { name: written, start, end } = path.node;
    if (written !== SOLE) continue;
    edits.push({ start, end, text: isShorthand(path) ? `${SOLE}: ${name}` : name });
  }
  return plan.calls.map(call => ({
    ...call,
    parameters: call.parameters.map(rename),
    rest: call.rest && rename(call.rest),
  }));
}
