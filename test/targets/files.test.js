import assert from "node:assert/strict";
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { check, update } from "../../dist/index.js";
import { BIN, tempDir } from "../support/environment.js";
import { ANN, BOB, block, page, Repo } from "../support/repo.js";

const base = Repo.create(["Zoë Å <zoe@example.org>", "rene <rene@example.org>"]);
const utf16 = (text) => Buffer.from(text, "utf16le");
const FORMS = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE with CRLF": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`).swap16(),
  "UTF-16 without a mark": utf16,
  "Windows-1252": (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
  "no final newline": (text) => text.trimEnd(),
  "decomposed accents": (text) => text.normalize("NFD"),
  "trailing spaces": (text) => text.replaceAll("\n", "  \n"),
};

for (const [name, save] of Object.entries(FORMS)) {
  test(`every kind of file reads the same with ${name}`, async () => {
    const repo = base.clone();
    const current = `# Café €\n\n${block("1. Zoë Ångström\n2. René € Ü\n")}`;
    repo.write(".mailmap", save("# é\nZoë Ångström <zoe@example.org> Zoë Å <zoe@example.org>\n"));
    repo
      .write(".mdauthorsrc", save("# é\nfiles: [é.md]\n"))
      .write("package.json", save('{\n"author": "René € Ü <rene@example.org>"\n}\n'));
    assert.equal((await check({ cwd: repo.write("é.md", save(current)).dir })).ok, true);

    await update({ cwd: repo.write("é.md", save(`# Café €\n\n${block("1. Old\n")}`)).dir });
    if (/decomposed|trailing/.test(name))
      assert.equal(
        repo.read("é.md"),
        `${save("# Café €\n\n<!-- authors -->\n")}\n1. Zoë Ångström\n2. René € Ü\n\n${save("<!-- endauthors -->\n")}`,
      );
    else assert.deepEqual(repo.read("é.md", null), Buffer.from(save(current)));
  });
}

test("a name that the encoding cannot hold is a reference in Markdown, and an error elsewhere", () => {
  const repo = Repo.create(["Łukasz 山 é <l@example.org>"]);
  const legacy = (text) => Buffer.from(`\xe9\n${text}`, "latin1");
  repo.write("a.md", legacy(block())).write("a.txt", legacy(block())).ok("a.md");
  assert.deepEqual(repo.read("a.md", null), legacy(block("1. &#321;ukasz &#23665; \xe9\n")));
  assert.match(repo.ok("a.md", "--append").stderr, /up to date/);
  repo.refuses(/a\.txt is saved as Windows-1252, which cannot hold "Ł"/, "a.txt");
  repo.write("a.md", Buffer.from([0xff, 0xfe, 0x41])).refuses(/looks like UTF-16LE, but/, "a.md");
});

test("a stray byte in a UTF-8 file survives", async () => {
  const mixed = (text) => Buffer.concat([Buffer.from([0xe9, 0x20]), Buffer.from(`é 𐂀\n${text}`)]);
  const repo = base.clone().write("AUTHORS.md", mixed(block()));
  await update({ cwd: repo.dir });
  assert.deepEqual(repo.read("AUTHORS.md", null), mixed(block("1. Zoë Å\n2. rene\n")));
});

test("markers may be spaced, cased, indented or in MDX form, and in code they are text", async () => {
  const repo = Repo.create(["A {b} <a@example.org>"]);
  const code =
    "`<!-- authors -->`\n\n    <!-- authors -->\n\n~~~\n<!-- endauthors -->\n~~~\n\n- ```\n  <!-- authors -->\n  ```\n\n";
  const cases = [
    [
      "a.md",
      `${code}<!--AUTHORS-->\n<!--  End Authors  -->\n`,
      `${code}<!--AUTHORS-->\n\n1. A {b}\n\n<!--  End Authors  -->\n`,
    ],
    [
      "b.md",
      "- x\n\n  <!-- authors -->\n  <!-- endauthors -->\n",
      "- x\n\n  <!-- authors -->\n\n  1. A {b}\n\n  <!-- endauthors -->\n",
    ],
    [
      "c.md",
      "<div>\n    <!-- authors -->\n    <!-- endauthors -->\n</div>\n",
      "<div>\n    <!-- authors -->\n\n1. A {b}\n\n<div></div>\n    <!-- endauthors -->\n</div>\n",
    ],
    [
      "d.mdx",
      "{/* authors */}\n{/* endauthors */}\n",
      "{/* authors */}\n\n1. A \\{b\\}\n\n{/* endauthors */}\n",
    ],
  ];
  for (const [file, before, after] of cases) {
    await update({ cwd: repo.write(file, before).dir, files: [file] });
    assert.equal(repo.read(file), after);
    assert.equal((await check({ cwd: repo.dir, files: [file] })).ok, true);
  }
  repo
    .write("e.md", "x\n<!-- endauthors -->\n")
    .refuses(/e\.md:2: this end marker has no start/, "e.md");
});

