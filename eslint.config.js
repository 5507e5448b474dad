const js = require('@eslint/js');
const jest = require('eslint-plugin-jest');
const { defineConfig } = require('eslint/config');
const typescript = require('typescript-eslint');

const source = ['apps/**/*.{ts,tsx}', 'bench/**/*.ts', 'libs/**/*.ts'];
const tests = ['**/*.spec.ts', 'test/**/*.ts'];
const nodeGlobals = [
  'require',
  'module',
  'process',
  'console',
  '__dirname',
  'fetch',
  'performance',
  'Buffer',
  'URL',
  'globalThis',
];

module.exports = defineConfig(
  { ignores: ['dist', 'coverage', 'libs/typed-client/src/routes.d.ts'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: Object.fromEntries(nodeGlobals.map((name) => [name, 'readonly'])),
    },
  },
  {
    files: source,
    ignores: tests,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      // A new kind of product, event or instruction must be handled, and not fall into a `default` unnoticed.
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
      // Bodies and list items are declared as classes, for their decorators, but are plain data.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-misused-spread': 'off',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true, allowEmpty: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    // Rules are pure: time and chance come in through the context.
    files: ['libs/clearing/**/*.ts', 'libs/pricing/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-globals': ['error', 'Date', 'process', 'fetch', 'setTimeout', 'crypto'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
  {
    files: tests,
    extends: [typescript.configs.recommended, jest.configs['flat/recommended']],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      'jest/expect-expect': ['error', { assertFunctionNames: ['expect', 'expect*', '**.then*'] }],
      'jest/no-standalone-expect': [
        'error',
        { additionalTestBlockFunctions: ['itWithShared', 'itWithTool'] },
      ],
    },
  },
  { files: ['test/support/**', 'test/simulation/areas/**'], rules: { 'jest/no-standalone-expect': 'off' } },
);
