const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/** No test replaces these, as fake timers do `Date`. */
const BUILT_INS = `
  Array, ArrayBuffer, BigInt, Boolean, Buffer, Error, Float32Array, Float64Array, Int32Array, JSON, Map, Math, Number,
  Object, Promise, Reflect, RegExp, Set, String, Symbol, Uint8Array, WeakMap`;

/**
 * In Jest's sandbox each look-up of a global is a call into Node, which makes arithmetic many times slower than it is in
 * a server. A constant of the same name is found first, and costs nothing.
 */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
  }
};
