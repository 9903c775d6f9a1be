import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { UserCache } from "../forge/cache.ts";
import type { Repository } from "../git/repository.ts";
import { accountQueriesFor } from "../people/account-queries.ts";
import type { People } from "../project/people.ts";
import { listsOf, type Project } from "../project/project.ts";
import { codeOf } from "../util/errors.ts";
import { readIfPossible } from "../util/files/read.ts";
import { BIN_FILE, PACKAGE_NAME } from "../util/package.ts";
import { startDetached } from "../util/programs.ts";

const LIFETIME_MS = 5 * 60 * 1000;

/** Whether there is a lock, and the forge has yet to be asked about someone. */
export function wantsRefresh(project: Project, people: People, cache?: UserCache): boolean {
  const { accounts, forge } = people.inputs;
  if (!cache || !accounts || forge?.from === "nowhere" || !project.settings.backgroundRefresh)
    return false;
  const everyone = listsOf(project).flatMap((list) => people.everyone(list));
  // Mostly it is the newest.
  return [everyone.slice(-1), everyone].some(
    (some) => cache.unanswered(accountQueriesFor(some), accounts).length > 0,
  );
}

/** Starts `refresh --background` and does not wait for it. */
export function startBackgroundRefresh(repo: Repository): void {
  if (!isTaken(turnFile(repo))) startDetached(BIN_FILE, ["refresh", "--background"], repo.root);
}

/** Runs `work` unless another background refresh does, and ends the process if it overstays. */
export async function runAlone(repo: Repository, work: () => Promise<unknown>): Promise<void> {
  const file = turnFile(repo);
  mkdirSync(dirname(file), { recursive: true });
  if (isTaken(file) === false) rmSync(file, { force: true });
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

function turnFile({ commonDir }: Repository): string {
  return join(commonDir, PACKAGE_NAME, "refresh.pid");
}

/** `undefined` if there is no such file, `false` if its writer is gone. */
function isTaken(file: string): boolean | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (Date.now() - stats.mtimeMs > LIFETIME_MS) return false;
  const pid = Number(readIfPossible(file)?.toString());
  try {
    // An empty file is one that its writer has only just made.
    return !(pid > 0) || process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
