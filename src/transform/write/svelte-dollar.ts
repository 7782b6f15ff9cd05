import type { Call, Plan } from '../../core/analyze.js';
import { SOLE } from '../../core/names.js';
import type { Edit } from './edit.js';
import { renameParameters } from './rename-parameters.js';

/** Gives the calls with `$` under another name, and adds the edits that rename its references. */
export function freeDollar(plan: Plan, code: string, edits: Edit[]): Call[] {
  let name = '_$';
  while (code.includes(name)) name = `_${name}`;
  const names = new Map([[SOLE, name]]);
  return plan.calls.map(call => renameParameters(call, names, plan, edits));
}
