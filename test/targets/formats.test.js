import assert from "node:assert/strict";
import { test } from "node:test";
import { lint } from "markdownlint/sync";
import { format as prettier } from "prettier";
import { update } from "../../dist/index.js";
import { SLOW, tempDir } from "../support/environment.js";
import { ANN, BOB, block, CAT, DAN, page, Repo } from "../support/repo.js";

const AWKWARD = [
  "Ann One <1+ann@users.noreply.github.com>",
  "山田 太郎 <yamada@example.org>",
  "Zoë 🎉 👩‍💻 Å <zoe@example.org>",
  "_a_ *b* c_d | [e] <e_f@example.org>",
  "ann@example.org <odd@laptop.(none)>",
  ...Array.from({ length: 6 }, (_x, at) => `Person N${at} <p${at}@example.org>`),
];

for (const settings of [
  { format: "modern" },
  { format: "classic" },
  { format: "avatars" },
  ...["left", "center", "right", null].map((align) => ({ format: "table", align })),
]) {
  test(`Prettier and markdownlint accept ${Object.values(settings).join(" ")}`, async () => {
    const repo = Repo.create(AWKWARD).write("AUTHORS.md", page());
    const contributors = [
      {
        email: "zoe@example.org",
        mastodon: "@zoe@social.example.org",
        url: "https://example.org/a_b",
      },
    ];
    await update({
      cwd: repo.dir,
      ...settings,
      contributors,
      formatters: { commits: true, url: "Website", email: true },
    });
    const text = repo.read("AUTHORS.md");
    assert.equal(await prettier(text, { parser: "markdown" }), text);
    const config = { MD013: false, MD033: settings.format !== "avatars" };
    assert.deepEqual(lint({ strings: { text }, config }).text, []);
  });
}

test("cells in any script are as wide as Prettier has them", async () => {
  const names = [
    "अनिल कुमार",
    "สมชาย น้ำใจ",
    "مُحَمَّد",
    "שָׁלוֹם",
    "김민준",
    "ｗｉｄｅ ｶﾀ",
    "❤️ ❤ © ™ ☀",
    "🇫🇮 👍🏽 1️⃣ 🏳️‍🌈 👨‍👩‍👧",
    "Nguyễn ’—…",
  ];
  const text = Repo.create(names.map((name, at) => `${name} <p${at}@example.org>`)).ok(
    "-Pf",
    "table",
  ).stdout;
  assert.equal(await prettier(text, { parser: "markdown" }), text);
});

test("a table hides empty columns, names the forge, and takes formatters", async () => {
  const repo = Repo.create([ANN, "Bob Two <2-bob@users.noreply.gitlab.com>"]).write(
    "AUTHORS.md",
    block(),
  );
  const table = async (options) => {
    await update({ cwd: repo.dir, format: "table", ...options });
    return repo
      .read("AUTHORS.md")
      .split("\n")
      .slice(2, -3)
      .map((line) => line.replace(/ +/g, " ").replace(/-+/g, "-"));
  };
  assert.deepEqual(await table(), [
    "| Name | GitLab |",
    "| :- | :- |",
    "| **Ann One** | |",
    "| **Bob Two** | [**@bob**](https://gitlab.com/bob) |",
  ]);
  const contributors = [{ email: "ann@example.org", twitter: "@ann", role: "lead" }];
  const role = {
    label: "Role",
    format: (value) =>
      value && {
        type: "link",
        url: "javascript:x",
        children: [{ type: "emphasis", children: [{ type: "text", value }] }],
      },
  };
  assert.deepEqual(
    await table({ contributors, limit: 1, formatters: { name: "Who", github: false, role } }),
    [
      "| Who | Social | Role |",
      "| :- | :- | :- |",
      "| **Ann One** | [**@ann@twitter**](https://twitter.com/ann) | _lead_ |",
    ],
  );
});

test("avatars are linked pictures with alt text, and a person without an account appears", () => {
  const { stdout } = Repo.create(['Ann "A" One <7+ann@users.noreply.github.com>', BOB]).ok(
    "-P",
    "-f",
    "avatars",
  );
  assert.match(
    stdout,
    /<a href="https:\/\/github\.com\/ann"><img src="https:\/\/avatars\.githubusercontent\.com\/u\/7\?s=128" width="64" height="64" alt="Ann &quot;A&quot; One" \/>/,
  );
  assert.match(stdout, /<td align="center"><sub>Bob Two<\/sub><\/td>/);
});

