/** Advice for a maintainer who thinks that two people were wrongly joined into one. */

import { addTo } from "../../util/collections.ts";
import { MAILMAP_FILE } from "../../util/files/paths.ts";
import { cleanText } from "../../util/text/clean.ts";
import { formatIdentity } from "../../util/text/identity.ts";
import { areRelated, readName } from "../names/name.ts";
import type { MergedPerson } from "../person.ts";
import type { Alias } from "./aliases.ts";
import type { Join, JoinRule } from "./joins.ts";

/** The joins that lead to each alias from the alias whose name is shown, nearest alias first. */
export type JoinPaths = ReadonlyMap<Alias, JoinPath | undefined>;

interface JoinPath {
  /** The last join on the path. */
  join: Join;
  /** The alias that the last guessed join on the path brought in, if any join was a guess. */
  guess: Alias | undefined;
}

// Every other rule rests on likeness alone, so an address in `keepApart` undoes its joins.
const CERTAIN_RULES: readonly JoinRule[] = ["address", "account", "metadata", "machine"];

export function joinPathsOf({ name, aliases, joins }: MergedPerson): JoinPaths {
  const touching = new Map<Alias, Join[]>();
  for (const join of joins) for (const end of [join.alias, join.other]) addTo(touching, end, join);
  const shown =
    aliases.find(({ raw }) => cleanText(raw.name) === name) ??
    aliases.find((alias) => cleanText(alias.name.text) === name) ??
    aliases[0];
  const paths = new Map<Alias, JoinPath | undefined>(shown && [[shown, undefined]]);
  for (const [from, path] of paths) {
    for (const join of touching.get(from) ?? []) {
      const beyond = join.alias === from ? join.other : join.alias;
      const guess = CERTAIN_RULES.includes(join.rule) ? path?.guess : beyond;
      if (!paths.has(beyond)) paths.set(beyond, { join, guess });
    }
  }
  return paths;
}

/** How to make this alias a separate person. The text completes "If they are two people,". */
export function howToSplit(alias: Alias, paths: JoinPaths): string {
  const { join, guess } = paths.get(alias) ?? {};
  const line = (alias.mapping.email ?? alias.mapping.name)?.line;
  if (line && !guess) return `correct line ${line} of ${MAILMAP_FILE}`;
  if (join?.rule === "metadata" && !guess) return 'correct their entry in "contributors"';
  const { mapped, addressKey } = guess ?? alias;
  const pattern = cleanText(guess && addressKey ? mapped.email : formatIdentity(mapped));
  const isBare = /^\w[\w.+@-]*$/.test(pattern);
  return `put this in the configuration: keepApart: [${isBare ? pattern : JSON.stringify(pattern)}]`;
}

/** The aliases with an unrelated full name that only a shared address joins to the person. */
export function aliasesOnSharedAddress(person: MergedPerson): Alias[] {
  if (person.joins.length === 0 || person.nameFrom !== "commit") return [];
  const shown = readName(person.name);
  const hasOtherName = ({ name, mapping, entry }: Alias): boolean =>
    name.isFull && !entry && !mapping.email && !areRelated(name, shown);
  const found = shown.isFull ? person.aliases.filter(hasOtherName) : [];
  const paths = found.length > 0 ? joinPathsOf(person) : undefined;
  return found.filter((alias) => paths?.get(alias)?.join.rule !== "metadata");
}

/** The warning about an alias that `aliasesOnSharedAddress` has returned. */
export function sharedAddressWarning(alias: Alias, person: MergedPerson): string {
  const undo = howToSplit(alias, joinPathsOf(person));
  return `${cleanText(alias.name.text)} is listed as ${person.name}. If they are two people, ${undo}`;
}
