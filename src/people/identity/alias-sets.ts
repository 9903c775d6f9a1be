/** Union-find over the indexes of aliases. Each set keeps the facts that can forbid a join. */

import { accountsDiffer } from "../../forge/accounts.ts";
import type { Account } from "../../forge/forge.ts";
import { fullNamesClash, type Name } from "../names/name.ts";
import type { Alias } from "./aliases.ts";
import type { Join, JoinRule } from "./joins.ts";

/** The aliases of one person, in their original order, and the joins between them. */
export interface Cluster {
  aliases: Alias[];
  joins: Join[];
}

interface Facts {
  accounts: Account[];
  fullNames: Name[];
  /** The key of the name that the mailmap gives. */
  properName: string | undefined;
  /** The mailmap lists this person as separate from other people. */
  isListed: boolean;
  isKeptApart: boolean;
  hasEntry: boolean;
  hasCommits: boolean;
}

/** Returns what the mailmap and `keepApart` say about an alias. */
export type SeparationRules = (alias: Alias) => Pick<Facts, "isListed" | "isKeptApart">;

/** The most names, accounts or people that an alias is compared with, to keep the work linear. */
export const MAX_COMPARED = 16;

export class AliasSets {
  readonly #parents: Int32Array;
  readonly #facts = new Map<number, Facts>();
  readonly #joins: [number, Join][] = [];

  constructor(
    readonly aliases: readonly Alias[],
    private readonly separationOf: SeparationRules,
  ) {
    this.#parents = new Int32Array(aliases.length).fill(-1);
  }

  aliasAt(at: number): Alias {
    return this.aliases[at] as Alias;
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
    absorb(this.factsOf(root), this.factsOf(child));
    this.#parents[child] = root;
    const alias = this.aliasAt(Math.max(a, b));
    this.#joins.push([a, { rule, alias, other: this.aliasAt(Math.min(a, b)) }]);
  }

  /** Whether the accounts, the mailmap and the configuration allow the two sets to be joined. */
  canBeOne(a: number, b: number): boolean {
    const x = this.factsOf(a);
    const y = this.factsOf(b);
    if (x === y) return true;
    if (x.isKeptApart || y.isKeptApart || (x.isListed && y.isListed)) return false;
    if (x.properName && y.properName && x.properName !== y.properName) return false;
    return !x.accounts.some((own) => y.accounts.some((other) => accountsDiffer(own, other)));
  }

  /** Whether the two sets may be joined on weaker evidence than an equal full name. */
  mayGuess(a: number, b: number): boolean {
    if (this.find(a) === this.find(b)) return true;
    // Someone who wrote two metadata entries meant two people.
    const areEntries = this.factsOf(a).hasEntry && this.factsOf(b).hasEntry;
    return !areEntries && this.canBeOne(a, b) && !this.namesClash(a, b);
  }

  /** Whether the aliases include different people. If so, a word that they share is no clue. */
  hasDifferentPeople(indexes: readonly number[]): boolean {
    const roots = new Set<number>();
    for (const at of indexes) {
      const root = this.find(at);
      const { fullNames, accounts, isKeptApart } = this.factsOf(root);
      if (roots.has(root) || isKeptApart || fullNames.length + accounts.length === 0) continue;
      for (const other of roots) if (!this.mayGuess(root, other)) return true;
      if (roots.add(root).size > MAX_COMPARED) return true;
    }
    return false;
  }

  namesClash(a: number, b: number): boolean {
    return fullNamesClash(this.factsOf(a).fullNames, this.factsOf(b).fullNames);
  }

  factsOf(at: number): Facts {
    const root = this.find(at);
    const known = this.#facts.get(root);
    if (known) return known;
    const alias = this.aliasAt(root);
    const { account, name, mapping, entry } = alias;
    const { isListed, isKeptApart } = this.separationOf(alias);
    const facts: Facts = {
      accounts: account ? [account] : [],
      fullNames: name.isFull ? [name] : [],
      properName: mapping.name && name.key,
      isListed,
      isKeptApart,
      hasEntry: entry !== undefined,
      hasCommits: entry === undefined,
    };
    this.#facts.set(root, facts);
    return facts;
  }

  clusters(): Cluster[] {
    const found: Cluster[] = [];
    const places = new Int32Array(this.aliases.length);
    const clusterOf = (at: number): Cluster => found[places[this.find(at)] as number] as Cluster;
    this.aliases.forEach((alias, at) => {
      if ((this.#parents[at] as number) >= 0) clusterOf(at).aliases.push(alias);
      else places[at] = found.push({ aliases: [alias], joins: [] }) - 1;
    });
    for (const [at, join] of this.#joins) clusterOf(at).joins.push(join);
    return found;
  }
}

function absorb(into: Facts, from: Facts): void {
  for (const account of from.accounts)
    if (into.accounts.length < MAX_COMPARED) into.accounts.push(account);
  for (const name of from.fullNames) {
    const isNew = !into.fullNames.some(({ key }) => key === name.key);
    if (isNew && into.fullNames.length < MAX_COMPARED) into.fullNames.push(name);
  }
  into.properName ||= from.properName;
  into.isListed ||= from.isListed;
  into.isKeptApart ||= from.isKeptApart;
  into.hasEntry ||= from.hasEntry;
  into.hasCommits ||= from.hasCommits;
}
