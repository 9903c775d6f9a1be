import assert from "node:assert/strict";
import { test } from "node:test";
import MarkdownIt from "markdown-it";
import { auditMailmap } from "../../dist/commands/mailmap/audit.js";
import { DEFAULTS } from "../../dist/config/keys.js";
import { formatLock, parseLock } from "../../dist/forge/lock.js";
import { Mailmap, UserError } from "../../dist/index.js";
import { matchEntries } from "../../dist/matching/match.js";
import { planDocument } from "../../dist/plan/plan.js";
import { openDocument } from "../../dist/project/document.js";
import { MARKDOWN, PLAIN } from "../../dist/render/escape.js";
import { layoutFor } from "../../dist/render/formats.js";
import { mayBeFenced, parseBlocks } from "../../dist/targets/document/markdown.js";
import { decode, encode } from "../../dist/util/text/encoding.js";
import { peopleOf } from "../support/people.js";
import { seeded, seeds } from "../support/random.js";
import { ANN } from "../support/repo.js";

// The history index is fuzzed in history-index.test.js.
const people = peopleOf([ANN, "B_ <2+b@users.noreply.github.com>"]);

/** Each input must give a result that `attempt` accepts, or an error with a remedy. */
function fuzz(pieces, attempt, { rejects = true } = {}) {
  const outcomes = new Set();
  for (const seed of seeds(1500)) {
    const random = seeded(seed);
    const input = random.text(pieces, 12);
    try {
      attempt(input, random);
      outcomes.add("result");
    } catch (error) {
      assert.ok(
        error instanceof UserError && error.hint,
        `${JSON.stringify(input)}: ${error.stack}`,
      );
      outcomes.add("error");
    }
  }
  assert.deepEqual([...outcomes].sort(), rejects ? ["error", "result"] : ["result"]);
}

