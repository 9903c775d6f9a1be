import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { check, defineConfig, UserError, update } from "../../dist/index.js";
import { BIN, tempDir } from "../support/environment.js";
import { ANN, BOB, block, CAT, numbered, page, Repo } from "../support/repo.js";

const withPage = (text = page(), authors = [ANN, BOB]) =>
  Repo.create(authors).write("AUTHORS.md", text);

test("update fills every block of every default file, and reports who came and went", () => {
  const repo = withPage(`${block("1. Gone Person\n")}between\n${block()}`).write(
    "readme.md",
    page(),
  );
  repo.write("CONTRIBUTORS.md", "no markers\n");
  const { stdout, stderr } = repo.ok();
  const list = block(numbered("Ann One", "Bob Two"));
  assert.equal(repo.read("AUTHORS.md"), `${list}between\n${list}`);
  assert.equal(repo.read("readme.md"), page("Ann One", "Bob Two"));
  assert.equal(repo.read("CONTRIBUTORS.md"), "no markers\n");
  assert.match(stderr, /updated AUTHORS\.md: added Ann One, Bob Two; removed Gone Person\./);
  assert.equal(stdout, "");
});

test("an unchanged file is not written", () => {
  const repo = withPage(page("Ann One", "Bob Two"));
  const before = statSync(repo.path("AUTHORS.md"));
  assert.match(repo.ok("update").stderr, /up to date/);
  assert.deepEqual(statSync(repo.path("AUTHORS.md")).ino, before.ino);
});

test("check exits 1 with a diff and the command that fixes it, then 0", () => {
  const repo = withPage(page("Ann One"));
  const { status, stdout, stderr } = repo.cli("check", "-f", "- {name}", "AUTHORS.md");
  assert.equal(status, 1);
  assert.match(stdout, /^-1\. Ann One\n\+- Ann One\n\+- Bob Two$/m);
  assert.match(stderr, /run: md-authors-hook update --format '- \{name\}' AUTHORS\.md\n/);
  assert.equal(repo.read("AUTHORS.md"), page("Ann One"));
  repo.ok("update", "--format", "- {name}", "AUTHORS.md");
  repo.ok("check", "-f", "- {name}");
});

test("the diff in a long document has the right line numbers", async () => {
  const prose = Array.from({ length: 100 }, (_x, at) => `Line ${at}.\n`).join("");
  const { files } = await check({ cwd: withPage(prose + page("Ann One") + prose).dir });
  assert.deepEqual(files[0].diff.split("\n").slice(2, -1), [
    "@@ -104,4 +104,5 @@",
    " ",
    " 1. Ann One",
    "+2. Bob Two",
    " ",
    " <!-- endauthors -->",
  ]);
});

test("a diff of thousands of lines is cut short", async () => {
  const repo = withPage(
    page(),
    Array.from({ length: 900 }, (_x, at) => `Person N${at} <p${at}@example.org>`),
  );
  const { files } = await check({ cwd: repo.dir });
  assert.match(files[0].diff, /over 400 lines differ.*\+1\. Person N0\n/s);
  assert.ok(files[0].diff.split("\n").length < 100);
});

test("in a shallow clone, check and update only add", () => {
  const repo = withPage(page("Ann One", "Bob Two"));
  repo.git("add", "-A");
  repo.commit(BOB);
  const shallow = repo.clone("--depth=1");
  assert.match(shallow.ok("check").stderr, /add-only, because this clone is shallow/);
  shallow.commit(CAT);
  assert.equal(shallow.cli("check").status, 1);
  assert.equal(shallow.cli("check", "--limit", "2").status, 0);
  shallow.ok();
  assert.equal(shallow.read("AUTHORS.md"), page("Ann One", "Bob Two", "Cat Three"));
});

test("check leaves out the merge that GitHub makes for a pull request", () => {
  const repo = withPage(page("Ann One", "Bob Two"), [ANN]);
  const base = repo.git("rev-parse", "HEAD");
  repo.git("add", "-A");
  repo.commit(BOB);
  const head = repo.git("rev-parse", "HEAD");
  repo.git("switch", "-q", "--detach", base);
  repo.as(CAT, ["merge", "--no-ff", "-m", `Merge ${head} into ${base}`, head]);
  repo.ok("check");
  repo.clone("--depth=1").ok("check");
  repo.git("switch", "-qc", "kept");
  assert.equal(repo.cli("check").status, 1);
});

