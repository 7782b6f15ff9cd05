// The rules that check the text as written. A processor is told only a rule's name, and many such
// rules do not declare `type: 'layout'`, so they are listed.

/** `style` and `format` are names that shared configurations give to such plugins. */
const PLUGINS =
  /^(?:fn|@stylistic|stylistic|style|format|prettier|oxfmt|@?dprint|simple-import-sort|@cspell)\//;

const LAYOUT = `
  array-bracket-newline array-bracket-spacing array-element-newline arrow-body-style arrow-parens
  arrow-spacing block-spacing brace-style comma-dangle comma-spacing comma-style
  computed-property-spacing curly-newline dot-location eol-last func-call-spacing
  function-call-argument-newline function-call-spacing function-paren-newline
  generator-star-spacing implicit-arrow-linebreak indent indent-binary-ops indent-legacy
  jsx-child-element-spacing jsx-closing-bracket-location jsx-closing-tag-location
  jsx-curly-brace-presence jsx-curly-newline jsx-curly-spacing jsx-equals-spacing
  jsx-first-prop-new-line jsx-function-call-newline jsx-indent jsx-indent-props
  jsx-max-props-per-line jsx-newline jsx-one-expression-per-line jsx-props-no-multi-spaces
  jsx-quotes jsx-tag-spacing jsx-wrap-multilines key-spacing keyword-spacing line-comment-position
  linebreak-style lines-around-comment lines-around-directive lines-between-class-members
  list-style max-len max-lines max-statements-per-line member-delimiter-style
  multiline-comment-style multiline-ternary new-parens newline-after-var newline-before-return
  newline-per-chained-call no-confusing-arrow no-extra-parens no-extra-semi no-floating-decimal
  no-inline-comments no-irregular-whitespace no-mixed-operators no-mixed-spaces-and-tabs
  no-multi-spaces no-multiple-empty-lines no-spaced-func no-tabs no-trailing-spaces
  no-unexpected-multiline no-whitespace-before-property nonblock-statement-body-position
  object-curly-newline object-curly-spacing object-property-newline one-var-declaration-per-line
  operator-linebreak padded-blocks padding-line-between-statements quote-props quotes
  rest-spread-spacing semi semi-spacing semi-style space-before-blocks space-before-function-paren
  space-in-parens space-infix-ops space-unary-ops spaced-comment switch-colon-spacing
  template-curly-spacing template-indent template-tag-spacing type-annotation-spacing
  type-generic-spacing type-named-tuple-spacing unicode-bom wrap-iife wrap-regex
  yield-star-spacing`;

const SPELLING = `
  camelcase id-denylist id-blacklist id-length id-match naming-convention no-underscore-dangle
  prevent-abbreviations catch-error-name`;

/** Vue's and Svelte's `comment-directive` tells their processors where the disable comments are. */
const OTHERS = 'sort-imports sort-named-imports prefer-fn prefer-arrow comment-directive';

const NAMES = new Set([LAYOUT, SPELLING, OTHERS].join(' ').trim().split(/\s+/));

const IMPORT_LAYOUT = /^import(?:-\w+)?\/(?:order|first|newline-after-import|unambiguous)$/;

/** A listed name counts under any plugin, since plugins copy ESLint's rules. */
export function isKnownLayoutRule(ruleId: string): boolean {
  const name = ruleId.slice(ruleId.lastIndexOf('/') + 1);
  return PLUGINS.test(ruleId) || NAMES.has(name) || IMPORT_LAYOUT.test(ruleId);
}

/** The expansion has no import of the macro, so these rules check that import as written. */
export function checksImport(ruleId: string): boolean {
  return /\bno-(?:unused-(?:vars|imports)|restricted-imports|duplicate-imports|duplicates)$/.test(
    ruleId,
  );
}
