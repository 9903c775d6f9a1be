/** Which forge, server and project a clone belongs to. */

import type { Account, Forge, ForgeProject } from "../forge.ts";
import { FORGES, forgeAt, forgeOf } from "../registry.ts";
import { namedServers, overriddenBase } from "./endpoint.ts";
import type { Remote } from "./remotes.ts";
import { baseOf, withoutPort } from "./site.ts";
import type { Address } from "./url.ts";

/** A remote as far as it could be followed. */
interface Lead extends Address {
  /** It is a name that only one machine's ssh or network knows. */
  isAlias?: boolean;
}

type Place = Pick<ForgeProject, "scheme" | "host" | "base" | "from">;

/**
 * Hosts come from the clone's settings and the user's environment: no file in the repository can
 * name one. `locked` has an account from each server in the lock, which only settles a doubt.
 */
export function findForge(
  settings: { forge: string; project: string | null | false },
  remotes: readonly Remote[],
  locked: readonly Account[] = [],
): ForgeProject | undefined {
  if (settings.forge === "none") return undefined;
  const named = settings.forge === "auto" ? undefined : forgeOf(settings.forge);
  const leads = remotes.flatMap((remote) => leadOf(remote, named, locked) ?? []);
  const known = leads.find(({ host }) => (named ? forgeAt(host) === named : forgeAt(host)));
  const forge = named ?? (known && forgeAt(known.host));
  if (!forge) return undefined;

  const others = leads.filter(({ host }) => !forgeAt(host));
  const lead = known ?? others.find(({ isAlias }) => !isAlias) ?? others[0];
  const own = locked.filter((account) => account.forge === forge.kind);
  const place: Place = known
    ? { scheme: "https", host: known.host, from: "remote" }
    : selfHosted(forge, lead, own);
  // A path over ssh never has the base in it.
  const depth = lead?.scheme === "ssh" ? 0 : (place.base?.split("/").length ?? 1) - 1;
  const parts = lead?.parts.slice(forge.hasSubgroups ? depth : -2) ?? [];
  const projectOf = (path: readonly string[]): string | undefined =>
    settings.project === false
      ? undefined
      : (settings.project ?? (path.length > 1 ? path.join("/") : undefined));
  // Only the server can tell the path that it is served under from a group.
  const isOpen = !known && !place.base && lead?.scheme !== "ssh";
  const otherwise = (isOpen ? parts.slice(2) : []).map((_part, at) => ({
    base: baseOf(parts.slice(0, at + 1)),
    project: projectOf(parts.slice(at + 1)),
  }));
  return { kind: forge.kind, ...place, project: projectOf(parts), otherwise };
}

/** The server that the clone comes from, whatever runs on it. */
export function originHost(remotes: readonly Remote[]): string | undefined {
  return remotes.flatMap((remote) => leadOf(remote, undefined, []) ?? [])[0]?.host;
}

function leadOf(
  { written, fetched, sshHost }: Remote,
  named: Forge | undefined,
  locked: readonly Account[],
): Lead | undefined {
  // What stands in for a public forge is mostly a mirror.
  if (written && forgeAt(written.host) && (!named || !fetched)) return written;
  const vouched = [written, fetched].find((it) => it && locked.some(isOn(it.host)));
  if (vouched) return vouched;
  if (!fetched) return written?.host.includes(".") ? written : undefined;
  if (fetched.scheme !== "ssh" || forgeAt(fetched.host)) return fetched;

  const spelled = sshHost ? undefined : publicHostIn(fetched.host);
  // A server's own name is better for links than its address, or the name of its door for ssh.
  const isDoor = sshHost?.endsWith(`.${fetched.host}`) || !/\.[a-z]/.test(sshHost ?? "");
  const isDotted = fetched.host.includes(".");
  const host = spelled ?? (isDoor && isDotted ? undefined : sshHost) ?? fetched.host;
  if (host.includes(".")) return { ...fetched, host };
  return written?.host.includes(".") ? written : { ...fetched, isAlias: true };
}

/** For an alias that ssh does not know here, such as github.com-work or github-work. */
function publicHostIn(alias: string): string | undefined {
  const bare = alias.replace(/[-_]\w+$/, "");
  if (forgeAt(bare)) return bare;
  const words = alias.includes(".") ? [] : alias.split(/[-_]/);
  // Whoever names a server of their own may well call that one github-work.
  const forges = FORGES.filter((forge) => namedServers(forge).every(({ host }) => forgeAt(host)));
  const nicknames = forges.flatMap(({ nicknames = {} }) => Object.entries(nicknames));
  return nicknames.find(([word]) => words.includes(word))?.[1];
}

/** No remote leads to a public server of this forge. */
function selfHosted(forge: Forge, lead: Lead | undefined, locked: readonly Account[]): Place {
  const servers = namedServers(forge);
  if (lead && lead.scheme !== "ssh") {
    const { scheme, host, parts } = lead;
    const path = baseOf(parts.slice(0, -2));
    const here = servers.filter((server) => server.host === host);
    const told = [overriddenBase(), ...here.map((it) => baseOf(it.parts))];
    const candidates = [...told, ...locked.filter(isOn(host)).map((it) => it.base)];
    const base = candidates.find((it) => it && `${path}/`.startsWith(`${it}/`));
    return { scheme, host, from: "remote", base: forge.hasSubgroups ? base : path };
  }

  // A remote over ssh does not say where the web pages are, so a variable that does comes first.
  const host = lead?.isAlias ? undefined : lead?.host;
  const vouched = host ? locked.find(isOn(host)) : undefined;
  const server =
    servers.find((it) => host && isOn(host)(it)) ??
    servers.find((it) => !host || !(vouched || forgeAt(it.host)));
  if (server) {
    const scheme = server.scheme === "http" ? "http" : "https";
    return { scheme, host: server.host, base: baseOf(server.parts), from: "variable" };
  }
  const base = overriddenBase() ?? vouched?.base;
  if (host) return { scheme: "https", host: vouched?.host ?? host, base, from: "remote" };
  const [usual] = forge.hosts;
  const elsewhere = lead ?? (locked.some(isOn(usual)) ? undefined : locked[0]);
  if (elsewhere) return { scheme: "https", host: elsewhere.host, from: "nowhere" };
  return { scheme: "https", host: usual, from: "default" };
}

function isOn(host: string): (site: { host: string }) => boolean {
  return (site) => withoutPort(site.host) === withoutPort(host);
}
