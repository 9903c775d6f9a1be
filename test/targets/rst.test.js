import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { check, update } from "../../dist/index.js";
import { adopt } from "../support/adopt.js";
import { ALL_TESTS } from "../support/environment.js";
import { which } from "../support/paths.js";
import { ANN, Repo } from "../support/repo.js";

const DOCUTILS = { skip: !ALL_TESTS && !which("rst2xml") && "needs docutils" };
const NAMES = [
  "A. One",
  "zed_",
  "bob_ Two",
  "|cat|",
  "*dan",
  "**Eve** Five",
  "`tick`",
  "1. First",
  "(a) Lettered",
  "- Dash",
  ".. dots",
  ":field: name",
  "Back\\slash",
  "Foot [1]_",
  "Ends::x",
  "_under",
  "--opt",
  "Zoë Å",
];
const crowd = Repo.create([
  ANN,
  ...NAMES.map((name, at) => `${name} <${at + 1}+u${at}@users.noreply.github.com>`),
]);

/** The text of each item or line as docutils reads it. A warning fails. */
function itemsIn(text) {
  const { status, stdout, stderr } = spawnSync("rst2xml", ["--halt=warning"], {
    input: text,
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  });
  assert.equal(status, 0, stderr + text);
  return [...stdout.matchAll(/<(list_item|line)>(.*?)<\/\1>/gs)].map(([, , item]) =>
    item.replace(/<[^>]*>/g, ""),
  );
}

test("docutils reads every name as it is, in each kind of list", DOCUTILS, async () => {
  const lists = {
    "* Ann One\n": (name) => name,
    "| Ann One\n": (name) => name,
    "#. **Ann One**\n": (name) => name,
    "- `Ann One <https://github.com/ann>`_\n": (name) => name,
    "- Ann One (`@ann`_)\n\n.. _`@ann`: https://github.com/ann\n": (name, at) =>
      `${name} (@u${at})`,
  };
  for (const [list, shown] of Object.entries(lists)) {
    const repo = crowd
      .clone()
      .write("AUTHORS.rst", `Authors\n=======\n\n${list}\nThank you all.\n`);
    await adopt(repo);
    assert.deepEqual(itemsIn(repo.read("AUTHORS.rst")).slice(1), NAMES.map(shown));
    assert.equal((await check({ cwd: repo.dir })).ok, true);
  }
});

test("markers, headings and the built-in formats are sound for docutils", DOCUTILS, async () => {
  const title = "======\nWidget\n======\n\nUsage\n~~~~~\n\n::\n\n    .. authors\n\n";
  const places = [
    [`${title}.. authors\n.. endauthors\n\nThe end.\n`, {}],
    [
      `${title}Contributors\n~~~~~~~~~~~~\n\nLicence\n~~~~~~~\n\nMIT\n`,
      { heading: "Contributors" },
    ],
    [title, { heading: "Contributors", appendIfMissing: true }],
  ];
  for (const [text, settings] of places) {
    for (const format of ["modern", "classic", "| {name}"]) {
      const repo = crowd.clone().write("README.rst", text);
      const options = { cwd: repo.dir, files: ["README.rst"], format, ...settings };
      await update(options);
      const items = itemsIn(repo.read("README.rst")).slice(1);
      assert.deepEqual(
        items.map((item, at) => item.slice(0, NAMES[at]?.length)),
        NAMES,
      );
      assert.ok(repo.read("README.rst").startsWith(title));
      assert.equal((await check(options)).ok, true);
    }
  }
});

test("two people with one name get links that do not clash", DOCUTILS, async () => {
  const repo = Repo.create([1, 2].map((id) => `Sam <${id}+sam${id}@users.noreply.github.com>`));
  repo.write("A.rst", ".. authors\n.. endauthors\n");
  await update({ cwd: repo.dir, files: ["A.rst"], format: "* `{name} <{profile?}>`_" });
  assert.deepEqual(itemsIn(repo.read("A.rst")), ["Sam", "Sam"]);
});
