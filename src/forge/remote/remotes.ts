import { join } from "node:path";
import type { Repository } from "../../git/repository.ts";
import { fetchUrls } from "../../git/settings.ts";
import { unique } from "../../util/collections.ts";
import { readIfPossible } from "../../util/files/read.ts";
import { writeIfPossible } from "../../util/files/write.ts";
import { verifiedJson, withChecksum } from "../../util/text/hash.ts";
import { forgeAt } from "../registry.ts";
import { sshAliases } from "./ssh.ts";
import { type Address, parseRemote } from "./url.ts";

/** The addresses of one remote. A remote that is a local path has none. */
export interface Remote {
  /** The address as it is written in the clone's settings. */
  written?: Address | undefined;
  /** The address after applying `url.*.insteadOf`. */
  fetched?: Address | undefined;
  /** The real host, if the host of `fetched` is an alias in ssh's configuration. */
  sshHost?: string | undefined;
}

export interface Remotes {
  /** The remote that is most likely the project's own comes first. */
  ranked: Remote[];
  /** The state file that caches the remotes for the hooks, if git and ssh had to be asked. */
  stateFile?: { path: string; bytes: Buffer };
}

const PREFERRED_NAMES = ["upstream", "github", "origin"];

/**
 * A command asks git and ssh each time, since the user's settings may have changed. A hook reuses
 * the last result for the same URLs, because reading ssh's configuration can run programs.
 */
export async function readRemotes(
  repo: Repository,
  gitSettings: ReadonlyMap<string, string>,
  { forge, isCommand }: { forge: string; isCommand: boolean },
): Promise<Remotes> {
  const urls = rankedUrls(gitSettings);
  const ranked = urls.map(([, url]) => plainRemote(url));
  const isPlain = forgeAt(ranked[0]?.written?.host ?? "") && ["auto", "none"].includes(forge);
  if (urls.length === 0 || isPlain) return { ranked };

  const path = join(repo.stateDir, "remotes");
  const source = urls.join("\n");
  const stored = readIfPossible(path);
  const known = isCommand ? undefined : verifiedJson(stored?.toString() ?? "", source);
  const json = known ?? JSON.stringify(await resolveUrls(repo, urls));
  const bytes = Buffer.from(withChecksum(json, source));
  if (!stored?.equals(bytes)) writeIfPossible(path, bytes);
  return { ranked: JSON.parse(json), stateFile: { path, bytes } };
}

/** A remote to which neither `insteadOf` nor an ssh alias applies. */
export function plainRemote(url: string): Remote {
  const written = parseRemote(url);
  return { written, fetched: written };
}

async function resolveUrls(repo: Repository, urls: readonly [string, string][]): Promise<Remote[]> {
  const expanded = await fetchUrls(repo);
  const remotes = urls.map(([name, url]) => ({
    written: parseRemote(url),
    fetched: parseRemote(expanded.get(name) ?? url),
  }));
  const sshName = ({ fetched }: Remote): string => (fetched?.scheme === "ssh" ? fetched.host : "");
  const unknown = unique(remotes.map(sshName)).filter((name) => name && !forgeAt(name));
  const hosts = await sshAliases(repo, unknown);
  return remotes.map((remote) => ({ ...remote, sshHost: hosts.get(sshName(remote)) }));
}

function rankedUrls(gitSettings: ReadonlyMap<string, string>): [name: string, url: string][] {
  const keys = [...gitSettings.keys()];
  const names = keys.flatMap((key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
  const ranked = unique([...PREFERRED_NAMES.filter((name) => names.includes(name)), ...names]);
  return ranked.map((name) => [name, gitSettings.get(`remote.${name}.url`) ?? ""]);
}
