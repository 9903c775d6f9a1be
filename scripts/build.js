// dist/ gets the library as ES modules with their types, the command line as CommonJS
// bundles, which Node starts faster, and the JSON Schema.
import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
rmSync("dist/cli", { recursive: true });

// The libraries that every run needs go into the bundle: finding and reading their many files
// takes as long as starting Node. All others are loaded from node_modules when they are needed.
const common = {
  bundle: true,
  // cosmiconfig asks for the first two only in its TypeScript and JSON loaders; we read JSON.
  external: ["typescript", "parse-json", "undici"],
  // We import js-yaml and cosmiconfig requires it, which would bundle two builds of it.
  alias: { "js-yaml": "./node_modules/js-yaml/index.js" },
  platform: "node",
  format: "cjs",
  target: "node20",
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  define: { "import.meta.url": "__filename" },
  logLevel: "warning",
};
await build({ ...common, entryPoints: ["src/cli/bin.ts"], outfile: "dist/bin.cjs" });
const { metafile, outputFiles } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  metafile: true,
  write: false,
});
// src/cli/load-bundle.ts calls this function. Code from V8's cache cannot import(), so it is handed that.
const body = outputFiles[0].text.replace(/(?<![\w.$])import\(/g, "dynamicImport(");
writeFileSync(
  "dist/main.js",
  `(function(module,require,__filename,__dirname,dynamicImport){${body}})\n`,
);
chmodSync("dist/bin.cjs", 0o755);

// Node cannot require() an ES module of several files from one of Yarn's zips.
const vendor = await build({
  ...common,
  entryPoints: ["any-ascii", "get-east-asian-width"],
  outdir: "dist/vendor",
  outExtension: { ".js": ".cjs" },
  metafile: true,
});
const inputs = [metafile, vendor.metafile].flatMap((each) => Object.keys(each.inputs));
writeFileSync("dist/BUNDLED-LICENSES.txt", licencesOf(inputs));

// A build from git can differ from another of the same version, and must not trust its stamps.
const built = ["dist/main.js", "hooks/gate.sh", "hooks/gate.awk"].map((file) => readFileSync(file));
writeFileSync("dist/build-id", `${hash("sha1", Buffer.concat(built))}\n`);

const { JSON_SCHEMA } = await import("../dist/config/keys.js");
writeFileSync("dist/schema.json", `${JSON.stringify(JSON_SCHEMA, null, 2)}\n`);

function licencesOf(inputs) {
  const folders = inputs.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json")));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file)) : ""}`;
  });
  return notices.join(`\n${"-".repeat(80)}\n`);
}