test("templates", () => {
  const pieces = [
    "{name}",
    "{login?}",
    "{email|profile?}",
    "{index}",
    "{url}",
    "{",
    "}",
    "?",
    "|",
    "\\",
    "\\n",
    "\0",
    "`",
    "``",
    "<",
    ">",
    "[",
    "](",
    ")",
    '"',
    " ",
    "<a href=",
  ];
  const hostile = peopleOf([{ name: "E*v*e `[x](y)` <b>&amp; Five", email: "eve@example.org" }]);
  const shown = (text) => new MarkdownIt({ html: true }).renderInline(text);
  const attempt = (format) => {
    const [plain, markdown] = [PLAIN, MARKDOWN].map((dialect) => layoutFor({ format }, dialect));
    for (const layout of [plain, markdown]) {
      // Each person has an entry of their own, whoever else is there.
      const [first, second] = people.map((person) => layout.append("", [person]));
      assert.ok(layout.append("", people).startsWith(first), format);
      assert.equal(layout.append("", []), "");
      if (!format.includes("{index}"))
        assert.ok(layout.append("", people).endsWith(second), format);
      // No field is left unfilled, unless its brace is escaped.
      if (!format.includes("\\")) assert.doesNotMatch(first + second, /\{[a-z]|undefined/, format);
    }
    // Outside a choice, each {name} gives the name once.
    const names = format.split("{name}").length - 1;
    if (/[{\\]/.test(format.replace(/\{[a-z|?]+\}/g, "")) || names === 0) return;
    assert.equal(plain.append("", hostile).split(hostile[0].name).length - 1, names, format);
    // A name brings no markup of its own.
    assert.doesNotMatch(shown(markdown.append("", hostile)), /<em>|<b>|href="y"/, format);
  };
  fuzz(pieces, attempt);
  // These take many more seeds to find.
  for (const format of ["[<{name}>", "[[a] {name}", "` ``{name}``", '<a b="{name}'])
    attempt(format);
});

test("mailmaps", () => {
  const attempt = (text) => {
    assert.equal(String(new Mailmap(text)), text);
    auditMailmap(new Mailmap(text), []);
  };
  fuzz(["<", ">", "<a>", "A", " ", "#", "\n", "\r", "\0", "\ufeff", "é"], attempt, {
    rejects: false,
  });
});

test("locks", () => {
  const line = `${"a".repeat(64)} `;
  const pieces = [
    "md-authors-hook lock 1\n",
    `${line}-\n`,
    `${line}github github.com 1 user a`,
    `${line}gitlab h:1/a/%20 2 user c\n`,
    `${line}gitea h:1 - bot b "\\u0000"\n`,
    ' "',
    "\\",
    "\n",
    "\r\n",
    "2",
  ];
  fuzz(pieces, (text) => {
    const answers = parseLock(Buffer.from(`md-authors-hook lock 1\n${text}`));
    assert.deepEqual(parseLock(formatLock(answers)), answers);
  });
});

test("encodings give every byte back", () => {
  fuzz(
    [..."\0a\x80\x81\xa9\xc3\xe2\xed\xa0\xf0\x9f\xff\xfe", "\xef\xbb\xbf", "\xc3\xa9"],
    (text) => {
      const bytes = Buffer.from(text, "latin1");
      assert.deepEqual(encode(decode(bytes, "f"), "f"), bytes);
    },
  );
});

test("the block finder keeps the prose, and a second update changes nothing", () => {
  const pieces = [
    "<!-- authors -->\n",
    "<!-- endauthors -->\n",
    "<!-- authors -->\n<!-- endauthors -->\n",
    "```\n",
    "\n",
    "\r\n",
    "  ",
    "    ",
    "- ",
    "> ",
    "# People\n",
    "People\n",
    "===\n",
    "| a |\n| - |\n",
    "1. Ann One\n",
    "<div>\n",
    "<<<<<<< a\n",
    "=======\n",
    ">>>>>>> b\n",
  ];
  const match = (list) => matchEntries(list, people);
  const known = { inputs: {}, everyone: () => people, listed: () => people, match };
  fuzz(pieces, (text, { pick }) => {
    const list = {
      ...DEFAULTS,
      path: "a.md",
      format: pick(["modern", "table", "avatars"]),
      heading: pick([null, null, "People"]),
      append: pick([false, false, true]),
    };
    const plan = (bytes) =>
      planDocument(openDocument({ path: "a.md", lists: [list] }, bytes, known), known);
    const once = plan(Buffer.from(`First.\n\n${text}\n\n# Last\n`));
    assert.ok(once.text.startsWith("First.\n\n") && once.text.endsWith("\n# Last\n"));
    if (!text.includes("<<<")) assert.equal(plan(once.after).text, once.text);
  });
});

test("where the quick look for fences says no, the parser finds none", () => {
  const starts = ["", "", "", "", "", " ", "  ", "    ", "\t", "- ", "1. ", "> "];
  const marks = [
    "```",
    "```",
    "```",
    "````",
    "~~~",
    "```js",
    "``` `",
    "```|",
    "-|-",
    "---",
    "a: b",
  ];
  const html = ["<div>", "<pre>", "</pre>", "<!--", "-->", "<!-- x -->", "<?", "<b>", "", "", "x"];
  let sure = 0;
  for (const seed of seeds(6000)) {
    const { int, pick } = seeded(seed);
    const line = () => `${pick(starts)}${pick(int(2) ? marks : html)}${pick(["\n", "\r\n"])}`;
    const pair = (indent) => [`${indent}\`\`\`\n`, indent + line(), `${indent}\`\`\`\n`];
    const parts = Array.from({ length: 1 + int(5) }, () => (int(3) ? line() : pair(pick(starts))));
    const lines = [...parts.flat(), "<!-- authors -->\n"];
    if (mayBeFenced(lines, [lines.length - 1])) continue;
    const blocks = parseBlocks(lines, { mdx: int(2) === 0 });
    const fences = blocks.filter(({ type }) => type === "fence");
    assert.ok(!fences.some(({ end }) => end === lines.length), JSON.stringify(lines));
    if (fences.length > 0) sure++;
  }
  assert.ok(sure > 500, `only ${sure} documents with a fence needed no parser`);
});
