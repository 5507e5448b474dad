/**
 * How TypeScript is compiled, for the build and for Jest alike.
 * @type {import('@swc/core').JscConfig}
 */
const jsc = {
  target: 'es2023',
  parser: { syntax: 'typescript', decorators: true },
  transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
  keepClassNames: true,
};

module.exports = { jsc };