test("mode and symlinks survive, also in a hook", () => {
  const repo = Repo.create([ANN]).write("docs/people.md", page());
  chmodSync(repo.path("docs/people.md"), 0o750);
  symlinkSync("docs/people.md", repo.path("AUTHORS.md"));
  repo.ok("init");
  repo.git("add", "-A");
  repo.commit(BOB);
  repo.assertState({ file: "docs/people.md", committed: page("Ann One", "Bob Two") });
  assert.equal(lstatSync(repo.path("AUTHORS.md")).isSymbolicLink(), true);
  assert.equal(statSync(repo.path("docs/people.md")).mode & 0o777, 0o750);
});

test("a path or symlink that leads outside, or into .git, is refused", () => {
  const outside = new Repo(tempDir()).write("a.md", page());
  const repo = base.clone();
  symlinkSync(outside.dir, repo.path("out"));
  symlinkSync(outside.path("new.md"), repo.path("dangling.md"));
  symlinkSync(".git/description", repo.path("inside.md"));
  for (const path of [
    "../a.md",
    outside.path("a.md"),
    "out/a.md",
    "dangling.md",
    ".git/config",
    "sub/.GIT/x",
    "inside.md",
  ]) {
    repo
      .write(".mdauthorsrc", JSON.stringify({ files: [{ path, whole: true }] }))
      .refuses(/leads (outside the repository|into \.git)/);
  }
  repo.write(".mdauthorsrc", "contributors: out/a.js").refuses(/leads outside/, "-P");
  symlinkSync(outside.path("a.md"), repo.path(".mdauthors.lock"));
  repo.write(".mdauthorsrc", "").refuses(/\.mdauthors\.lock is a symlink/, "-P");
  assert.deepEqual([readdirSync(outside.dir), outside.read("a.md")], [["a.md"], page()]);
});

test("a file or path that starts with a dash is never an option to git", () => {
  const config = JSON.stringify({ files: [{ path: "--output=x.md", paths: ["--all"] }] });
  const repo = Repo.hooked({ files: { ".mdauthorsrc": config, "--all/a": "1" } });
  repo.change(BOB, "--all/a");
  repo.assertState({ file: "--output=x.md", committed: page("Ann One", "Bob Two") });
  repo.ok("check", "--", "--output=x.md");
  repo.ok("doctor");
});

test("input past a limit is refused by name, under a small heap", () => {
  for (const [file, mebibytes] of [
    ["AUTHORS.md", 32],
    [".mailmap", 16],
    [".mdauthors.lock", 16],
    [".mdauthorsrc", 1],
  ]) {
    const repo = base.clone().write(file, "");
    truncateSync(repo.path(file), mebibytes * 2 ** 20 + 1);
    repo.refuses(new RegExp(`${file} is over the limit of ${mebibytes} MiB`), "check", {
      env: { NODE_OPTIONS: "--max-old-space-size=256" },
    });
  }
});

test("a write that fails, or is killed, leaves the file whole and no litter", () => {
  const old = page() + "prose\n".repeat(2000);
  const repo = Repo.create([{ author: ANN, files: { "AUTHORS.md": old } }]);
  // A limit on file size fails a write just as a full disk does.
  const full = repo.run("sh", ["-c", 'trap "" XFSZ; ulimit -f 4; exec node "$0"', BIN]);
  assert.match(full.stderr, /cannot write AUTHORS\.md.*Free some disk space/s);
  const killer =
    'const fs = require("fs"), { renameSync } = fs; fs.renameSync = (a, b) => b.endsWith(".md") ? process.kill(process.pid, 9) : renameSync(a, b);';
  const preload = new Repo(tempDir()).write("kill.cjs", killer).path("kill.cjs");
  const env = { NODE_OPTIONS: `--require ${preload}` };
  assert.equal(repo.cli({ env }).signal, "SIGKILL");
  assert.deepEqual([full.status, repo.read("AUTHORS.md"), repo.status()], [2, old, ""]);

  assert.equal(repo.cli("hook", "pre-commit", { env }).signal, "SIGKILL");
  assert.equal(repo.ok("hook", "pre-commit").stderr.includes("warning"), false);
  assert.deepEqual(
    [repo.status(), repo.staged()],
    ["M  AUTHORS.md", old.replace(page(), page("Ann One"))],
  );
});

test("runs at once agree", async () => {
  const repo = base.clone().write("AUTHORS.md", page());
  const results = await Promise.all(
    Array.from({ length: 6 }, () => repo.start(process.execPath, [BIN])),
  );
  assert.deepEqual(
    results.map(({ status }) => status),
    Array(6).fill(0),
  );
  assert.deepEqual(
    [repo.read("AUTHORS.md"), repo.status()],
    [page("Zoë Å", "rene"), "?? AUTHORS.md"],
  );
});
