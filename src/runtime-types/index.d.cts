import fn = require('./no-globals.cjs');

// `var`, because `const` rejects `$++` and clashes when two versions are installed.
declare global {
  /** The sole argument of the enclosing `fn`, as in `fn($ * 2)`. */
  var $: any;
  /** The first argument of the enclosing `fn`, as in `fn($1 + 1)`. */
  var $1: any;
  /** The second argument of the enclosing `fn`, as in `fn($2 + 1)`. */
  var $2: any;
  /** The third argument of the enclosing `fn`, as in `fn($3 + 1)`. */
  var $3: any;
  /** The fourth argument of the enclosing `fn`, as in `fn($4 + 1)`. */
  var $4: any;
  /** The fifth argument of the enclosing `fn`, as in `fn($5 + 1)`. */
  var $5: any;
  /** The sixth argument of the enclosing `fn`, as in `fn($6 + 1)`. */
  var $6: any;
  /** The seventh argument of the enclosing `fn`, as in `fn($7 + 1)`. */
  var $7: any;
  /** The eighth argument of the enclosing `fn`, as in `fn($8 + 1)`. */
  var $8: any;
  /** The ninth argument of the enclosing `fn`, as in `fn($9 + 1)`. */
  var $9: any;
  /** An array of the arguments after the highest one used, as in `fn(log($1, ...$rest))`. */
  var $rest: any[];
}

export = fn;
