// Former names, kept until their importers are updated.
export { convertCall as writeArrow } from './convert-call.js';
