import { spawn } from "node:child_process";
import { once } from "node:events";
import { seeded } from "../support/random.js";
import { Repo } from "../support/repo.js";

const START = 1_000_000_000;
const SYLLABLES = [
  "an",
  "bo",
  "ci",
  "da",
  "el",
  "fu",
  "gi",
  "ho",
  "is",
  "ju",
  "ka",
  "lo",
  "mé",
  "nu",
  "or",
  "pi",
];

/** A different made-up person for each number. */
export function person(number) {
  const word = (value, length) => {
    const text = Array.from({ length }, (_x, at) => SYLLABLES[(value >> (4 * at)) & 15]).join("");
    return text[0].toUpperCase() + text.slice(1);
  };
  return `${word(number, 2)} ${word(number >> 8, 3)} <p${number}@example.org>`;
}

/** A history in which `people` arrive at an even pace, and every 20th commit is a merge. */
export async function syntheticRepo(commits, people) {
  const repo = Repo.create();
  const { int } = seeded(commits);
  const git = spawn("git", ["fast-import", "--quiet"], {
    cwd: repo.dir,
    stdio: ["pipe", "inherit", "inherit"],
  });
  let arrived = 0;
  for (let at = 1; at <= commits; at++) {
    const author = arrived < (at * people) / commits ? arrived++ : int(arrived);
    const who = `${person(author)} ${START + at * 60} +0000`;
    const message = `Change number ${at}\n\nA body of the usual length, which says why.\n`;
    const merge = at % 20 === 0 ? `merge :${at - 10}\n` : "";
    const record = `commit refs/heads/main\nmark :${at}\nauthor ${who}\ncommitter ${who}\ndata ${message.length}\n${message}${merge}M 644 inline file\ndata 9\n${String(at).padEnd(9)}\n`;
    if (!git.stdin.write(record)) await once(git.stdin, "drain");
  }
  git.stdin.end();
  const [code] = await once(git, "close");
  if (code !== 0) throw new Error("git fast-import failed");
  repo.git("reset", "-q", "--hard");
  // A forge is on, as in most projects. Nothing asks it: see MD_AUTHORS_API_URL in environment.js.
  repo.git("remote", "add", "origin", "https://github.com/octo/demo.git");
  return repo;
}
