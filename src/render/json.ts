import { toAuthor } from "../people/fields.ts";
import type { ListFormat } from "./list-format.ts";

/** An array with the fields of each person, for other programs to read. */
export const json: ListFormat = {
  name: "json",
  print(people, firstIndex) {
    const authors = people.map((person, at) => toAuthor(person, firstIndex + at));
    return `${JSON.stringify(authors, null, 2)}\n`;
  },
};
