import { existsSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { readSetting } from "../git/settings.ts";
import { runProgram } from "../programs.ts";

const TIMEOUT_MS = 2000;
const CONFIG_FLAG = /(?:^|\s)-F\s*(?:"([^"]+)"|'([^']+)'|(\S+))/;

/** The host that a name stands for in the user's ssh configuration. `ssh -G` only reads that. */
export async function sshHostName(repo: Repository, name: string): Promise<string | undefined> {
  const file = await configFile(repo);
  // To make a name canonical, ssh would ask the DNS.
  const args = ["-G", "-o", "CanonicalizeHostname=no", ...(file ? ["-F", file] : []), "--", name];
  const { stdout } = await runProgram("ssh", args, { cwd: repo.root, timeout: TIMEOUT_MS });
  return /^hostname (\S+)/im.exec(stdout)?.[1];
}

/** The file that git's ssh reads, where ours would read another. */
async function configFile(repo: Repository): Promise<string | undefined> {
  const command = process.env.GIT_SSH_COMMAND || (await readSetting(repo, "core.sshCommand"));
  const named = CONFIG_FLAG.exec(command ?? "")?.findLast(Boolean);
  const home = process.env.HOME || homedir();
  if (named) return named.replace(/^(?:~|\$HOME|\$\{HOME\})(?=\/)/, () => home);
  // The ssh of Git for Windows goes by HOME, and others by the account.
  const file = join(home, ".ssh", "config");
  return home !== homeOfAccount() && existsSync(file) ? file : undefined;
}

function homeOfAccount(): string | undefined {
  try {
    return userInfo().homedir;
  } catch {
    // A container may run under a number that has no account.
    return undefined;
  }
}
