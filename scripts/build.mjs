// Builds dist/: the command in dist/bin and the library, with its types, in dist/lib. `--bin` skips the library.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

// Loading these file by file would take longer than a short replay does.
const BUNDLED = ["@hono/node-server", "commander", "hono", "rxjs", "zod"];

const workers = readdirSync("src", { recursive: true }).filter((file) => file.endsWith("-worker.ts"));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    divestream: "src/cli/main.ts",
    ...Object.fromEntries(workers.map((file) => [basename(file, ".ts"), join("src", file)])),
  },
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  mainFields: ["module", "main"],
  conditions: ["es2015"],
  alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js" },
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "error",
});

const PAGE = "src/outputs/dashboard/browser";
const UPLOT = "/*! Includes uPlot, copyright Leon Sorokin, MIT licence: https://github.com/leeoniya/uPlot */";
await build({
  entryPoints: [
    { in: `${PAGE}/main.ts`, out: "app" },
    { in: `${PAGE}/styles/app.css`, out: "app" },
    `${PAGE}/index.html`,
    `${PAGE}/icon.svg`,
  ],
  outdir: "dist/bin/dashboard",
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome110", "firefox115", "safari16"],
  loader: { ".html": "copy", ".svg": "copy" },
  banner: { js: UPLOT, css: UPLOT },
  logLevel: "error",
});

if (!process.argv.includes("--bin")) {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.library.json"], { stdio: "inherit" });
  writeFileSync("dist/.built", "");
}
