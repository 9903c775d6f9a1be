import { type Comparison, compare } from "../../plan/compare.ts";
import { diffOf } from "../../plan/diff.ts";
import { type FileResult, resultOf } from "../../plan/result.ts";
import type { Options } from "../../project/project.ts";

export interface CheckOptions extends Options {
  /** Forgive differences that are caused by the commits of this many days before HEAD. */
  grace?: number | undefined;
}

export interface CheckedFile extends FileResult {
  /** What `update` would change, as a unified diff; empty if the file is current. */
  diff: string;
  /** Whether the file would change, but only in ways that `grace` forgives. */
  forgiven: boolean;
  /** Why `grace` does not forgive the file. */
  objection?: string;
}

export interface CheckResult {
  /** Whether every list is current or forgiven. */
  ok: boolean;
  files: CheckedFile[];
  /** How many commits the lists were compared with. */
  commits: number;
  warnings: string[];
}

/** Compares the lists with what `update` would write, without network or user cache. */
export async function check({ grace, ...options }: CheckOptions = {}): Promise<CheckResult> {
  return judge(await compare(options, grace));
}

export function judge({ people, plans, objections, warnings }: Comparison): CheckResult {
  const files = plans.map((plan): CheckedFile => {
    const objection = objections?.get(plan);
    const forgiven = plan.changed && objections !== undefined && !objection;
    return { ...resultOf(plan), diff: diffOf(plan), forgiven, ...(objection && { objection }) };
  });
  const commits = people.inputs.history.reduce((sum, each) => sum + each.commits, 0);
  return { ok: files.every((file) => !file.changed || file.forgiven), files, commits, warnings };
}
