/** Advice from `doctor` on placeholders, and on identities that may be wrongly joined or split. */

import type { ListConfig } from "../../config/schema/list.ts";
import {
  aliasesOnSharedAddress,
  sharedAddressWarning,
} from "../../people/identity/split-advice.ts";
import type { Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import { MAILMAP_FILE } from "../../util/files/paths.ts";
import { cleanText } from "../../util/text/clean.ts";
import { formatIdentity } from "../../util/text/identity.ts";
import { counted, someNames } from "../../util/text/lines.ts";
import { possibleDuplicates } from "../mailmap/possible-duplicates.ts";

const MAX_PAIRS_NAMED = 3;

export function adviceOnPeople(people: People, list: ListConfig): string[] {
  const listed = people.listed(list);
  const nameless = people.everyone(list).filter(({ excluded }) => excluded?.rule === "placeholder");
  const placeholders = nameless.map(
    (person) => `${placeholderOf(person)} is a placeholder, and is left out. ${howToName(person)}`,
  );
  const sharedAddresses = listed.flatMap((person) => {
    const [alias] = aliasesOnSharedAddress(person);
    return alias ? sharedAddressWarning(alias, person) : [];
  });
  const duplicates = possibleDuplicates(listed, people.inputs.mailmap, list.keepApart);
  const pairs = duplicates.map(({ kept, duplicate }) => `"${kept.name}" and "${duplicate.name}"`);
  const onPairs = `${counted(pairs.length, "pair")} may be one person each: ${someNames(pairs, MAX_PAIRS_NAMED)}. \`md-authors-hook mailmap suggest\` prints the lines that would join them.`;
  return [...placeholders, ...sharedAddresses, ...(pairs.length > 0 ? [onPairs] : [])];
}

export function howToName(person: Person): string {
  return `If you know who it was, add to ${MAILMAP_FILE}: Their Name <their address> ${placeholderOf(person)}`;
}

function placeholderOf({ aliases: [first] }: Person): string {
  return first ? cleanText(formatIdentity(first.raw)) : "";
}
