/** For `init`: chooses the value of `branch`, and writes it into the configuration. */

import { validateConfig } from "../../config/keys.ts";
import { isCode } from "../../config/parse.ts";
import { allBranchesMissing, defaultBranch } from "../../git/branches.ts";
import { wantsDriver } from "../../hook/merge-driver/register.ts";
import { adviseOnJob } from "../../integrations/ci/write.ts";
import { listBranches } from "../../project/branch.ts";
import { findMergeButton } from "../../project/merge-button.ts";
import type { Project } from "../../project/project.ts";
import { UserError } from "../../util/errors.ts";
import { CONFIG_FILE, writeKey } from "../../workspace/config-file.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { InitOptions } from "./options.ts";

/** Returns the branches on which the lists are written from now on; empty for every branch. */
export async function chooseBranch(
  workspace: Workspace,
  project: Project,
  options: InitOptions,
): Promise<readonly string[]> {
  const old = listBranches(project.settings);
  const { names = old, why = "" } = (await wantedBranches(project, options)) ?? {};
  if (names.join() === old.join()) return old;
  const value = names.length > 1 ? names : names[0];
  validateConfig({ branch: value }, "--branch");
  const file = project.configFile ?? CONFIG_FILE;
  if (isCode(file)) {
    const edit = value ? `Add \`branch: ${JSON.stringify(value)}\` to` : "Remove `branch` from";
    const hint = `${edit} ${file} yourself`;
    if (options.branches || options.job)
      throw new UserError(`${file} is code, which cannot be edited safely.`, {
        hint: `${hint}, then run this again.`,
      });
    workspace.todos.push(`${why}branches that write the list would conflict. ${hint}.`);
    return old;
  }
  writeKey(workspace, file, "branch", value);
  const undo = options.branches ? "" : " --no-branch undoes that.";
  const kept = `the lists are kept on ${names.join(" and ")} alone ("branch" in ${file}).${undo}`;
  workspace.notes.push(value ? why + kept : "the hooks now write the lists on every branch.");
  if (await allBranchesMissing(project.repo, names))
    workspace.todos.push(`This clone has no branch ${names.join(" or ")}, so no hook writes yet.`);
  if (!options.job) adviseOnJob(workspace, names);
  return names;
}

async function wantedBranches(
  { repo, settings }: Project,
  { branches, job }: InitOptions,
): Promise<{ names: readonly string[]; why: string } | undefined> {
  if (branches) return { names: branches, why: "" };
  if (settings.branch !== null) return undefined;
  // A project that has been set up already keeps writing on every branch.
  const button = wantsDriver(repo) ? undefined : await findMergeButton(repo);
  if (button) {
    const why = `this project merges with ${button.forge}'s merge button, so `;
    return { names: [button.branch], why };
  }
  const branch = job && (await defaultBranch(repo));
  return branch ? { names: [branch], why: "the job writes the lists, so " } : undefined;
}
