import { addTo } from "../collections.ts";
import { accountsDiffer } from "../forge/accounts.ts";
import type { Account } from "../forge/forge.ts";
import { addressHash, HASH_PREFIX } from "../text/hash.ts";
import { type Alias, addressesOf } from "./aliases.ts";
import { patternMatcher } from "./patterns.ts";
import { addressKey } from "./placeholders.ts";

export type JoinRule = "address" | "account" | "metadata" | "name";

export interface Join {
  rule: JoinRule;
  alias: Alias;
  other: Alias;
}

/** The aliases of one person, in their given order, and what joined them. */
export interface Cluster {
  aliases: Alias[];
  joins: Join[];
}

// Namesakes with accounts of their own are tried this far, which keeps the work linear.
const MAX_NAMESAKES = 16;

/** Groups aliases into people. Bots join bots only: an agent may share a person's name. */
export function mergeAliases(aliases: readonly Alias[], keepApart: readonly string[]): Cluster[] {
  const sets = new AliasSets(aliases);
  const owners = new Map<string, number>();
  const claim = (key: string, at: number, rule: JoinRule): void => {
    const owner = owners.get(key);
    if (owner === undefined) owners.set(key, at);
    else sets.join(at, owner, rule);
  };
  aliases.forEach(({ addressKey: address, account, mapped, bot }, at) => {
    const kind = bot ? "bot " : "";
    claim(address ? kind + address : `${kind}${mapped.name}\0${mapped.email}`, at, "address");
    if (account?.id) claim(`${kind}\0${account.host}#${account.id}`, at, "account");
  });
  joinByLogin(aliases, sets);
  joinMetadata(aliases, sets);
  joinByName(aliases, sets, keepApart);
  return sets.clusters();
}

/** A login that was given up can pass to another account, so ids have the last word. */
function joinByLogin(aliases: readonly Alias[], sets: AliasSets): void {
  const owners = new Map<string, number>();
  aliases.forEach(({ account, bot }, at) => {
    if (!account) return;
    const key = `${Boolean(bot)} ${account.host}/${account.login.toLowerCase()}`;
    const owner = owners.get(key) ?? at;
    const other = aliases[owner]?.account ?? account;
    if (!accountsDiffer(account, other)) sets.join(at, owner, "account");
    if (owner === at || (account.id && !other.id)) owners.set(key, at);
  });
}

function joinMetadata(aliases: readonly Alias[], sets: AliasSets): void {
  const entries = new Map<string, number>();
  aliases.forEach(({ entry }, at) => {
    if (!entry) return;
    for (const address of addressesOf(entry).map(addressKey).filter(Boolean)) {
      sets.join(at, entries.get(address) ?? at, "metadata");
      entries.set(address, at);
    }
  });
  if (entries.size === 0) return;
  const hashed = [...entries.keys()].some((address) => address.startsWith(HASH_PREFIX));
  const joinBy = (address: string, at: number): void => {
    const entry =
      entries.get(address) ??
      (hashed ? entries.get(HASH_PREFIX + addressHash(address)) : undefined);
    if (entry !== undefined) sets.join(at, entry, "metadata");
  };
  aliases.forEach((alias, at) => {
    joinBy(alias.addressKey, at);
    if (alias.forgeAddress !== alias.addressKey) joinBy(alias.forgeAddress, at);
  });
}

function joinByName(
  aliases: readonly Alias[],
  sets: AliasSets,
  keepApart: readonly string[],
): void {
  const matches = patternMatcher(keepApart);
  const apart = new Set<number>();
  if (keepApart.length > 0) {
    aliases.forEach(({ raw, mapped }, at) => {
      if (matches(raw.email) ?? matches(mapped.email)) apart.add(sets.find(at));
    });
  }
  const namesakes = new Map<string, number[]>();
  aliases.forEach(({ nameKey, bot }, at) => {
    if (!nameKey || apart.has(sets.find(at))) return;
    const key = bot ? `bot ${nameKey}` : nameKey;
    const earlier = namesakes.get(key);
    const other = earlier?.find((candidate) => sets.canBeOne(at, candidate));
    if (other !== undefined) sets.join(at, other, "name");
    else if ((earlier?.length ?? 0) < MAX_NAMESAKES) addTo(namesakes, key, at);
  });
}

/** Union-find over aliases by their place, keeping each set's accounts. */
class AliasSets {
  readonly #aliases: readonly Alias[];
  readonly #parents: Int32Array;
  readonly #accounts: (Account[] | undefined)[];
  readonly #joins: [number, Join][] = [];

  constructor(aliases: readonly Alias[]) {
    this.#aliases = aliases;
    this.#parents = new Int32Array(aliases.length).fill(-1);
    this.#accounts = aliases.map(({ account }) => account && [account]);
  }

  find(at: number): number {
    let root = at;
    while ((this.#parents[root] as number) >= 0) root = this.#parents[root] as number;
    if (root !== at) this.#parents[at] = root;
    return root;
  }

  join(a: number, b: number, rule: JoinRule): void {
    const x = this.find(a);
    const y = this.find(b);
    if (x === y) return;
    const root = Math.min(x, y);
    const child = Math.max(x, y);
    this.#parents[child] = root;
    const accounts = (this.#accounts[root] ?? []).concat(this.#accounts[child] ?? []);
    this.#accounts[root] = accounts.slice(0, MAX_NAMESAKES);
    const join = { rule, alias: this.#aliases[a] as Alias, other: this.#aliases[b] as Alias };
    this.#joins.push([a, join]);
  }

  canBeOne(a: number, b: number): boolean {
    const [x, y] = [this.find(a), this.find(b)];
    const theirs = this.#accounts[y] ?? [];
    const clash = (account: Account): boolean => theirs.some((t) => accountsDiffer(account, t));
    return x === y || !this.#accounts[x]?.some(clash);
  }

  clusters(): Cluster[] {
    const clusters = new Map<number, Cluster>();
    this.#aliases.forEach((alias, at) => {
      const cluster = clusters.get(this.find(at));
      if (cluster) cluster.aliases.push(alias);
      else clusters.set(at, { aliases: [alias], joins: [] });
    });
    for (const [at, join] of this.#joins) clusters.get(this.find(at))?.joins.push(join);
    return [...clusters.values()];
  }
}
