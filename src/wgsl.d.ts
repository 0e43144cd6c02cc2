declare module '*.wgsl' {
  const shader: import('./backend/kernel.js').Shader;
  export default shader;
}

/** The file's own text, without its includes. */
declare module '*.wgsl?text' {
  const code: string;
  export default code;
}
