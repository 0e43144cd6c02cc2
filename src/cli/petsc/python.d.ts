/** The file's text, which the build puts into the package. */
declare module '*.py?raw' {
  const text: string;
  export default text;
}
