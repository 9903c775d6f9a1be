// npm run bench:growth. Time and memory at one size and at ten times that, under a 256 MB heap.
import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { ANN, block, Repo } from "../support/repo.js";
import { peakMemory } from "./measure.js";
import { person } from "./synthetic.js";

const SIZE = 1_000_000;
const fill = (piece, bytes) => piece.repeat(bytes / piece.length);
const lines = (line, bytes) =>
  Array.from({ length: bytes / line(0).length }, (_x, at) => line(at)).join("");
// A fence in doubt above the markers makes the CommonMark parser run.
const around = (text) => ({ "AUTHORS.md": `\`\`\`\n\`\`\`\`\n\n${text}\n\n${block()}` });
const inside = (text) => ({ "AUTHORS.md": block(`${text}\n`), ".mdauthorsrc": "append: true" });
const beside = (file, text) => ({ "AUTHORS.md": block(), [file]: text });

const INPUTS = {
  prose: (bytes) =>
    around(fill("A paragraph of the usual length, with a few words in it.\n\n", bytes)),
  "one line of markers": (bytes) => around(fill("<!-- authors --> ", bytes)),
  "one line of backticks": (bytes) => around(`a ${fill("` `` ", bytes)}`),
  "one line of brackets": (bytes) => around(fill("[[(<", bytes)),
  "one line of spaces in a fence": (bytes) => ({
    "AUTHORS.md": `\`\`\`\n${fill(" ", bytes)}x\n\`\`\`\n\n${block()}`,
  }),
  "a list that is appended to": (bytes) => inside(lines((at) => `- ${person(at)}\n`, bytes)),
  "an entry of brackets and backticks": (bytes) => inside(fill("[`<a@ ", bytes)),
  ".mailmap": (bytes) =>
    beside(
      ".mailmap",
      lines((at) => `${person(at)} <q${at}@example.org>\n`, bytes),
    ),
  ".mdauthors.lock": (bytes) =>
    beside(
      ".mdauthors.lock",
      `md-authors-hook lock 1\n${lines((at) => `${String(at).padStart(64, "0")} github github.com ${at} user u${at}\n`, bytes)}`,
    ),
};

function measure(repo, status) {
  const start = performance.now();
  const { megabytes, result } = peakMemory(
    (env) => repo.cli("check", { env }),
    "--max-old-space-size=256",
  );
  assert.equal(result.status, status, result.stderr);
  return `${Math.round(performance.now() - start)} ms, ${megabytes} MB`;
}

function withFiles(files) {
  const repo = Repo.create([ANN]);
  for (const [path, text] of Object.entries(files)) repo.write(path, text);
  return repo;
}

console.log("| input | 1 MB | 10 MB |\n| --- | --- | --- |");
for (const [name, make] of Object.entries(INPUTS)) {
  console.log(
    `| ${name} | ${[SIZE, SIZE * 10].map((bytes) => measure(withFiles(make(bytes)), 1)).join(" | ")} |`,
  );
}
const huge = withFiles({ "AUTHORS.md": "" });
truncateSync(huge.path("AUTHORS.md"), 2 ** 30);
console.log(`\nRefusing a document of 1 GiB: ${measure(huge, 2)}`);
