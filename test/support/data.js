import { check, update } from "../../dist/index.js";
import { ANN, BOB, Repo } from "./repo.js";

export const json = (value, indent = 2) => `${JSON.stringify(value, null, indent)}\n`;

/** Someone who commits under GitHub's noreply address, so that their login is known offline. */
export const onGitHub = (name, id, login) => `${name} <${id}+${login}@users.noreply.github.com>`;

/** A repository whose configuration keeps one file, with these further keys in its entry. */
export function keeping(path, text, { authors = [ANN, BOB], entry, ...config } = {}) {
  return Repo.create(authors)
    .write(path, text)
    .write(".mdauthorsrc", json({ files: [{ path, ...entry }], ...config }));
}

/** Updates in this process, and gives the warnings once `check` agrees. */
export async function settled(repo) {
  const { warnings } = await update({ cwd: repo.dir });
  const again = await check({ cwd: repo.dir });
  if (!again.ok) throw new Error(`a second run differs:\n${again.files.map((it) => it.diff)}`);
  return warnings.join("\n");
}

/** Whether `after` is `before` with text inserted, and nothing else. */
export function onlyInserts(before, after) {
  let at = 0;
  for (let next = 0; next < after.length; next++) if (after[next] === before[at]) at++;
  return at === before.length;
}

/** Commits on a side branch and on this one, then merges or rebases. Each side is a function. */
export function mergeSides(repo, ours, theirs, how = ["merge", "--no-edit"]) {
  repo.git("checkout", "-qb", "side");
  theirs();
  repo.git("checkout", "-q", "-");
  ours();
  return repo.as(ANN, [...how, "side"]);
}
