import type { ListSettings } from "../../config/schema/list.ts";
import type { JobRequest } from "../../integrations/ci/write.ts";
import type { HookManager, HookSource } from "../../integrations/hook-managers/hook-manager.ts";
import type { Reporter } from "../../util/reporter.ts";

/** The validated list settings that were given as flags of `init`. `since` may be "now". */
export type InitFlags = Partial<
  Pick<ListSettings, "format" | "sort" | "since" | "minCommits" | "write" | "key" | "before">
>;

export interface InitOptions {
  cwd: string;
  file?: string;
  flags: InitFlags;
  manager?: HookManager;
  source?: HookSource;
  /** The branches on which hooks may write the lists; empty for every branch. */
  branches?: readonly string[];
  job?: JobRequest;
  dryRun: boolean;
  reporter: Reporter;
}