test("--pipe prints unescaped text or JSON, and touches nothing", () => {
  const repo = Repo.create(["A_ *B* <1+ab@users.noreply.github.com>", BOB]);
  assert.equal(repo.ok("-P", "-x", "nobody, Bob Two", "--vcs", "git").stdout, "1. A_ *B* `ab`\n");
  const [{ date, ...first }] = JSON.parse(repo.ok("--pipe", "--format=json").stdout);
  assert.match(date, /^2020-01-\d\d$/);
  assert.deepEqual(first, {
    index: 1,
    name: "A_ *B*",
    email: "1+ab@users.noreply.github.com",
    login: "ab",
    profile: "https://github.com/ab",
    commits: 1,
    url: "",
    avatar: "https://avatars.githubusercontent.com/u/1?s=128",
  });
  assert.equal(repo.status(), "");
});

test("--pipe --append prints only those whom stdin lacks", () => {
  const repo = Repo.create([ANN, BOB, CAT]);
  assert.equal(
    repo.ok("-Pa", { input: "1. One, Ann\r\n\r\n2. <cat@example.org>" }).stdout,
    "3. Bob Two\n",
  );
});

test("a repository without commits works, and an empty result never replaces a list", () => {
  const repo = withPage(page(), []);
  repo.ok();
  repo.ok("check");
  assert.equal(repo.ok("--pipe").stdout, "");
  repo.write("AUTHORS.md", page("Ann One")).import([ANN]);
  assert.match(repo.ok("-x", "*").stderr, /found nobody to list/);
  assert.equal(repo.read("AUTHORS.md"), page("Ann One"));
});

test("bad input exits 2 with cause and remedy, and no file is touched", () => {
  const repo = withPage().write("README.md", "a\n<!-- authors -->\n");
  for (const command of ["update", "check"]) {
    repo.refuses(/README\.md:2: the authors block is never closed/, command);
    repo.refuses(/unknown field/, command, "-f", "{nope}", "AUTHORS.md");
    repo.refuses(/git was not found/, command, { env: { PATH: tempDir() } });
    new Repo(tempDir()).refuses(/not in a git repository/, command);
    Repo.create([ANN]).refuses(/found no list/, command);
  }
  repo.refuses(/gone\.md does not exist/, "AUTHORS.md", "gone.md");
  repo.refuses(/json is for printing/, "-f", "json", "AUTHORS.md");
  repo.refuses(/Did you mean --append/, "--apend");
  repo.refuses(/Did you mean "check"/, "chek");
  repo.refuses(/--sort must be date, name, surname or commits/, "-s", "size");
  repo.refuses(/--vcs hg is not supported/, "--vcs", "hg");
  repo.refuses(/--format needs a value/, "--format");
  assert.equal(repo.read("AUTHORS.md"), page());
  assert.match(repo.cli("--debug").stderr, /\n\s+at /);
});

test("every command has help with an example", () => {
  const repo = new Repo(tempDir());
  const commands = [
    ...repo
      .ok("--help")
      .stdout.split("\n\n")[1]
      .matchAll(/^ {2}(\S+)/gm),
  ].map(([, name]) => name);
  assert.equal(commands.length, 12);
  for (const name of commands)
    assert.match(repo.ok(name, "--help").stdout, new RegExp(`Example:\n  md-authors-hook ${name}`));
  assert.match(repo.ok("--version").stdout, /^\d+\.\d+\.\d+\n$/);
});

test("a closed pipe ends quietly", () => {
  const repo = Repo.create(
    Array.from({ length: 4000 }, (_x, at) => `Person Number${at} <p${at}@example.org>`),
  );
  for (const command of ["--pipe -f classic", "shortlog -e"]) {
    const { stdout, stderr } = repo.must("bash", [
      "-o",
      "pipefail",
      "-c",
      `node "$0" ${command} | head -n 1`,
      BIN,
    ]);
    assert.match(stdout, /Person Number0/);
    assert.doesNotMatch(stderr, /EPIPE|error/);
  }
});

test("output to a full disk is an error in one line, from a hook too", {
  skip: process.platform !== "linux" && "needs /dev/full",
}, () => {
  const repo = withPage(page("Old Hand"));
  for (const command of ["check", "hook check"]) {
    const { status, stderr } = repo.run("sh", ["-c", `node "$0" ${command} >/dev/full`, BIN]);
    assert.match(stderr, /error: cannot write the output: ENOSPC[^\n]*\n$/);
    assert.equal(status, 2);
  }
});

test("the library returns what happened, and throws UserError", async () => {
  const repo = withPage(page("Ann One", "Old Hand"));
  const options = { cwd: repo.dir, ...defineConfig({ sort: "name" }) };
  assert.equal((await check(options)).ok, false);
  assert.deepEqual(await update(options), {
    files: [
      {
        path: "AUTHORS.md",
        changed: true,
        added: ["Bob Two"],
        removed: ["Old Hand"],
        addOnly: undefined,
      },
    ],
    lockChanged: false,
    warnings: [],
  });
  assert.equal((await check(options)).ok, true);
  await assert.rejects(update({ ...options, limit: -1 }), UserError);
});
