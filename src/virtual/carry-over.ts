// Former names, kept until their importers are updated.
export { mapChangeToSource as carryOver } from './edits.js';
