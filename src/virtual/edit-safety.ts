// Former names, kept until their importers are updated.
export { breaksCalls } from './edits.js';
