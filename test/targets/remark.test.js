import assert from "node:assert/strict";
import { test } from "node:test";
import ourContributors from "md-authors-hook/remark-contributors";
import ourGit, { defaultFilter } from "md-authors-hook/remark-git-contributors";
import { remark } from "remark";
import theirContributors from "remark-contributors";
import remarkGfm from "remark-gfm";
import theirGit from "remark-git-contributors";
import { tempDir } from "../support/environment.js";
import { ANN, BOB, CAT, DAN, Repo } from "../support/repo.js";

async function outcome(plugin, options, file) {
  try {
    const done = await remark().use(remarkGfm).use(plugin, options).process(file);
    return {
      text: String(done),
      messages: done.messages.map(({ reason, ruleId, source, fatal }) => ({
        reason,
        ruleId,
        source,
        fatal,
      })),
    };
  } catch ({ message, ruleId }) {
    return { message, ruleId };
  }
}

async function assertSame([ours, theirs], options, file) {
  const expected = await outcome(theirs, options, { ...file });
  assert.deepEqual(
    await outcome(ours, options, { ...file }),
    expected,
    JSON.stringify([options, file.value]),
  );
  return expected;
}

const DOCUMENTS = [
  "# Demo\n\n## Contributors\n\n## License\n",
  "CONTRIBUTORS\n===\n\nThanks.\n\n| a |\n| - |\n| b |\n\nMore.\n\n| c |\n| - |\n",
  "### *Contributors*\n\nProse.\n\n#### Deeper\n\n| a |\n| - |\n\n### Next\n\n| c |\n| - |\n",
  "# Team\n\nNo such section.\n",
];

test("remark-contributors: the same output as the original", async () => {
  const contributors = [
    "Ann One <ann@example.org> (https://example.org/ann)",
    { name: "Bob *Two*", github: "https://github.com/bob/", twitter: "@bob", age: 0 },
    { name: "山田", github: "", url: "not a link", Email: "hidden@example.org", pet: null },
  ];
  const emphasis = (value, key, row) => [
    { type: "emphasis", children: [{ type: "text", value: `${key} ${value} of ${row.name}` }] },
  ];
  const settings = [
    {},
    { align: "center", appendIfMissing: true },
    { heading: "team|crew" },
    { heading: /^Dem/ },
    { heading: "nowhere", appendIfMissing: true },
    {
      formatters: {
        email: true,
        name: "Who",
        url: false,
        github: null,
        age: { label: "Age", format: emphasis },
        pet: { format: () => undefined },
      },
    },
  ];
  for (const value of DOCUMENTS) {
    for (const options of settings)
      await assertSame(
        [ourContributors, theirContributors],
        { contributors, ...options },
        { value },
      );
  }
});

test("remark-contributors: package.json, and the same errors", async () => {
  const pair = [ourContributors, theirContributors];
  const folder = new Repo(tempDir()).write(
    "package.json",
    JSON.stringify({ author: BOB, contributors: [ANN] }),
  );
  const value = DOCUMENTS[0];
  assert.match(
    (await assertSame(pair, undefined, { value, cwd: folder.dir, path: "docs/a.md" })).text,
    /Ann One/,
  );
  assert.match((await assertSame(pair, undefined, { value })).message, /Missing required `path`/);
  assert.match(
    (await assertSame(pair, { contributors: [] }, { value })).message,
    /Missing required `contributors`/,
  );
});

function history() {
  const authors = [
    ANN,
    BOB,
    BOB,
    "Cat Three <3+cat@users.noreply.github.com>",
    DAN,
    "No Address <>",
    "Greenkeeper <x@greenkeeper.io>",
    "ann <old@example.org>",
  ];
  const repo = Repo.create(
    authors.map((author, at) => ({ author, files: { [at === 4 ? "sub/f" : `f${at}`]: "x" } })),
  );
  repo.import(["Empty Commit <e@example.org>"]).write(".mailmap", `${ANN} <old@example.org>\n`);
  repo.write(
    "package.json",
    JSON.stringify({ author: { name: "Dan Four", twitter: "https://twitter.com/dan" } }),
  );
  repo.write(
    "named.mjs",
    'export const contributors = [{ email: "bob@example.org", name: "Robert", github: "rob" }];',
  );
  return repo
    .write("default.mjs", 'export default ["Annie <ann@example.org>"];')
    .write("bad.mjs", "export default 1;");
}

