// npm run bench:replay -- PATH-OF-A-CLONE... Makes a project's last commits again under the hooks,
// each with its own author and changes, and counts the known authors' that start no Node.
import { basename } from "node:path";
import { countingNode } from "../support/paths.js";
import { cli, cloneOf, install } from "./project.js";

const COMMITS = 300;
const OURS = [".mdauthorsrc", "AUTHORS.md", ".gitattributes"];

console.log("| project | known authors' commits | start no Node |\n| --- | --- | --- |");
for (const path of process.argv.slice(2)) {
  const repo = install(cloneOf(path));
  const log = repo.git(
    "log",
    "--first-parent",
    `-${COMMITS}`,
    "--reverse",
    "--format=%H %an <%ae>",
  );
  const commits = log.split("\n").map((line) => line.split(/ (.*)/, 2));
  repo.git("reset", "-q", "--hard", `${commits[0][0]}^`);
  const seen = new Set(repo.git("log", "--format=%an <%ae>").split("\n"));
  cli(repo, ["init", "--manager", "git"]);
  repo.git("add", "-f", ...OURS);
  repo.git("commit", "-qm", "List the authors");

  const node = countingNode();
  let [known, quiet] = [0, 0];
  for (const [id, author] of commits) {
    repo.git(
      "restore",
      "--source",
      id,
      "--staged",
      "--worktree",
      ".",
      ...OURS.map((file) => `:!${file}`),
    );
    const before = node.starts();
    repo.commit(author, [], { env: { PATH: node.path } });
    if (seen.has(author)) known++;
    if (seen.has(author) && node.starts() === before) quiet++;
    seen.add(author);
  }
  cli(repo, ["check"]);
  console.log(
    `| ${basename(path)} | ${known} | ${quiet} (${Math.round((quiet / known) * 100)}%) |`,
  );
}
