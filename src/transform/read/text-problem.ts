// Former names, kept until their importers are updated.
export type { TextProblem } from '../../core/problems.js';
