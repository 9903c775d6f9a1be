import type { Workspace } from "../workspace.ts";

/** One CI service. Each has a file here and a line in registry.ts. */
export interface CiService {
  /** What `--ci` takes. */
  name: string;
  /** From the root. Our lines stand there between the comments that `uninstall` knows. */
  file: string;
  /** Whether the file is ours alone. */
  ownsFile: boolean;
  /** `others` is the rest of the file. What the user still has to do goes into the notes. */
  lines(job: Job, others: string, workspace: Workspace): string[];
}

/** What the jobs have to do, whatever the service. */
export interface Job {
  branches: readonly string[];
  /** Nobody may push to them, so the lists go into a pull request. */
  isProtected: boolean;
  /** Lines of sh that install the package. */
  install: string[];
  /** Lines of YAML that set environment variables for `install`. */
  variables: string[];
  /** The sh that then starts it, from the root. */
  command: string;
}

export const NODE_VERSION = 24;
/** A token that may push, where the job's own may not. */
export const TOKEN_NAME = "MD_AUTHORS_TOKEN";

export function indented(lines: readonly string[], depth: number): string[] {
  return lines.map((line) => " ".repeat(depth) + line);
}
