import { existsSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import type { Repository } from "../../git/repository.ts";
import { readSetting } from "../../git/settings.ts";
import { runProgram } from "../../util/programs.ts";
import { webHost } from "./url.ts";

const TIMEOUT_MS = 2000;
const CONFIG_FLAG = /(?:^|\s)-F\s*(?:"([^"]+)"|'([^']+)'|(\S+))/;

/** Those names that are aliases in the user's ssh configuration, each with its host. */
export async function sshAliases(repo: Repository, names: string[]): Promise<Map<string, string>> {
  const hosts = new Map<string, string>();
  if (names.length === 0) return hosts;
  const file = await configFile(repo);
  // -G only reads the configuration. To make a name canonical, ssh would ask the DNS.
  const flags = ["-G", "-o", "CanonicalizeHostname=no", ...(file ? ["-F", file] : [])];
  const options = { cwd: repo.root, timeout: TIMEOUT_MS };
  for (const name of names) {
    const { stdout } = await runProgram("ssh", [...flags, "--", name], options);
    const host = webHost(/^hostname (\S+)/im.exec(stdout)?.[1] ?? name);
    if (host !== name) hosts.set(name, host);
  }
  return hosts;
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
