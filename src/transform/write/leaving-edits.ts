// Former names, kept until their importers are updated.
export { removeMacroEdits as editsToLeave } from './file-edits.js';
