/** Ignores package.json contributors that only repeat history, since we may have added them. */

import type { Metadata } from "../../config/schema/list.ts";
import { cleanText, encodeBrackets } from "../../util/text/clean.ts";
import { websiteOf } from "../fields.ts";
import { addressKey } from "../names/placeholders.ts";
import type { MergedPerson } from "../person.ts";

/** The `entries` that say nothing new about one of `people`, who were merged without them. */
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
    // We may have written any name up to the one now shown. A later name was chosen by a person.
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

/** Removes brackets, since a name in package.json cannot hold every kind of them. */
function bare(name: string): string {
  return cleanText(name.replace(/[()<>[\]]/g, ""));
}
