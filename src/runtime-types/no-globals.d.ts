// Lint plugins cannot follow `export … from` into a file that has `export =`.
import { fn, $, $1, $2, $3, $4, $5, $6, $7, $8, $9, $rest } from './no-globals.cjs';

export { fn as default, fn, $, $1, $2, $3, $4, $5, $6, $7, $8, $9, $rest };
