import { join, resolve } from "node:path";
import { type PackagePeople, packagePeople } from "../config/metadata.ts";
import { foldersUp } from "../util/files/paths.ts";
import { LIMITS, readUserFile } from "../util/files/read.ts";

interface MessageOptions {
  ruleId?: string;
  source?: string;
  cause?: Error;
}

/** The part of a vfile that the plugins use, declared here to avoid a dependency on remark. */
export interface RemarkFile {
  cwd: string;
  dirname?: string | undefined;
  info(reason: string, options?: MessageOptions): unknown;
  message(reason: string, options?: MessageOptions): unknown;
  fail(reason: string, options?: MessageOptions): never;
}

/** Reads the people in the package.json nearest to `file`, which need not be in a repository. */
export function readNearestPackage(cwd: string, file: RemarkFile): PackagePeople {
  for (const folder of foldersUp(resolve(cwd, file.dirname ?? "."))) {
    const path = join(folder, "package.json");
    const bytes = readUserFile(path, LIMITS.config);
    if (bytes) return packagePeople(bytes, path);
  }
  return { author: [], contributors: [] };
}