const LIST = "- Ann One\n- Bob Two\n";
const STEPS = "# Contributors\n\n- Fork it.\n- Ask Ann One.\n- Send a pull request.\n";
const SECTIONS = {
  "a list of steps alone": [STEPS, `${STEPS}\n${block(LIST)}`],
  "an empty section": ["## contributors\n## Next\n", `## contributors\n\n${LIST}\n## Next\n`],
  "a setext heading with prose around the list": [
    "Contributors\n---\n\nThanks:\n\n- Ann One\n- Old\n\nBye.\n",
    `Contributors\n---\n\nThanks:\n\n${LIST}\nBye.\n`,
  ],
  "prose and link definitions": [
    "# Contributors\nHi [x].\n\n[x]: y\n",
    `# Contributors\nHi [x].\n\n${LIST}\n[x]: y\n`,
  ],
  "a list of steps before the people": [
    "# Contributors\n\n- fork\n\nThanks:\n\n| A |\n| - |\n| Ann One |\n",
    `# Contributors\n\n- fork\n\nThanks:\n\n${LIST}`,
  ],
  "a subsection's list": [
    "# Contributors\n\n## How\n\n- fork\n",
    `# Contributors\n\n${LIST}\n## How\n\n- fork\n`,
  ],
  "a heading in code": [
    "```\n# Contributors\n```",
    `\`\`\`\n# Contributors\n\`\`\`\n\n## Contributors\n\n${LIST.trimEnd()}`,
  ],
};

for (const [name, [before, after]] of Object.entries(SECTIONS)) {
  test(`under a heading: ${name}`, async () => {
    const repo = Repo.create([ANN, BOB]).write("README.md", before);
    const options = {
      cwd: repo.dir,
      files: ["README.md"],
      heading: "Contributors",
      appendIfMissing: true,
      format: "- {name}",
    };
    await update(options);
    assert.equal(repo.read("README.md"), after);
    assert.equal((await update(options)).files[0].changed, false);
  });
}

test("a missing heading, or a format that reads as prose, is an error", () => {
  const repo = Repo.create([ANN])
    .write("README.md", "# Hi\n")
    .write(".mdauthorsrc", "files: [{ path: README.md, heading: People }]");
  repo.refuses(/README\.md has no heading "People"/);
  repo
    .write("README.md", "# People\n\n```\n")
    .refuses(/README\.md:3: this code or HTML is never closed/);
  repo
    .write("README.md", "# People\n\n- Ann One\n")
    .import([BOB])
    .refuses(/would not form one list/, "--append");
  repo.refuses(/would look like prose/, "-f", "{name}");
});

test("two lists in one file, and a whole plain file that keeps its comments", () => {
  const repo = Repo.create(["#1 *Fan* <f@example.org>", BOB])
    .write("README.md", "# A\n\n# B\n")
    .write("AUTHORS", "# by git\n\nOld\n");
  const files = [
    { path: "README.md", heading: "B", ignore: ["Bob Two"] },
    { path: "README.md", heading: "A", ignore: ["#1*"] },
    { path: "AUTHORS", whole: true, format: "{name} <{email}>" },
  ];
  repo.write(".mdauthorsrc", JSON.stringify({ files })).ok();
  assert.equal(repo.read("README.md"), "# A\n\n1. Bob Two\n\n# B\n\n1. #1 \\*Fan\\*\n");
  assert.equal(repo.read("AUTHORS"), `# by git\n\n #1 *Fan* <f@example.org>\n${BOB}\n`);
  repo.ok("check");
});

test("fifty packages take one walk, and a commit counts only where it touches", SLOW, () => {
  const names = Array.from({ length: 50 }, (_x, at) => `packages/p${at}`);
  const files = Object.fromEntries(names.map((name) => [`${name}/README.md`, page()]));
  files[".mdauthorsrc"] = JSON.stringify({
    files: names.map((name) => ({ path: `${name}/README.md`, paths: [`${name}/`] })),
  });
  files["packages/p2/package.json"] = '{ "author": "Annie <ann@example.org>" }';
  const repo = Repo.hooked({ files });
  repo.change(BOB, "packages/p1/a");
  repo.change(CAT, "elsewhere");
  repo.assertState({ file: "packages/p1/README.md", committed: page("Ann One", "Bob Two") });
  assert.deepEqual(
    ["p10", "p2"].map((name) => repo.committed(`packages/${name}/README.md`)),
    [page("Ann One"), page("Annie")],
  );

  // Dan's mailmap changes a list that lies in p1, so his commit touches p1.
  repo.change(DAN, ".mailmap", "Rob <bob@example.org>\n");
  repo.assertState({
    file: "packages/p1/README.md",
    committed: page("Ann One", "Rob", "Dan Four"),
  });
  const trace = new Repo(tempDir());
  repo.clone().ok("check", { env: { GIT_TRACE: trace.path("log") } });
  assert.deepEqual(trace.read("log").match(/git (rev-list|diff-tree|log)/g), [
    "git rev-list",
    "git diff-tree",
  ]);
});
