// The examples in docs/architecture.md, each added to a copy of the source as that page says.
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join, posix } from "node:path";
import { before, test } from "node:test";
import { ROOT, tempDir } from "./support/environment.js";
import { listen } from "./support/fake-forge.js";
import { ANN, BOB, block, numbered, Repo } from "./support/repo.js";

const copy = new Repo(tempDir());
const run = (repo, args, env) =>
  repo.start(process.execPath, [copy.path("dist/bin.cjs"), ...args], { env });

before(() => {
  for (const name of ["package.json", "tsconfig.json", "src", "scripts", "hooks"])
    cpSync(join(ROOT, name), copy.path(name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), copy.path("node_modules"));
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  for (const [, file, code] of page.matchAll(/^```ts (\S+)\n([\s\S]*?)^```$/gm)) {
    const name = posix.basename(file, ".ts");
    const folder = [posix.dirname(file), posix.join(file, "../..")].find((it) =>
      copy.has(`${it}/registry.ts`),
    );
    const line = `import { ${name} } from "./${posix.relative(folder, file)}";\n`;
    copy.write(file, code);
    copy.edit(`${folder}/registry.ts`, (text) => line + text.replace("= [", `$&${name}, `));
  }
  copy.must(process.execPath, ["scripts/build.js"]);
});

test("a target is one file", async () => {
  const humans = (team) => `/* TEAM */\n${team}\n/* SITE */\nMade by hand.\n`;
  const repo = Repo.create([ANN, BOB])
    .write(".mdauthorsrc", 'files: [humans.txt]\nformat: "Name: {name}"\n')
    .write("humans.txt", humans("Name: Ann One\n"));
  assert.equal((await run(repo, ["check"])).status, 1);
  assert.match((await run(repo, ["update"])).stderr, /added Bob Two\./);
  assert.equal(repo.read("humans.txt"), humans("Name: Ann One\nName: Bob Two\n"));
  assert.match((await run(repo, ["doctor"])).stdout, /under \/\* TEAM \*\/, which is current/);
});

test("a hook manager is one file", async () => {
  const repo = Repo.create([ANN]).write(".hooks/pre-commit", "make lint\n");
  assert.match((await run(repo, ["init", "--help"])).stdout, /hooky, lint-staged/);
  assert.match((await run(repo, ["init"])).stderr, /Run `hooky install`.*not done yet/s);
  assert.match(repo.read(".hooks/pre-commit"), /hook pre-commit/);
  assert.match((await run(repo, ["doctor"])).stdout, /Run `hooky install`/);
  await run(repo, ["uninstall"]);
  assert.equal(repo.read(".hooks/pre-commit"), "make lint\n");
});

test("a forge is one file", async (t) => {
  const repo = Repo.create([ANN]).write("AUTHORS.md", "<!-- authors -->\n<!-- endauthors -->\n");
  repo.git("remote", "add", "origin", "https://smithy.example.org/acme/widget.git");
  const known = `/acme/widget/${repo.git("rev-parse", "HEAD")}`;
  const server = createServer(({ url }, response) =>
    response.writeHead(url === known ? 200 : 404).end('{"author":{"id":7,"login":"ann"}}'),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  await run(repo, ["update"], { MD_AUTHORS_API_URL: `http://127.0.0.1:${server.address().port}` });
  assert.match(repo.read("AUTHORS.md"), /^1\. Ann One `ann`$/m);
  assert.match(repo.read(".mdauthors.lock"), / smithy smithy\.example\.org 7 user ann\n/);
  assert.match(copy.read("dist/schema.json"), /"smithy"/);
});

test("an account's id can be any text, and tells two people with one login apart", async (t) => {
  const uuid = "0b1c2d3e-4f50-4a6b-8c7d-9e0f1a2b3c4d";
  const ids = [
    uuid,
    uuid.toUpperCase(),
    `{${uuid}}`,
    "557058:a/7",
    "b/7",
    "a b",
    "a%20b",
    "-",
    "é\n",
  ];
  const names = ids.map((_id, at) => `Sam ${"ABCDEFGHI"[at].repeat(3)}son`);
  // The last commit is by the first account again, under another name and address.
  const authors = [...names, "Other Name"].map((name, at) => `${name} <p${at}@example.org>`);
  const repo = Repo.create(authors).write("AUTHORS.md", "<!-- authors -->\n<!-- endauthors -->\n");
  repo.git("remote", "add", "origin", "https://smithy.example.org/acme/widget.git");
  const commits = repo.git("rev-list", "--reverse", "HEAD").split("\n");
  let requests = 0;
  const api = await listen(t, ({ url }, response) => {
    const id = ids[commits.indexOf(posix.basename(url)) % ids.length];
    requests++;
    response.end(JSON.stringify({ author: { id, login: "sam" } }));
  });
  const update = async (cache) => {
    const env = { MD_AUTHORS_API_URL: api, XDG_CACHE_HOME: cache };
    assert.doesNotMatch((await run(repo, ["update"], env)).stderr, /warning|error/);
    assert.equal(repo.read("AUTHORS.md"), block(numbered(...names.map((it) => `${it} \`sam\``))));
    assert.equal(requests, authors.length);
    return repo.read(".mdauthors.lock");
  };
  const cache = tempDir();
  const lock = await update(cache);
  assert.ok(lock.includes(` {${uuid}} user sam\n`));
  // The lock alone is enough, and so is the cache alone.
  assert.equal(await update(tempDir()), lock);
  rmSync(repo.path(".mdauthors.lock"));
  assert.equal(await update(cache), lock);
});

test("a format is one file", async () => {
  const block = (people) => `<!-- authors -->\n\n${people}\n<!-- endauthors -->\n`;
  const repo = Repo.create([BOB, ANN])
    .write(".mdauthorsrc", "format: Paragraphs\nappend: true\nsort: name\n")
    .write("AUTHORS.md", block("<p>Bob Two</p>\n"));
  assert.match((await run(repo, ["update"])).stderr, /added Ann One\./);
  assert.equal(repo.read("AUTHORS.md"), block("<p>Ann One</p>\n<p>Bob Two</p>\n"));
  repo.write("AUTHORS.rst", ".. authors\n.. endauthors\n");
  assert.match((await run(repo, ["AUTHORS.rst"])).stderr, /cannot show the format paragraphs/);
  assert.match((await run(repo, ["init", "--help"])).stdout, /paragraphs, modern/);
  assert.match(copy.read("dist/schema.json"), /"paragraphs"/);
});
