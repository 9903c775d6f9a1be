/** Advice from `doctor` on placeholders, and on identities that may be wrongly joined or split. */

import { MAILMAP_FILE } from "../files/names.ts";
import type { People } from "../lists/people.ts";
import { remarkOnStranger, strangersIn } from "../people/parting.ts";
import type { Person } from "../people/select.ts";
import type { ListConfig } from "../settings/list.ts";
import { cleanText } from "../text/clean.ts";
import { formatContact } from "../text/contact.ts";
import { counted, someNames } from "../text/lines.ts";
import { possibleDuplicates } from "./suggest.ts";

const MAX_PAIRS_NAMED = 3;

export function adviceOnPeople(people: People, list: ListConfig): string[] {
  const listed = people.listed(list);
  const nameless = people.everyone(list).filter(({ excluded }) => excluded?.rule === "placeholder");
  const duplicates = possibleDuplicates(listed, people.inputs.mailmap, list.keepApart);
  const pairs = duplicates.map(({ kept, duplicate }) => `"${kept.name}" and "${duplicate.name}"`);
  return [
    ...nameless.map(
      (person) =>
        `${placeholderOf(person)} is a placeholder, and is left out. ${howToName(person)}`,
    ),
    ...listed.flatMap((person) =>
      strangersIn(person)
        .slice(0, 1)
        .map((stranger) => remarkOnStranger(stranger, person)),
    ),
    ...(pairs.length > 0
      ? [
          `${counted(pairs.length, "pair")} may be one person each: ${someNames(pairs, MAX_PAIRS_NAMED)}. \`md-authors-hook mailmap suggest\` prints the lines that would join them.`,
        ]
      : []),
  ];
}

export function howToName(person: Person): string {
  return `If you know who it was, add to ${MAILMAP_FILE}: Their Name <their address> ${placeholderOf(person)}`;
}

function placeholderOf({ aliases: [first] }: Person): string {
  return first ? cleanText(formatContact(first.raw)) : "";
}
