// npm run bench [-- PATH-OF-A-CLONE...]. What the hooks add to a real `git commit`, and more.
import { cpus } from "node:os";
import { ROOT } from "../support/environment.js";
import { Repo } from "../support/repo.js";
import { measureAll } from "./cases.js";
import { cloneOf, setUp } from "./project.js";
import { syntheticRepo } from "./synthetic.js";

const ROWS = {
  known: "added to a known author's commit, in runs of `node -e 0`",
  newcomer: "added to a newcomer's commit, the same",
  firstToNode: "added to a newcomer's commit in a clone with no state, the same",
  direct: "`hook pre-commit` called directly with nothing to do, the same",
  first: "added to a newcomer's commit in a clone with no state, to `git shortlog`",
  cold: "`check` with no state, to `git shortlog`",
  append: "`--append`, to a plain `update`",
  memory: "peak memory of `check` with no state",
  update: "warm `update`",
  node: "`node -e 0`",
  bare: "`git commit` without our hook",
  shortlog: "`git shortlog -sne HEAD`",
  peer: "remark-git-contributors",
};

const subjects = [
  [() => syntheticRepo(2000, 200), "husky", 15],
  ...process.argv.slice(2).map((path) => [() => cloneOf(path), "git", 15]),
  [() => syntheticRepo(1_000_000, 30_000), "git", 3],
];
const columns = [];
for (const [make, manager, slowRounds] of subjects) {
  const repo = await make();
  const commits = Number(repo.git("rev-list", "--count", "HEAD")).toLocaleString("en");
  console.error(`measuring ${commits} commits`);
  const people = setUp(repo, manager)
    .read("README.md")
    .match(/^\d+\. /gm)
    .length.toLocaleString("en");
  const title = `${commits} commits, ${people} people, ${manager === "git" ? "plain git" : manager}`;
  columns.push({ ...measureAll(repo, slowRounds), title });
}

const table = [
  ["case", ...columns.map(({ title }) => title)],
  Array(1 + columns.length).fill("---"),
  ...Object.entries(ROWS).map(([key, name]) => [name, ...columns.map((column) => column[key])]),
];
console.log(table.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
console.log(
  `\n${cpus().length} x ${cpus()[0].model}, Node ${process.version}, ${new Repo(ROOT).git("--version")}`,
);
