/** A package.json that we add to is metadata too. What we could have written there says nothing. */

import type { Metadata } from "../../config/schema/list.ts";
import { cleanText, encodeBrackets } from "../../util/text/clean.ts";
import { websiteOf } from "../fields.ts";
import { addressKey } from "../names/placeholders.ts";
import type { MergedPerson } from "../person.ts";

/** Those of `entries` that only repeat what is known of one of `people` without them. */
export function redundantPackageEntries(
  entries: readonly Metadata[],
  people: readonly MergedPerson[],
): Set<Metadata> {
  const owners = new Map<string, MergedPerson>();
  for (const person of people) {
    const addresses = person.aliases.flatMap(({ raw, mapped }) => [raw.email, mapped.email]);
    for (const key of addresses.map(addressKey)) owners.set(`<${key}`, person);
    for (const name of namesOf(person)) if (!owners.has(name)) owners.set(name, person);
  }
  const isRedundant = ({ name, email, url, ...rest }: Metadata): boolean => {
    const own = bare(String(name));
    const person = owners.get(email ? `<${addressKey(String(email))}` : own);
    if (!person || Object.keys(rest).length > 0 || !namesOf(person).includes(own)) return false;
    if (url && url !== encodeBrackets(websiteOf(person) ?? "")) return false;
    // We may have written any name before the one that is shown. A later one is somebody's choice.
    const names = person.aliases.map(({ name }) => bare(name.text));
    const isEarlier = names.indexOf(own) <= names.indexOf(bare(person.name));
    return isEarlier || person.nameFrom !== "commit" || !own.includes(" ");
  };
  return new Set(entries.filter(isRedundant));
}

function namesOf({ name, aliases }: MergedPerson): string[] {
  const others = aliases.flatMap(({ raw, mapped, name, account }) => [
    raw.name,
    mapped.name,
    name.text,
    account?.name ?? "",
    account?.login ?? "",
  ]);
  return [name, ...others].map(bare);
}

/** package.json cannot have every kind of bracket in a name. */
function bare(name: string): string {
  return cleanText(name.replace(/[()<>[\]]/g, ""));
}
