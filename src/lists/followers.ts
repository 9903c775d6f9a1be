/** Lists that only show what another holds, as a table shows .all-contributorsrc. */

import { UserError } from "../errors.ts";
import { LIMITS } from "../files/limits.ts";
import { confine } from "../files/paths.ts";
import type { Tree } from "../files/tree.ts";
import type { Repository } from "../git/repository.ts";
import type { ListConfig } from "../settings/list.ts";
import { targetOf } from "../targets/registry.ts";
import type { KnownPeople, List } from "../targets/target.ts";
import { decode } from "../text/encoding.ts";

type Finder = (leader: ListConfig) => Promise<ListConfig[]>;

/** A leader that cannot be read has no followers. Its fault is reported when its list is read. */
export function followerFinder({ root }: Repository, tree: Tree): Finder {
  return async (config) => {
    const { followersOf } = targetOf(config);
    const bytes = followersOf && (await tree.read(config.path, LIMITS.document));
    if (!followersOf || !bytes) return [];
    const file = decode(bytes, config.path);
    let paths: string[] = [];
    try {
      paths = followersOf({ ...file, path: config.path });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
    return paths.map((path) => ({
      ...config,
      path: confine(root, path),
      follows: { config, file },
    }));
  };
}

/** The configured files that any of `named` follows, with their followers. The two go together. */
export async function leadersOf(
  named: readonly { path: string }[],
  configured: readonly ListConfig[],
  find: Finder,
): Promise<Map<string, string[]>> {
  const leaders = new Map<string, string[]>();
  for (const list of named.length > 0 ? configured : []) {
    const paths = (await find(list)).map(({ path }) => path);
    if (named.some(({ path }) => paths.includes(path))) leaders.set(list.path, paths);
  }
  return leaders;
}

/** The list that this one follows, as the project has it. */
export function leaderOf({ follows }: ListConfig, people: KnownPeople): List | undefined {
  if (!follows) return undefined;
  const { config, file } = follows;
  return targetOf(config).read({ ...file, path: config.path }, config, people)[0];
}

/** A file's lists, with those that follow another brought in line with what `leaderFor` gives. */
export function following(
  lists: readonly List[],
  leaderFor: (config: ListConfig) => List | undefined,
): List[] {
  const own = lists.filter(({ config }) => config.follows);
  const config = own[0]?.config;
  const followed = config ? targetOf(config).follow?.(own, leaderFor(config)) : undefined;
  return lists.map((list) => followed?.[own.indexOf(list)] ?? list);
}
