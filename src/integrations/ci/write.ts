import { UserError } from "../../util/errors.ts";
import { isBlank } from "../../util/text/lines.ts";
import { hasBlock, setBlock, withoutBlocks } from "../../workspace/marked-lines.ts";
import type { HookSource, Setup } from "../hook-managers/hook-manager.ts";
import type { CiService } from "./job.ts";
import { CI_SERVICES } from "./registry.ts";
import { installation } from "./script.ts";

export interface JobRequest {
  service: CiService;
  isProtected: boolean;
}

export function writeJob(
  setup: Setup,
  { service, isProtected }: JobRequest,
  { branches, source }: { branches: readonly string[]; source: HookSource | undefined },
): void {
  const { workspace } = setup;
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

export function servicesWithJob({ workspace }: Setup): CiService[] {
  return CI_SERVICES.filter(({ file }) => hasBlock(workspace.read(file) ?? ""));
}
