// npm run bench:people -- [--list] [--build DIST] CLONE...
// Takes each project's .mailmap away, and judges the people whom we find by that mailmap.
import { execFileSync } from "node:child_process";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { openRepository } from "../../dist/git/repository.js";
import { readHistory } from "../../dist/history/read.js";
import { Mailmap } from "../../dist/index.js";
import { silent } from "../../dist/util/reporter.js";
import { readText } from "../../dist/util/text/encoding.js";
import { score } from "./people-score.js";

const COLUMNS = {
  people: "people",
  shortlog: "twins in `git shortlog -se`",
  twins: "twins left",
  astray: "of those, in another's entry",
  wrong: "wrong joins",
  namesakes: "joins of one full name",
  unconfirmed: "joins not judged",
  right: "names right",
  named: "of",
};

const { values, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: { list: { type: "boolean" }, build: { type: "string" } },
});
if (clones.length === 0) fail("usage: npm run bench:people -- [--list] [--build DIST] CLONE...");
// npm starts us in the package, wherever the user is.
const fromUser = (path) => resolve(process.env.INIT_CWD ?? ".", path);
const build = values.build
  ? pathToFileURL(`${fromUser(values.build)}/`)
  : new URL("../../dist/", import.meta.url);
const { mergePeople } = await import(new URL("people/select.js", build));

const rows = [];
for (const clone of clones.map(fromUser)) {
  const truth = mailmapOf(clone);
  const repo = await openRepository(clone);
  const request = { tips: [repo.head], coAuthors: false, paths: [] };
  const history = await readHistory(repo, request, silent);
  const { counts, cases } = score(mergePeople(history, [], { mailmap: new Mailmap() }), truth);
  if (values.list) for (const line of cases) console.log(`${basename(clone)}: ${line}`);
  rows.push([basename(clone), ...Object.keys(COLUMNS).map((key) => counts[key])]);
}
const total = rows[0].map((_cell, at) => rows.reduce((sum, row) => sum + row[at], 0));
const head = ["project", ...Object.values(COLUMNS)];
for (const row of [head, head.map(() => "---"), ...rows, total.with(0, "all")])
  console.log(`| ${row.join(" | ")} |`);

function mailmapOf(clone) {
  try {
    const args = ["-C", clone, "cat-file", "blob", "HEAD:.mailmap"];
    const bytes = execFileSync("git", args, { stdio: "pipe", maxBuffer: 2 ** 26 });
    return new Mailmap(readText(bytes, ".mailmap"));
  } catch {
    return fail(`${clone} is no clone with a .mailmap in HEAD, so there is nothing to judge by.`);
  }
}

function fail(message) {
  console.error(message);
  process.exit(2);
}
