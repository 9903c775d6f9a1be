import { FURTHER_FIELDS, textIn } from "../../people/fields.ts";
import { mostCommon } from "../../util/collections.ts";
import { isSuffix } from "../../util/text/names.ts";
import type { Target } from "../target.ts";
import { familyOf, fieldsOf, joined, nameOf, withoutEmpty } from "./fields.ts";
import { recordTarget } from "./record-target.ts";

// Other types, such as ContactPerson or Supervisor, claim more than the history shows.
const PLAIN_TYPES = ["Other", "ProjectMember", "Researcher"];

export const zenodo: Target = recordTarget({
  file: ".zenodo.json",
  syntax: "json",
  keys: ["contributors", "creators"],
  newKey: "creators",
  after: "creators",
  describe(value) {
    const { name = value, orcid } = fieldsOf(value);
    const [family = "", ...given] = textIn(name).split(",");
    const words = [...given, family].join(" ").split(" ");
    return { name: words.filter((word) => !isSuffix(word)), orcid };
  },
  writer({ neighbours, key }) {
    const fields = neighbours.map(fieldsOf);
    const names = fields.map(({ name }) => textIn(name)).filter((name) => /[ ,]/.test(name));
    const isReversed = names.filter((name) => name.includes(",")).length * 2 >= names.length;
    const types = fields.map(({ type }) => textIn(type)).filter((it) => PLAIN_TYPES.includes(it));
    const type = key === "contributors" && (mostCommon(types) ?? "Other");
    return (person) => {
      const { parts, guess } = nameOf(person);
      // Zenodo splits a name that has exactly one comma, so the parts must not contain any.
      const names = parts ? [joined([familyOf(parts), parts.suffix]), parts.given] : [person.name];
      const [family = "", given = ""] = names.map((part) => part.replaceAll(",", "") || part);
      const value = withoutEmpty({
        name: isReversed ? joined([family, given], ", ") : joined([given, family]),
        affiliation: FURTHER_FIELDS.affiliation(person),
        orcid: FURTHER_FIELDS.orcid(person),
        type,
      });
      return { value, guess: isReversed ? guess : undefined };
    };
  },
});
