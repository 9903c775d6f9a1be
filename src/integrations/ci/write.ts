import { defaultBranch } from "../../git/branches.ts";
import { UserError } from "../../util/errors.ts";
import { isBlank } from "../../util/text/lines.ts";
import { hasBlock, setBlock, withoutBlocks } from "../../workspace/marked-lines.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { HookSource, Setup } from "../hook-managers/hook-manager.ts";
import type { CiService } from "./job.ts";
import { CI_SERVICES } from "./registry.ts";
import { installation } from "./script.ts";

export interface JobRequest {
  service: CiService;
  isProtected: boolean;
}

/** The job writes the lists on the `configured` branches, or with none on the default branch. */
export async function writeJob(
  setup: Setup,
  { service, isProtected }: JobRequest,
  configured: readonly string[],
  source: HookSource | undefined,
): Promise<void> {
  const { workspace } = setup;
  const branches =
    configured.length > 0 ? configured : [(await defaultBranch(workspace.repo)) ?? []].flat();
  // Any other character would need its own escaping in sh, in YAML and in the service's filters.
  const odd = branches.find((name) => !/^[\w./-]+$/.test(name));
  if (odd !== undefined || branches.length === 0) {
    const cause = odd
      ? `no job can be written for a branch called "${odd}".`
      : "there is no telling which branch the job is for.";
    const hint = "Name one with --branch, in letters, digits and . _ / - only.";
    throw new UserError(cause, { hint });
  }
  const old = workspace.read(service.file) ?? "";
  const others = withoutBlocks(old);
  if (service.ownsFile && !hasBlock(old) && !isBlank(others)) {
    const hint = "Rename or remove it, then run this again.";
    throw new UserError(`${service.file} exists, and \`init\` has not written it.`, { hint });
  }
  const variables = setup.managers
    .flatMap(({ ciVariables = {} }) => Object.entries(ciVariables))
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const job = { branches, isProtected, variables, ...installation(setup, source) };
  const lines = service.lines(job, others, workspace);
  const header = `# \`md-authors-hook init --ci ${service.name}\` writes these lines anew, and \`uninstall\` removes them.`;
  workspace.write(service.file, setBlock(old, [header, ...lines]));
}

/** After `branch` has changed to `branches`, tells the user to renew the CI job, or to add one. */
export function adviseOnJob(workspace: Workspace, branches: readonly string[]): void {
  const command = ({ name }: CiService): string => `\`init --ci ${name}\``;
  const [service] = CI_SERVICES.filter(({ file }) => hasBlock(workspace.read(file) ?? ""));
  const commands = CI_SERVICES.map(command).join(" or ");
  if (service)
    workspace.todos.push(`${service.file} is as it was; ${command(service)} writes it anew.`);
  else if (branches.length > 0)
    workspace.todos.push(`To have a CI job update the lists after each merge, run ${commands}.`);
}
