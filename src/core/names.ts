export const PACKAGE_NAME = 'fn.macro';

export const DOLLAR = '$';
export const REST = '$rest';

export const PLACEHOLDERS: ReadonlySet<string> = new Set([
  DOLLAR,
  ...Array.from('123456789', digit => `$${digit}`),
  REST,
]);

export function isMacroExport(name: string | undefined): boolean {
  return name === 'fn' || name === 'default';
}

/** True for the placeholders, and also for out-of-range ones such as `$0` and `$10`. */
export function looksLikePlaceholder(name: string): boolean {
  return name[0] === DOLLAR && /^\$(?:\d+|rest)?$/.test(name);
}
