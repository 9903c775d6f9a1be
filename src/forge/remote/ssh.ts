import { existsSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import type { Repository } from "../../git/repository.ts";
import { readSetting } from "../../git/settings.ts";
import { ifPossible } from "../../util/errors.ts";
import { runProgram } from "../../util/programs.ts";
import { webHost } from "./url.ts";

const TIMEOUT_MS = 2000;
const CONFIG_FLAG = /(?:^|\s)-F\s*(?:"([^"]+)"|'([^']+)'|(\S+))/;

/** Maps each of `names` that is an alias in the user's ssh configuration to its real host. */
export async function sshAliases(repo: Repository, names: string[]): Promise<Map<string, string>> {
  const hosts = new Map<string, string>();
  if (names.length === 0) return hosts;
  const file = await configFile(repo);
  // -G only reads the configuration. Making a name canonical would send a DNS query.
  const flags = ["-G", "-o", "CanonicalizeHostname=no", ...(file ? ["-F", file] : [])];
  const options = { cwd: repo.root, timeout: TIMEOUT_MS };
  for (const name of names) {
    const { stdout } = await runProgram("ssh", [...flags, "--", name], options);
    const host = webHost(/^hostname (\S+)/im.exec(stdout)?.[1] ?? name);
    if (host !== name) hosts.set(name, host);
  }
  return hosts;
}

/** The configuration file of the ssh that git runs, if a plain `ssh` might read another file. */
async function configFile(repo: Repository): Promise<string | undefined> {
  const command = process.env.GIT_SSH_COMMAND || (await readSetting(repo, "core.sshCommand"));
  const named = CONFIG_FLAG.exec(command ?? "")?.findLast(Boolean);
  const home = process.env.HOME || homedir();
  if (named) return named.replace(/^(?:~|\$HOME|\$\{HOME\})(?=\/)/, () => home);
  // The ssh of Git for Windows looks in HOME, but others look in the system user's home folder.
  const file = join(home, ".ssh", "config");
  // `userInfo` throws in a container that runs with a user id for which the system has no user.
  const systemHome = ifPossible(() => userInfo().homedir);
  return home !== systemHome && existsSync(file) ? file : undefined;
}
