import type { Forge } from "./forge.ts";
import { gitea } from "./providers/gitea.ts";
import { github } from "./providers/github.ts";
import { gitlab } from "./providers/gitlab.ts";

const REGISTRY = [github, gitlab, gitea];

export type ForgeKind = (typeof REGISTRY)[number]["kind"];

/** Every forge. If two forges recognise the same address, the earlier forge wins. */
export const FORGES: readonly Forge<ForgeKind>[] = REGISTRY;

export const FORGE_KINDS: readonly ForgeKind[] = FORGES.map(({ kind }) => kind);

/**
 * The forge of a login whose forge is not stated. Its `kind` is also the key of such a login in
 * metadata, and of the column of logins in a table.
 */
export const DEFAULT_FORGE: Forge<ForgeKind> = github;

export const DEFAULT_HOST: string = DEFAULT_FORGE.hosts[0];

export function forgeOf(kind: string): Forge {
  const forge = FORGES.find((candidate) => candidate.kind === kind);
  if (!forge) throw new Error(`there is no forge "${kind}"`);
  return forge;
}

/** The forge that has `host` among its public hosts. */
export function forgeAt(host: string): Forge | undefined {
  const pattern = host.replace(/^[\w-]+/, "*");
  return FORGES.find(({ hosts }) => hosts.includes(host) || hosts.includes(pattern));
}
