import type { Workspace } from "../../workspace/workspace.ts";

/** One CI service. Each has a file here and a line in registry.ts. */
export interface CiService {
  /** What `--ci` takes. */
  name: string;
  /** The path from the root. Our lines form a block in that file, which `uninstall` removes. */
  file: string;
  /** Whether the file is ours alone. */
  ownsFile: boolean;
  /** `others` is the rest of the file. Tasks for the user go into `workspace.todos`. */
  lines(job: Job, others: string, workspace: Workspace): string[];
}

/** What the jobs have to do, whatever the service. */
export interface Job {
  branches: readonly string[];
  /** Nobody may push to these branches, so the lists go into a pull request. */
  isProtected: boolean;
  /** Lines of sh that install the package. */
  install: string[];
  /** Lines of YAML that set environment variables for `install`. */
  variables: string[];
  /** The sh that starts our command, when it is run in the root. */
  command: string;
}

export const NODE_VERSION = 24;
/** The secret with a token that may push, for when the job's own token may not. */
export const TOKEN_NAME = "MD_AUTHORS_TOKEN";

export function indented(lines: readonly string[], depth: number): string[] {
  return lines.map((line) => " ".repeat(depth) + line);
}
