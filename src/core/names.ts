export const PACKAGE_NAME = 'fn.macro';

export const SOLE = '$';
export const REST = '$rest';

export const PLACEHOLDERS: ReadonlySet<string> = new Set([
  SOLE,
  ...Array.from('123456789', digit => `$${digit}`),
  REST,
]);

export function isMacroExport(name: string | undefined): boolean {
  return name === 'fn' || name === 'default';
}

/** True of the placeholders, and of numbers that are out of range. */
export function looksLikePlaceholder(name: string): boolean {
  return name[0] === SOLE && /^\$(?:\d+|rest)?$/.test(name);
}
