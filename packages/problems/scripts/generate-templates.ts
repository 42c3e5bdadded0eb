// Writes the template beside each system file: `npx tsx packages/problems/scripts/generate-templates.ts [ids…]`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateTemplate } from '@geom/core/generator/generate.ts';
import { templateToJson } from '@geom/core/template-json.ts';

const root = fileURLToPath(new URL('../src', import.meta.url));
const systemFilesOf = (id: string): string[] =>
  readdirSync(join(root, id)).filter((name) => name.endsWith('system.txt'));
const known = readdirSync(root, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && systemFilesOf(entry.name).length > 0)
  .map((entry) => entry.name);

const ids = process.argv.length > 2 ? process.argv.slice(2) : known;
const stray = ids.find((id) => !known.includes(id));
if (stray !== undefined) {
  console.error(`"${stray}" has no system file. These do: ${known.join(', ')}`);
  process.exit(2);
}

for (const id of ids) {
  for (const name of systemFilesOf(id)) {
    const started = performance.now();
    const template = generateTemplate(readFileSync(join(root, id, name), 'utf8'));
    writeFileSync(join(root, id, name.replace('system.txt', 'template.json')), templateToJson(template));
    const { unknowns, hidden, basis, degree, solutionCount } = template;
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    console.log(
      `${id}/${name}: hide ${unknowns[hidden]}, N = ${basis.length}, k = ${degree}, r = ${solutionCount} (${seconds} s)`,
    );
  }
}
