// Svelte's parser takes an undeclared `$1` for a store named `1`, and in TypeScript that is a syntax
// error. So in a component it gets the user's text with a rare letter for each placeholder's `$`.
// No position changes, and the `$` is put back in the messages and for our own rules.
import type { Rule } from 'eslint';
import type { LintMessage } from './messages.js';

const MASK = '\uA7A9';

/** The group matches what must stay: a style block, and the label of a reactive statement. */
const PLACEHOLDER =
  /(<style\b[^]*?<\/style>|(?:^|[;>{}])[ \t]*\$[ \t]*:)|(?<![\w$])\$(?=(?:\d+|rest)?(?![\w${]))/gm;

export function maskPlaceholders(text: string, filename: string): string {
  if (!filename.endsWith('.svelte') || isMasked(text)) return text;
  return text.replace(PLACEHOLDER, (_, kept?: string) => kept ?? MASK);
}

export function isMasked(text: string): boolean {
  return text.includes(MASK);
}

export function unmask(text: string): string {
  return text.replaceAll(MASK, () => '$');
}

export function unmaskMessage(message: LintMessage): LintMessage {
  const unmaskFix = ({ range, text }: Rule.Fix): Rule.Fix => ({ range, text: unmask(text) });
  const { fix, suggestions } = message;
  return {
    ...message,
    message: unmask(message.message),
    ...(fix && { fix: unmaskFix(fix) }),
    ...(suggestions && {
      suggestions: suggestions.map(each => ({ ...each, fix: unmaskFix(each.fix) })),
    }),
  };
}
