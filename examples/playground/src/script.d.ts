/** The text of a file's bundle: see build.js. */
declare module 'script:*' {
  const text: string;
  export default text;
}
