/** What each part may import besides itself. */
const arrows = {
  'libs/kernel': [],
  'libs/pricing': ['libs/kernel'],
  'libs/formats': ['libs/kernel'],
  'libs/threads': ['libs/kernel'],
  'libs/journal': ['libs/kernel', 'libs/threads'],
  'libs/engine': ['libs/kernel', 'libs/journal'],
  'libs/clearing': ['libs/kernel', 'libs/pricing'],
  'libs/read-models': ['libs/kernel', 'libs/threads', 'libs/journal', 'libs/clearing'],
  'libs/audit': ['libs/kernel', 'libs/journal', 'libs/clearing', 'libs/read-models'],
  'libs/imports': ['libs/kernel', 'libs/formats', 'libs/clearing'],
  'libs/client': [],
  'libs/typed-client': ['libs/client'],
  'apps/console': ['libs/typed-client'],
  'apps/api': ['libs/'],
  'apps/cli': ['libs/', 'apps/api'],
};
const specs = '\\.spec\\.ts$';

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'resolvable', severity: 'error', from: {}, to: { couldNotResolve: true } },
    ...Object.entries(arrows).map(([part, allowed]) => ({
      name: `arrows-from-${part}`,
      severity: 'error',
      from: { path: `^${part}/` },
      to: { path: '^(apps|libs|test)/', pathNot: `^(${[part, ...allowed].join('|')})` },
    })),
    {
      name: 'through-the-front-door',
      severity: 'error',
      from: { path: '^((?:apps|libs)/[^/]+)/' },
      to: { path: '^(apps|libs)/', pathNot: ['^$1/', '^[^/]+/[^/]+/src/index\\.ts$'] },
    },
    ...require('./scripts/folder-layers'),
    {
      name: 'rules-are-pure',
      severity: 'error',
      from: { path: '^libs/(clearing|pricing)/' },
      to: { pathNot: ['^libs/', 'node_modules/big\\.js/'] },
    },
  ],
  options: {
    exclude: specs,
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'node', 'default'] },
  },
};
