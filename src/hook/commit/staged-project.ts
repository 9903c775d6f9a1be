import { findConfig } from "../../config/load.ts";
import { isModule } from "../../config/metadata.ts";
import { isCode } from "../../config/parse.ts";
import type { Repository } from "../../git/repository.ts";
import { assembleProject, listsOf, type Project } from "../../project/project.ts";
import { unique } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { MAILMAP_FILE, resolveInRepo } from "../../util/files/paths.ts";
import { LIMITS } from "../../util/files/read.ts";
import type { Reporter } from "../../util/reporter.ts";
import { sameButForLineEnds } from "../../util/text/lines.ts";
import type { Trees } from "./versions.ts";

/** The project as it will be committed. If no configuration is staged, the one on disk is used. */
export async function stagedProject(
  repo: Repository,
  trees: Trees,
  reporter: Reporter,
): Promise<Project> {
  const { commit: staged, disk } = trees;
  let found = await findConfig(repo.root, staged);
  if (!found.file) found = await findConfig(repo.root, disk);
  const names = unique([...(await staged.names()), ...(await disk.names())]);
  const project = await assembleProject({ repo, tree: staged, reporter }, found, { names });

  const modules = listsOf(project).flatMap(({ contributors }) =>
    isModule(contributors) ? [String(contributors)] : [],
  );
  const files = [found.file ?? "", ...modules.map((path) => resolveInRepo(repo.root, path))];
  for (const path of unique(files.filter(isCode))) {
    if (!(await staged.read(path, LIMITS.config)) || !(await differs(path, trees))) continue;
    const cause = `${path} has unstaged changes, and as it is code, its staged version cannot be used.`;
    throw new UserError(cause, { hint: "Stage them, or stash them." });
  }
  return project;
}

/** Whether an input of the lists, such as the mailmap, differs between the index and the disk. */
export async function hasUnstagedInputs(project: Project, trees: Trees): Promise<boolean> {
  const read = unique([project.configFile ?? MAILMAP_FILE, ...project.tree.files.keys()]);
  const paths = read.filter((path) => !project.files.some((file) => file.path === path));
  return (await Promise.all(paths.map((path) => differs(path, trees)))).includes(true);
}

async function differs(path: string, { commit, disk }: Trees): Promise<boolean> {
  const [a, b] = await Promise.all([commit, disk].map((tree) => tree.read(path, LIMITS.lock)));
  return !sameButForLineEnds(a, b);
}
