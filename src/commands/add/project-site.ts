import type { Account, ForgeSite } from "../../forge/forge.ts";
import { DEFAULT_FORGE, DEFAULT_HOST, FORGE_KINDS } from "../../forge/registry.ts";
import { findForge } from "../../forge/remote/locate.ts";
import { withoutPort } from "../../forge/remote/site.ts";
import type { Person } from "../../people/select.ts";
import type { PeopleInputs } from "../../project/people.ts";
import { addTo } from "../../util/collections.ts";

/**
 * Where the project's people have their accounts; `undefined` if that is a server of which too
 * little is known. The lock comes first, since a clone's remote may be a mirror.
 */
export function projectSite(
  forgeSetting: string,
  { accounts, forge: asked, origin, remotes }: PeopleInputs,
  everyone: readonly Person[],
): ForgeSite | undefined {
  // With "forge: none" nobody is asked, but the remotes still tell where the project is.
  const forge = asked ?? findForge({ forge: "auto", project: false }, remotes.ranked);
  const isNamed = FORGE_KINDS.some((kind) => kind === forgeSetting);
  const byHost = new Map<string, Account[]>();
  for (const account of accounts?.values() ?? [])
    if (account && (!isNamed || account.forge === forgeSetting))
      addTo(byHost, account.host, account);
  const [commonest] = [...byHost.values()].sort((a, b) => b.length - a.length);
  const [locked] = byHost.get(forge?.host ?? "") ?? commonest ?? [];
  if (locked) return siteOf(locked);
  if (forge) return forge.from === "nowhere" ? undefined : siteOf({ ...forge, forge: forge.kind });
  if (!origin?.includes(".")) return { forge: DEFAULT_FORGE.kind, host: DEFAULT_HOST };
  // A noreply address on the remote's server shows which forge runs there.
  const local = everyone.find((it) => it.account?.host === withoutPort(origin))?.account;
  return local && siteOf({ ...local, host: origin });
}

function siteOf({ forge, host, base }: ForgeSite): ForgeSite {
  return { forge, host, base };
}
