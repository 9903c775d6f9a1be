import { FURTHER_FIELDS } from "../../people/fields.ts";
import { orcidIn } from "../../people/handles.ts";
import type { Target } from "../target.ts";
import { addressOf, familyOf, fieldsOf, isUsual, joined, nameOf, withoutEmpty } from "./fields.ts";
import { recordTarget } from "./record-target.ts";

const ID_FIELDS = ["@id", "id", "identifier"];

export const codemeta: Target = recordTarget({
  file: "codemeta.json",
  syntax: "json",
  keys: ["contributor", "author"],
  newKey: "contributor",
  otherKeys: ["maintainer"],
  after: "author",
  mayBeLone: true,
  describe(value) {
    const fields = fieldsOf(value);
    if (isRole(value)) return { name: [] };
    const { givenName, additionalName, familyName, name = value, email, alternateName } = fields;
    const parts = [givenName, additionalName, familyName].flat();
    const orcid = ID_FIELDS.map((key) => fields[key]).find(orcidIn);
    return { name: parts.some(Boolean) ? parts : [name], email, alias: alternateName, orcid };
  },
  writer(all) {
    const isPerson = (it: unknown): boolean => !isRole(it) && !/Organization/.test(typeOf(it));
    const context = { ...all, neighbours: all.neighbours.filter(isPerson) };
    const fields = context.neighbours.map(fieldsOf);
    const [model] = [...fields, all.root].filter(typeOf);
    const sign = model && "type" in model ? "" : "@";
    const idField = ID_FIELDS.find((key) => fields.some((it) => orcidIn(it[key]))) ?? `${sign}id`;
    const isWhole = isUsual(context, "name") && !isUsual(context, "familyName");
    const hasAddresses = isUsual(context, "email");
    const isPlain = fields.some(({ affiliation }) => typeof affiliation === "string");
    return (person) => {
      const { parts, guess } = isWhole ? {} : nameOf(person);
      const [orcid, name] = [FURTHER_FIELDS.orcid(person), FURTHER_FIELDS.affiliation(person)];
      const value = withoutEmpty({
        [`${sign}type`]: "Person",
        [idField]: orcid && `https://orcid.org/${orcid}`,
        name: !parts && person.name,
        givenName: parts?.given,
        familyName: parts && joined([familyOf(parts), parts.suffix]),
        email: hasAddresses && addressOf(person, context),
        affiliation: name && (isPlain ? name : { [`${sign}type`]: "Organization", name }),
      });
      return { value, guess };
    };
  },
});

function typeOf(value: unknown): string {
  const { "@type": type = fieldsOf(value).type } = fieldsOf(value);
  return typeof type === "string" ? type : "";
}

/** A Role record is listed among the people, but only says what one of them did. */
function isRole(value: unknown): boolean {
  return /\bRole$/.test(typeOf(value));
}