test("remark-git-contributors: the same output and messages as the original", async () => {
  const repo = history();
  const settings = [
    undefined,
    "./named.mjs",
    { contributors: "./default.mjs", limit: 2 },
    { contributors: "./bad.mjs" },
    {
      contributors: [
        { emails: ["ann@example.org"], mastodon: "@ann@social.example.org" },
        { name: "bob two", github: "bob" },
      ],
    },
    {
      contributors: [
        { email: "ann@example.org", twitter: "@" },
        { email: "bob@example.org", mastodon: "bob" },
      ],
    },
    { filter: (contributor, metadata) => contributor.commits < 2 && metadata.github !== "cat" },
    { filter: () => false },
    { cwd: repo.path("sub") },
    { appendIfMissing: true, limit: -1 },
  ];
  for (const options of settings)
    await assertSame([ourGit, theirGit], options, {
      value: DOCUMENTS[0],
      cwd: repo.dir,
      path: "a.md",
    });
  for (const value of DOCUMENTS)
    await assertSame(
      [ourGit, theirGit],
      { appendIfMissing: value.length % 2 === 0 },
      { value, cwd: repo.dir },
    );

  const elsewhere = (cwd) =>
    assertSame([ourGit, theirGit], undefined, { value: DOCUMENTS[0], cwd });
  assert.equal((await elsewhere(Repo.create().dir)).messages[0].ruleId, "no-commits");
  assert.equal((await elsewhere(tempDir())).ruleId, "git-exception");
});

test("remark-git-contributors: a placeholder address takes metadata, and one handle is one row", async () => {
  const authors = ["root <root@localhost>", ANN, ANN, BOB];
  const repo = Repo.create(authors.map((author, at) => ({ author, files: { [`f${at}`]: "x" } })));
  for (const social of [{ twitter: "pair" }, { mastodon: "@pair@social.example.org" }]) {
    const contributors = [
      { email: "root@localhost", github: "cat", twitter: "cat" },
      { email: "ann@example.org", ...social },
      { email: "bob@example.org", ...social },
    ];
    const file = { value: DOCUMENTS[0], cwd: repo.dir };
    const { text } = await assertSame([ourGit, theirGit], { contributors }, file);
    assert.deepEqual(text.match(/(?<=\| \*\*)[^*]+/g), ["Ann One", "root"]);
  }
});

test("the listed differences: bots out, twins merged, no link of another scheme", async () => {
  const authors = [ANN, "ANN ONE <a2@example.org>", CAT, "renovate[bot] <r@example.org>"];
  const repo = Repo.create(authors.map((author, at) => ({ author, files: { [`f${at}`]: "x" } })));
  const { text } = await outcome(ourGit, undefined, { value: "# Contributors", cwd: repo.dir });
  assert.deepEqual(text.match(/(?<=\*\*)\w[^*]+/g), ["Ann One", "Cat Three"]);
  assert.equal(
    defaultFilter(
      { name: "x", email: "x@example.org", commits: 1 },
      { github: "greenkeeperio-bot" },
    ),
    false,
  );
  const contributors = [{ name: "A", url: "javascript://example.org/%0Aalert(1)" }];
  assert.doesNotMatch(
    (await outcome(ourContributors, { contributors }, { value: "# Contributors" })).text,
    /<javascript|\]\(/,
  );
});

test("both work with remark-cli", () => {
  const repo = history().write("a.md", "# Contributors\n");
  repo.link("remark-cli", "remark-gfm");
  const cli = (plugin) =>
    repo.must("node_modules/.bin/remark", ["a.md", "--use", "remark-gfm", "--use", plugin]).stdout;
  assert.match(cli("md-authors-hook/remark-git-contributors"), /\| \*\*Bob Two\*\* /);
  assert.match(
    cli('md-authors-hook/remark-contributors=contributors:["Zed"]'),
    /\| \*\*Zed\*\* \|/,
  );
});
