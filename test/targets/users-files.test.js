// The user's files stay theirs: no command overwrites their work or writes outside the repository.
import assert from "node:assert/strict";
import { chmodSync, chownSync, rmSync, statSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { test } from "node:test";
import { update } from "../../dist/index.js";
import { json } from "../support/data.js";
import { BIN, tempDir } from "../support/environment.js";
import { fakeForge, LOCK, run, USERS } from "../support/fake-forge.js";
import { ANN, BOB, page, Repo } from "../support/repo.js";

/** Bob has committed, and the committed list lacks him. */
const staleProject = (files = {}) =>
  Repo.create([{ author: ANN, files: { "AUTHORS.md": page("Ann One"), ...files } }, BOB]);

test("an edit that is saved during an update survives, and the lock keeps its line ends", async (t) => {
  const repo = staleProject({ [LOCK]: "md-authors-hook lock 1\r\n" });
  const forge = await fakeForge(t, repo, { users: USERS });
  repo.git("remote", "add", "origin", "https://github.com/octo/demo");
  const edited = `${page("Ann One")}A draft.\n`;
  forge.intercept = () => void repo.write("AUTHORS.md", edited);
  const { status, stderr } = await repo.start(process.execPath, [BIN, "update"]);
  assert.match(stderr, /AUTHORS\.md changed while it was being updated/);
  assert.deepEqual([status, repo.read("AUTHORS.md")], [2, edited]);

  await run(repo, "update");
  assert.equal(repo.read("AUTHORS.md"), `${page("Ann One `ann`", "Bob Two `bob`")}A draft.\n`);
  assert.match(repo.read(LOCK), /^(?:.+\r\n){3}$/);
});

test("a read-only file stops update, update --commit and init before anything changes", () => {
  const repo = staleProject({ ".gitattributes": "*.png binary\n" });
  const head = repo.git("rev-parse", "HEAD");
  chmodSync(repo.path("AUTHORS.md"), 0o444);
  repo.refuses(/AUTHORS\.md is read-only/, "update");
  repo.refuses(/AUTHORS\.md is read-only/, "update", "--commit");
  chmodSync(repo.path("AUTHORS.md"), 0o644);
  chmodSync(repo.path(".gitattributes"), 0o444);
  repo.refuses(/\.gitattributes is read-only/, "init");
  assert.deepEqual(
    [repo.git("rev-parse", "HEAD"), repo.status(), repo.has(".git/hooks/pre-commit")],
    [head, "", false],
  );
});

test("a file keeps its owner when root updates it", {
  skip: process.getuid?.() !== 0 && "only root can give a file away",
}, async () => {
  const repo = staleProject();
  chownSync(repo.path("AUTHORS.md"), 1234, 1234);
  await update({ cwd: repo.dir });
  assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Bob Two"));
  assert.equal(statSync(repo.path("AUTHORS.md")).uid, 1234);
});

test("default files, derived files and the files of init may not lead outside", async () => {
  const table = "<!-- ALL-CONTRIBUTORS-LIST:START -->\n<!-- ALL-CONTRIBUTORS-LIST:END -->\n";
  const files = { "list.md": page(), "table.md": table, attributes: "*.png binary\n" };
  const outside = new Repo(tempDir());
  for (const [path, text] of Object.entries(files)) outside.write(path, text);
  const repo = Repo.create([ANN]);
  const refused = (cause, options) => assert.rejects(update({ cwd: repo.dir, ...options }), cause);

  symlinkSync(outside.path("list.md"), repo.path("AUTHORS.md"));
  await refused(/AUTHORS\.md leads outside/);
  rmSync(repo.path("AUTHORS.md"));

  const derived = [relative(repo.dir, outside.path("table.md"))];
  repo.write(".all-contributorsrc", json({ files: derived, contributors: [] }));
  await refused(/table\.md leads outside/, { files: [".all-contributorsrc"] });
  rmSync(repo.path(".all-contributorsrc"));

  // Windows opens .git under these names too.
  for (const path of ["git~1/a.md", ".git./a.md"]) await refused(/into \.git/, { files: [path] });

  symlinkSync(outside.path("attributes"), repo.path(".gitattributes"));
  repo.refuses(/\.gitattributes leads outside/, "init");
  for (const [path, text] of Object.entries(files)) assert.equal(outside.read(path), text);
});

test("uninstall keeps the lines below an opening comment that is never closed", () => {
  const [open, close] = ["# >>> md-authors-hook\n", "# <<< md-authors-hook\n"];
  const [above, below] = [`${open}*.png binary\n`, `${open}*.jpg binary\n`];
  const ours = `${open}AUTHORS.md merge=md-authors\n${close}`;
  const repo = Repo.create([ANN]).write(".gitattributes", above + ours + below);
  repo.ok("uninstall");
  assert.equal(repo.read(".gitattributes"), above + below);
});

test("update --commit waits for a rebase, and does not bring back a deleted file", () => {
  const repo = staleProject({
    ".mdauthorsrc": "files: [{ path: AUTHORS, whole: true }]\n",
    AUTHORS: "Ann One\n",
  });
  const env = { GIT_SEQUENCE_EDITOR: "echo break >>" };
  repo.must("git", ["rebase", "--interactive", "HEAD~"], { env });
  repo.refuses(/rebase or cherry-pick is under way/, "update", "--commit");
  repo.git("rebase", "--abort");

  rmSync(repo.path("AUTHORS"));
  repo.ok("update", "--commit");
  assert.match(repo.committed("AUTHORS"), /Bob Two/);
  assert.equal(repo.status(), " D AUTHORS");
});
