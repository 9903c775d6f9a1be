import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { parse } from "yaml";
import { ROOT, SLOW, tempDir } from "./support/environment.js";
import { ANN, BOB, Repo } from "./support/repo.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

function demo() {
  const repo = Repo.create([
    { author: ANN, files: { "README.md": "# Demo\n", "packages/ui/README.md": "# UI\n" } },
  ]);
  repo.git("tag", "v1.0.0");
  repo.import([BOB]).link("remark-cli", "remark-gfm");
  return repo;
}

function configured(file, text) {
  const repo = demo().write(file, text);
  repo.ok("init");
  assert.match(repo.git("grep", "--untracked", "-l", "Ann One", "--", "*.md", "AUTHORS"), /\S/);
  repo.ok("check");
}

const EXAMPLES = {
  "sh run"(code, page) {
    const repo = demo();
    if (page !== "README.md") repo.ok("init");
    else repo.write("package.json", '{ "devDependencies": { "md-authors-hook": "*" } }');
    repo.must("sh", ["-ec", code], { env: { npm_config_offline: "true" } });
  },
  console(code, page) {
    const [command, ...said] = code.split("\n");
    const [, diff = ""] = /^```diff\n(.*?)^```/ms.exec(read(page)) ?? [];
    const repo = diff ? demo().write("AUTHORS", diff.replace(/^\+.*\n|^ /gm, "")) : Repo.hooked();
    if (!diff) repo.write("typo", "").git("add", "typo");
    const env = {
      npm_config_offline: "true",
      npm_config_loglevel: "error",
      GIT_AUTHOR_NAME: "Cat Three",
      GIT_AUTHOR_EMAIL: "cat@example.org",
    };
    assert.equal(repo.must("sh", ["-c", command.slice(2)], { env }).stderr, said.join("\n"));
    if (diff) assert.equal(repo.read("AUTHORS"), diff.replace(/^[+ ]/gm, ""));
  },
  "js run"(code) {
    const repo = demo().write("example.mjs", code);
    repo.ok("init");
    assert.match(repo.must("node", ["example.mjs"]).stdout, /Ann One/);
  },
  "js test/commands/example.test.js"(code) {
    const example = code.replace("../support/", `${pathToFileURL(ROOT)}/test/support/`);
    const folder = new Repo(tempDir()).write("example.mjs", example);
    const env = { NODE_TEST_CONTEXT: undefined };
    assert.match(folder.must("node", ["example.mjs"], { env }).stdout, /\bpass 1\b/);
  },
  "yaml config": (code) => configured(".mdauthorsrc", code),
  "js config": (code) => configured(".mdauthorsrc.mjs", code),
  "text lock": (code) =>
    assert.equal(
      demo().write(".mdauthors.lock", code).ok("-P").stdout,
      "1. Ann One `ann`\n2. Bob Two\n",
    ),
  yaml: (code) => assert.match(JSON.stringify(parse(code)), /md-authors/),
  "yaml cited"(code, page) {
    const [, diff] = /^```diff\n(.*?)^```/ms.exec(read(page));
    const repo = demo().write("CITATION.cff", diff.replace(/^\+.*\n|^ /gm, ""));
    repo.write(".zenodo.json", "{}").write(".mdauthorsrc", code).import(Array(9).fill(BOB));
    assert.match(repo.ok("init").stderr, /.zenodo.json lacks 2 people/);
    assert.equal(repo.read("CITATION.cff"), diff.replace(/^[+ ]/gm, ""));
  },
  "yaml adopted"(code, page) {
    const [, diff] = /^```diff\n(.*?)^```/ms.exec(read(page));
    const repo = demo().write("AUTHORS", diff.replace(/^\+.*\n|^ /gm, ""));
    repo.ok("init");
    assert.equal(repo.read("AUTHORS"), diff.replace(/^[+ ]/gm, ""));
    assert.deepEqual(parse(repo.read(".mdauthorsrc")), parse(code));
  },
};

for (const page of PAGES) {
  test(`the examples and links of ${page}`, page === "README.md" ? {} : SLOW, () => {
    for (const [, info, code] of read(page).matchAll(/^```(.+)\n([\s\S]*?)^```$/gm)) {
      EXAMPLES[info]?.(code, page);
      const [, format] = /format=(\w+)/.exec(info) ?? [];
      if (format)
        assert.equal(
          demo().import(["Ann One <1+ann@users.noreply.github.com>"]).ok("-Pf", format).stdout,
          code,
        );
    }
    const links = [...read(page).matchAll(/\]\((?!https?:|\{)([^)#]*)(?:#([^)]*))?\)/g)];
    for (const [link, file, anchor] of links) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(ROOT, target)), link);
      if (!anchor) continue;
      const anchors = read(target)
        .match(/(?<=^#+ ).*/gm)
        .map((title) => title.toLowerCase().replaceAll(" ", "-").replace(/[.,]/g, ""));
      assert.ok(anchors.includes(anchor), link);
    }
    assert.ok(page === "README.md" || read("README.md").includes(`(${page})`));
  });
}

test("the recipe for a shortlog script's file loses nobody", () => {
  const [recipe] = /(?<=```yaml config\n)[^`]*path: AUTHORS,[^`]*/.exec(read("docs/moving.md"));
  const old = `${ANN}\nannie <ann@example.org>\nci[bot] <ci@example.org>\nZoe Nine <zoe@example.org>\n`;
  for (const config of [recipe, undefined]) {
    const repo = demo().import(["annie <ann@example.org>", "ci[bot] <ci@example.org>"]);
    if (config) repo.write(".mdauthorsrc", config);
    repo.write("AUTHORS", old).ok(config ? "update" : "init");
    assert.equal(repo.read("AUTHORS").replace(`${BOB}\n`, ""), old);
    assert.ok(repo.read("AUTHORS").includes(BOB));
    assert.deepEqual(parse(repo.read(".mdauthorsrc")), parse(recipe));
  }
});

test("the files and names that the pages for contributors mention exist", () => {
  const code = ["src", "test/support"]
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.[jt]s$/.test(file))
    .map(read)
    .join("\n");
  const prose = ["CONTRIBUTING.md", "docs/architecture.md"]
    .map((page) => read(page).replace(/```[\s\S]*?```/g, ""))
    .join("\n");
  const quoted = [...prose.matchAll(/`([^`]+)`/g)].map(([, text]) => text);
  const paths = quoted.filter((text) => /^(?!dist)\w[\w-]*\/[\w./-]*$/.test(text));
  const exists = (path) => ["", "src"].some((folder) => existsSync(join(ROOT, folder, path)));
  const names = quoted.filter((text) => /^[\w.]+$/.test(text) && /[A-Z]/.test(text));
  const isInCode = (name) => new RegExp(`\\b${name.split(".").at(-1)}\\b`).test(code);
  assert.ok(paths.length > 50 && names.length > 20);
  assert.deepEqual(
    [...paths.filter((it) => !exists(it)), ...names.filter((it) => !isInCode(it))],
    [],
  );
});
