// The arrows between the folders of the rules and of the lists, as dependency-cruiser rules. They count imports of
// types too. `docs/developing.md` draws them.
const rules = 'libs/clearing/src';
const lists = 'libs/read-models/src/lists';

/** The other lines that a product line may import. One that is not named here may import none. */
const linesBelow = { listed: ['cash'], swaps: ['listed', 'cash'], 'jgb-otc': ['cash'] };

/** From the top. A folder of the house may import those beside and below it, and any that is not named is at the bottom. */
const storeys = [
  ['closures', 'defaults', 'emergencies', 'fees', 'supervision'],
  ['corrections', 'funds'],
  ['margin'],
  ['collateral', 'settlement', 'open-business'],
];

/** The only imports that run upward in the house. Allow no more. */
const exceptions = {
  // A change in collateral meets or makes a call.
  'collateral/cover.ts': 'margin/margin-calls.ts',
  // A default period holds a fund's requirement still.
  'funds/call-funds.ts': 'defaults/held-funds.ts',
};

/** @type {(names: string[]) => string} */
const anyOf = (names) => `(?:${names.join('|')})`;

/** @type {(name: string, from: object, to: object) => object} */
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** @param {string} root @param {string} name */
function houseAndProducts(root, name) {
  const everyFolder = `^${root}/`;
  const below = [`^${root}/house/`, `^${root}/fields\\.ts$`];
  return [
    forbid(
      `${name}-house-knows-no-product`,
      { path: `^${root}/house/` },
      { path: everyFolder, pathNot: below },
    ),
    forbid(
      `${name}-line-knows-only-the-house`,
      { path: `^${root}/products/([^/]+)/`, pathNot: `^${root}/products/${anyOf(Object.keys(linesBelow))}/` },
      { path: everyFolder, pathNot: [...below, `^${root}/products/$1/`] },
    ),
    ...Object.entries(linesBelow).map(([line, others]) =>
      forbid(
        `${name}-${line}-knows-only-what-is-below`,
        { path: `^${root}/products/${line}/` },
        { path: everyFolder, pathNot: [...below, `^${root}/products/${anyOf([line, ...others])}/`] },
      ),
    ),
  ];
}

const house = `^${rules}/house`;

const insideTheHouse = storeys.map((folders, place) => {
  const atOrAbove = storeys.slice(0, place + 1).flat();
  return forbid(
    `nothing-below-imports-${folders.join('-')}`,
    {
      path: `${house}/[^/]+/`,
      pathNot: [`${house}/${anyOf(atOrAbove)}/`, `${house}/${anyOf(Object.keys(exceptions))}$`],
    },
    { path: `${house}/${anyOf(folders)}/` },
  );
});

const exceptionsAlone = Object.entries(exceptions).map(([from, to]) => {
  const place = storeys.findIndex((folders) => folders.some((folder) => from.startsWith(`${folder}/`)));
  return forbid(
    `one-exception-for-${from}`,
    { path: `${house}/${from}$` },
    { path: `${house}/${anyOf(storeys.slice(0, place).flat())}/`, pathNot: `${house}/${to}$` },
  );
});

module.exports = [
  ...houseAndProducts(rules, 'rules'),
  ...houseAndProducts(lists, 'lists'),
  ...insideTheHouse,
  ...exceptionsAlone,
];
