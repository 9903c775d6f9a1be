import { FURTHER_FIELDS } from "../../people/fields.ts";
import { mailboxOf } from "../../people/names/placeholders.ts";
import type { Target } from "../target.ts";
import { addressOf, familyOf, fieldsOf, isUsual, nameOf, withoutEmpty } from "./fields.ts";
import { recordTarget } from "./record-target.ts";

/** Only top-level keys are read, because `references` holds the authors of other works. */
export const citationCff: Target = recordTarget({
  file: "CITATION.cff",
  syntax: "yaml",
  keys: ["contributors", "authors"],
  newKey: "authors",
  objectionToKey(key, root) {
    const version = String(root["cff-version"] ?? "1.2.0");
    const isOld = key === "contributors" && /^1\.[012]\b/.test(version);
    return isOld ? `version ${version} of the format has no "contributors"` : undefined;
  },
  describe(value) {
    const { name, email, alias, orcid, ...fields } = fieldsOf(value);
    const parts = ["given-names", "name-particle", "family-names"].map((key) => fields[key]);
    return { name: parts.some(Boolean) ? parts : [name ?? value], email, alias, orcid };
  },
  writer(context) {
    const [hasAddresses, hasLogins] = [isUsual(context, "email"), isUsual(context, "alias")];
    // Zenodo drops `name-particle`, so it is used only where the file does.
    const hasParticles = isUsual(context, "name-particle", 0);
    return (person) => {
      const { parts, guess } = nameOf(person);
      const orcid = FURTHER_FIELDS.orcid(person);
      const value = withoutEmpty({
        "given-names": parts?.given,
        "name-particle": hasParticles && parts?.particle,
        "family-names": parts && (hasParticles ? parts.family : familyOf(parts)),
        "name-suffix": parts?.suffix,
        // A one-word name goes in `alias`, because a record with `name` is an organisation.
        alias: parts ? hasLogins && person.account?.login : person.name,
        email: hasAddresses && addressOf(person, context),
        affiliation: FURTHER_FIELDS.affiliation(person),
        orcid: orcid && `https://orcid.org/${orcid}`,
      });
      return { value, guess };
    };
  },
  variants({ account, email }, value) {
    const fields = fieldsOf(value);
    const aliases = [account?.login, mailboxOf(email), email].filter(Boolean);
    return aliases.map((alias) => withoutEmpty({ "given-names": fields.alias, ...fields, alias }));
  },
});
