// npm run bench: every row of the table in docs/performance.md. npm run bench -- NAME [ARGUMENTS]: one benchmark.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const scriptsIn = (folder) =>
  readdirSync(pathOf(folder)).map((file) => [basename(file, ".mjs"), pathOf(`${folder}/${file}`)]);

const TABLE = scriptsIn("table");
const ALL = new Map([...TABLE, ...scriptsIn("extra")]);

const [name, ...args] = process.argv.slice(2);
if (name !== undefined && !ALL.has(name)) {
  console.error(`There is no benchmark ${name}. Choose from: ${[...ALL.keys()].join(", ")}`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const [title, script] of name === undefined ? TABLE : [[name, ALL.get(name)]]) {
  console.log(`\n${title}`);
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
