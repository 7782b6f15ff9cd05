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
