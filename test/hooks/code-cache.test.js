import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { BOB, CAT, DAN, page, Repo } from "../support/repo.js";

const CODE = ".git/md-authors-hook/code";
const identityOf = (repo) => statSync(repo.path(CODE), { bigint: true }).mtimeNs;

test("compiled code is kept, and can still import a configuration", () => {
  const config = 'import "node:os";\nawait 0;\nexport default { ignore: ["Cat Three"] };\n';
  const repo = Repo.hooked({ files: { "mdauthors.config.mjs": config } });
  const before = identityOf(repo);
  assert.equal(repo.commit(CAT).stderr, "");
  assert.match(repo.commit(BOB).stderr, /^[^\n]*added Bob Two\.\n$/);
  assert.equal(identityOf(repo), before);
});

test("code that is damaged or from another build is replaced, not run", () => {
  const repo = Repo.hooked();
  const good = repo.read(CODE, null);
  const middle = good.length >> 1;
  for (const [author, bad] of [
    [BOB, Buffer.from(good).fill(7, middle, middle + 5000)],
    [CAT, good.subarray(0, middle)],
    [DAN, Buffer.from(good).fill("0", 0, 40)],
  ]) {
    repo.write(CODE, bad).commit(author);
    assert.ok(!repo.read(CODE, null).equals(bad));
  }
  repo.assertState({ committed: page("Ann One", "Bob Two", "Cat Three", "Dan Four") });
});
