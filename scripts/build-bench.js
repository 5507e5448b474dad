// Compiles the benchmark into dist/bench, which the package leaves out.
const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const { compile } = require('./build-server');

for (const file of readdirSync(join(__dirname, '../bench'))) compile(`bench/${file}`);
