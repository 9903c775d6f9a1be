import type { ForgeSite } from "../../forge/forge.ts";
import { DEFAULT_FORGE, DEFAULT_HOST, FORGE_KINDS } from "../../forge/registry.ts";
import { findForge } from "../../forge/remote/locate.ts";
import { withoutPort } from "../../forge/remote/site.ts";
import type { Person } from "../../people/select.ts";
import type { PeopleInputs } from "../../project/people.ts";
import { mostCommon } from "../../util/collections.ts";

/**
 * The site on which the project's people have their accounts; `undefined` if the remote is a server
 * whose kind of forge is unknown. The lock is preferred, since a clone's remote may be a mirror.
 */
export function projectSite(
  forgeSetting: string,
  { accounts, forge: configured, origin, remotes }: PeopleInputs,
  everyone: readonly Person[],
): ForgeSite | undefined {
  // With "forge: none" no forge is queried, but the remotes still tell where the project is.
  const forge = configured ?? findForge({ forge: "auto", project: false }, remotes.ranked);
  const isNamed = FORGE_KINDS.some((kind) => kind === forgeSetting);
  const inLock = [...(accounts?.values() ?? [])].flatMap((account) => account ?? []);
  const locked = inLock.filter((account) => !isNamed || account.forge === forgeSetting);
  if (locked.length > 0) {
    const hosts = locked.map(({ host }) => host);
    const host = forge && hosts.includes(forge.host) ? forge.host : mostCommon(hosts);
    return locked.find((account) => account.host === host);
  }
  if (forge) return forge.from === "nowhere" ? undefined : forge;
  if (!origin?.includes(".")) return { forge: DEFAULT_FORGE.kind, host: DEFAULT_HOST };
  // A noreply address on the remote's server shows which forge runs there.
  const local = everyone.find((it) => it.account?.host === withoutPort(origin))?.account;
  return local && { ...local, host: origin };
}
