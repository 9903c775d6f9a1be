/** Which forge, server and project a clone belongs to. */

import type { Obstacle } from "../../util/errors.ts";
import type { Account, Forge, ForgeProject } from "../forge.ts";
import { FORGES, forgeAt, forgeOf } from "../registry.ts";
import { namedServers, overriddenBase } from "./endpoint.ts";
import type { Remote } from "./remotes.ts";
import { baseOf, withoutPort } from "./site.ts";
import type { Address } from "./url.ts";

/** A remote's address after following `insteadOf` and ssh's aliases as far as possible. */
interface ResolvedRemote extends Address {
  /** Whether the host is a name that only this machine's ssh or network knows. */
  isAlias?: boolean;
}

type ServerLocation = Pick<ForgeProject, "scheme" | "host" | "base" | "from">;

/**
 * Hosts come from the clone's settings and the user's environment, never from a file in the
 * repository. `locked` has an account from each server in the lock, and only decides between hosts.
 */
export function findForge(
  settings: { forge: string; project: string | null | false },
  remotes: readonly Remote[],
  locked: readonly Account[] = [],
): ForgeProject | undefined {
  if (settings.forge === "none") return undefined;
  const named = settings.forge === "auto" ? undefined : forgeOf(settings.forge);
  const resolved = remotes.flatMap((remote) => resolveRemote(remote, named, locked) ?? []);
  const onPublic = resolved.find(({ host }) => (named ? forgeAt(host) === named : forgeAt(host)));
  const forge = named ?? (onPublic && forgeAt(onPublic.host));
  if (!forge) return undefined;

  const others = resolved.filter(({ host }) => !forgeAt(host));
  const remote = onPublic ?? others.find(({ isAlias }) => !isAlias) ?? others[0];
  const lockedHere = locked.filter((account) => account.forge === forge.kind);
  const server: ServerLocation = onPublic
    ? { scheme: "https", host: onPublic.host, from: "remote" }
    : selfHostedServer(forge, remote, lockedHere);
  // The path of an ssh remote never includes the server's base path.
  const depth = remote?.scheme === "ssh" ? 0 : (server.base?.split("/").length ?? 1) - 1;
  const parts = remote?.parts.slice(forge.hasSubgroups ? depth : -2) ?? [];
  const projectOf = (path: readonly string[]): string | undefined =>
    settings.project === false
      ? undefined
      : (settings.project ?? (path.length > 1 ? path.join("/") : undefined));
  // A URL does not show where the base path ends and the groups begin, so each split is kept.
  const isBaseUnknown = !onPublic && !server.base && remote?.scheme !== "ssh";
  const otherSplits = (isBaseUnknown ? parts.slice(2) : []).map((_part, at) => ({
    base: baseOf(parts.slice(0, at + 1)),
    project: projectOf(parts.slice(at + 1)),
  }));
  return { forge: forge.kind, ...server, project: projectOf(parts), otherSplits };
}

/** The host that the clone comes from, whether or not it runs a known forge. */
export function originHost(remotes: readonly Remote[]): string | undefined {
  return remotes.flatMap((remote) => resolveRemote(remote, undefined, []) ?? [])[0]?.host;
}

/** Why the logins cannot be looked up even when online, and what the user can do about it. */
export function obstacleTo(project: ForgeProject): Obstacle | undefined {
  const { label, tokens } = forgeOf(project.forge);
  if (project.from === "nowhere") {
    return {
      why: `no ${label} server is known for "${project.host}"`,
      fix: `Set ${tokens.hostVariables[0]} to the server's URL`,
    };
  }
  if (project.project) return undefined;
  return {
    why: `no project is known on ${label}`,
    fix: 'Add a git remote for it, or set "project: OWNER/NAME" (or --project)',
  };
}

function resolveRemote(
  { written, fetched, sshHost }: Remote,
  named: Forge | undefined,
  locked: readonly Account[],
): ResolvedRemote | undefined {
  // If `insteadOf` replaces a public forge's URL, the replacement is mostly just a mirror.
  if (written && forgeAt(written.host) && (!named || !fetched)) return written;
  const inLock = [written, fetched].find((it) => it && locked.some(isOn(it.host)));
  if (inLock) return inLock;
  if (!fetched) return written?.host.includes(".") ? written : undefined;
  if (fetched.scheme !== "ssh" || forgeAt(fetched.host)) return fetched;

  const spelled = sshHost ? undefined : publicHostIn(fetched.host);
  // For links, the remote's host is better than an IP address or a subdomain for ssh.
  const isSshOnly = sshHost?.endsWith(`.${fetched.host}`) || !/\.[a-z]/.test(sshHost ?? "");
  const isDotted = fetched.host.includes(".");
  const host = spelled ?? (isSshOnly && isDotted ? undefined : sshHost) ?? fetched.host;
  if (host.includes(".")) return { ...fetched, host };
  return written?.host.includes(".") ? written : { ...fetched, isAlias: true };
}

/** The public host that an alias suggests, such as github.com-work, if ssh does not know it. */
function publicHostIn(alias: string): string | undefined {
  const bare = alias.replace(/[-_]\w+$/, "");
  if (forgeAt(bare)) return bare;
  const words = alias.includes(".") ? [] : alias.split(/[-_]/);
  // A user who has configured a self-hosted server may well mean that server by github-work.
  const forges = FORGES.filter((forge) => namedServers(forge).every(({ host }) => forgeAt(host)));
  const nicknames = forges.flatMap(({ nicknames = {} }) => Object.entries(nicknames));
  return nicknames.find(([word]) => words.includes(word))?.[1];
}

/** Finds the server when no remote leads to a public host of this forge. */
function selfHostedServer(
  forge: Forge,
  remote: ResolvedRemote | undefined,
  locked: readonly Account[],
): ServerLocation {
  const servers = namedServers(forge);
  if (remote && remote.scheme !== "ssh") {
    const { scheme, host, parts } = remote;
    const path = baseOf(parts.slice(0, -2));
    const here = servers.filter((server) => server.host === host);
    const configured = [overriddenBase(), ...here.map((it) => baseOf(it.parts))];
    const candidates = [...configured, ...locked.filter(isOn(host)).map((it) => it.base)];
    const base = candidates.find((it) => it && `${path}/`.startsWith(`${it}/`));
    return { scheme, host, from: "remote", base: forge.hasSubgroups ? base : path };
  }

  // An ssh remote does not show the server's web address, so a host variable is preferred.
  const host = remote?.isAlias ? undefined : remote?.host;
  const inLock = host ? locked.find(isOn(host)) : undefined;
  const server =
    servers.find((it) => host && isOn(host)(it)) ??
    servers.find((it) => !host || !(inLock || forgeAt(it.host)));
  if (server) {
    const scheme = server.scheme === "http" ? "http" : "https";
    return { scheme, host: server.host, base: baseOf(server.parts), from: "variable" };
  }
  const base = overriddenBase() ?? inLock?.base;
  if (host) return { scheme: "https", host: inLock?.host ?? host, base, from: "remote" };
  const [usual] = forge.hosts;
  const unreachable = remote ?? (locked.some(isOn(usual)) ? undefined : locked[0]);
  if (unreachable) return { scheme: "https", host: unreachable.host, from: "nowhere" };
  return { scheme: "https", host: usual, from: "default" };
}

function isOn(host: string): (site: { host: string }) => boolean {
  return (site) => withoutPort(site.host) === withoutPort(host);
}
