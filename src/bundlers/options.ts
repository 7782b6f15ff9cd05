export type Patterns = string | RegExp | (string | RegExp)[];

/** Strings are globs, relative to the working directory. */
export interface Options {
  /** The files to expand. By default, every script and component. */
  include?: Patterns;
  /** The files to leave alone. By default, those in `node_modules`. */
  exclude?: Patterns;
}

/**
 * Each entry names just enough of its host's plugin type for the host to accept it, so that users
 * need no other host's declarations.
 */
export type Factory<Plugin> = (options?: Options) => Plugin;
