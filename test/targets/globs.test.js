import assert from "node:assert/strict";
import { test } from "node:test";
import { update } from "../../dist/index.js";
import { SLOW } from "../support/environment.js";
import { ANN, BOB, block, CAT, numbered, Repo } from "../support/repo.js";

const listed = (...names) => block(numbered(...names));

test("a glob finds the files that hold a list, as git reads it", async () => {
  const repo = Repo.create([ANN]).write(".gitignore", "build\n").write("README.txt.md", "Text.\n");
  const all = ["README.md", "README.de.md", "docs/a.md", "docs/deep/b.md", "docs/[id].md"];
  for (const path of [...all, "build/README.md"]) repo.write(path, block());
  const found = async (files, cwd = "") =>
    (await update({ cwd: repo.path(cwd), files })).files.map(({ path }) => path);
  assert.deepEqual(await found(["README*.md"]), ["README.de.md", "README.md"]);
  assert.deepEqual(await found(["**/README.md", "READ*.md"]), ["README.md", "README.de.md"]);
  assert.deepEqual(await found(["?.md"], "docs"), ["docs/a.md"]);
  assert.deepEqual(await found(["docs/**/{a,b}.md"]), ["docs/a.md", "docs/deep/b.md"]);
  assert.deepEqual(await found(["docs/[id].md"]), ["docs/[id].md"]);
  assert.equal(repo.read("README.txt.md"), "Text.\n");

  repo.write(
    ".mdauthorsrc",
    'files:\n  - { path: "README*.md", format: "- {name}" }\n  - README.md\n',
  );
  repo.ok("update");
  assert.deepEqual(
    [repo.read("README.de.md"), repo.read("README.md")],
    [block("- Ann One\n"), listed("Ann One")],
  );
});

test("a glob that finds no file, or no list, is an error and makes no file", () => {
  const repo = Repo.create([{ author: ANN, files: { "NOTES.md": "Text.\n" } }]);
  repo.refuses(/no file matches README\*\.md/, "init", "README*.md");
  repo.refuses(/none of NOTES\.md holds one/, "update", "*.md");
  repo.write(".mdauthorsrc", 'files: [{ path: "AUTH*", whole: true }]\n');
  repo.refuses(/no file matches AUTH\*/, "update");
  assert.equal(repo.status(), "?? .mdauthorsrc");
});

test("hooks and merges follow a glob, also to a file that comes later", SLOW, () => {
  const files = { "README.md": block(), "README.de.md": block() };
  const repo = Repo.hooked({ files, args: ["README*.md"] });
  assert.match(repo.read(".mdauthorsrc"), /- README\*\.md$/m);
  assert.match(repo.read(".gitattributes"), /^\/README\*\.md merge=md-authors/m);
  repo.commit(ANN);
  repo.change(ANN, "README.fr.md", block());
  repo.assertState({ file: "README.fr.md", committed: listed("Ann One") });

  repo.git("checkout", "-qb", "side");
  repo.commit(BOB);
  repo.git("checkout", "-q", "-");
  repo.commit(CAT);
  assert.equal(repo.as(ANN, ["merge", "-q", "--no-edit", "side"]).status, 0);
  for (const file of ["README.de.md", "README.fr.md"])
    repo.assertState({ file, committed: listed("Ann One", "Bob Two", "Cat Three") });
});
