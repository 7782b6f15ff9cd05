export const PACKAGE_NAME = 'fn.macro';

export const SOLE = '$';
export const REST = '$rest';

export const PLACEHOLDERS: ReadonlySet<string> = new Set([
  SOLE,
  ...Array.from('123456789', digit => `$${digit}`),
  REST,
]);

/** Matches the placeholders and the numbers that are out of range, such as `$0` and `$10`. */
export const PLACEHOLDER_SHAPE = String.raw`\$(?:\d+|rest)?`;

/** Matches any name that a filler could have. */
export const FILLER_SHAPE = String.raw`_+\d`;

export function isMacroExport(name: string | undefined): boolean {
  return name === 'fn' || name === 'default';
}

/** A pattern that matches each of `names` as text. */
export function anyOf(names: Iterable<string>): string {
  return Array.from(names, name => name.replaceAll('$', '\\$')).join('|');
}
