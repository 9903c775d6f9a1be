import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { accountQueriesFor } from "../people/account-queries.ts";
import type { People } from "../project/people.ts";
import { listsOf, type Project } from "../project/project.ts";
import { codeOf } from "../util/errors.ts";
import { readIfPossible } from "../util/files/read.ts";
import { BIN_FILE, PACKAGE_NAME } from "../util/package.ts";
import { startDetached } from "../util/programs.ts";

const LIFETIME_MS = 5 * 60 * 1000;

/** Whether the project has a lock, and the forge still has to be asked about someone. */
export function wantsRefresh(project: Project, people: People): boolean {
  const { accounts, forge } = people.inputs;
  const cache = people.inputs.userCache();
  if (!cache || !accounts || forge?.from === "nowhere" || !project.settings.backgroundRefresh)
    return false;
  const everyone = listsOf(project).flatMap((list) => people.everyone(list));
  // An unknown account mostly belongs to the newest person, so that person is tried first.
  return [everyone.slice(-1), everyone].some(
    (group) => cache.unanswered(accountQueriesFor(group), accounts).length > 0,
  );
}

/** Starts `refresh --background` and does not wait for it. */
export function startBackgroundRefresh(repo: Repository): void {
  if (!isRunning(pidFile(repo))) startDetached(BIN_FILE, ["refresh", "--background"], repo.root);
}

/** Runs `work` unless another background refresh is running. Exits after `LIFETIME_MS`. */
export async function runExclusively(
  repo: Repository,
  work: () => Promise<unknown>,
): Promise<void> {
  const file = pidFile(repo);
  mkdirSync(dirname(file), { recursive: true });
  if (isRunning(file) === false) rmSync(file, { force: true });
  try {
    writeFileSync(file, String(process.pid), { flag: "wx" });
  } catch (error) {
    if (codeOf(error) === "EEXIST") return;
    throw error;
  }
  process.once("exit", () => rmSync(file, { force: true }));
  setTimeout(() => process.exit(0), LIFETIME_MS).unref();
  await work();
}

function pidFile({ commonDir }: Repository): string {
  return join(commonDir, PACKAGE_NAME, "refresh.pid");
}

/** Whether the process in the pid file still runs; `undefined` if there is no such file. */
function isRunning(file: string): boolean | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (Date.now() - stats.mtimeMs > LIFETIME_MS) return false;
  const pid = Number(readIfPossible(file)?.toString());
  try {
    // The file is empty if its process has created it but not yet written the pid.
    return !(pid > 0) || process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
