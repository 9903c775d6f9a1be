import { accountOfPublicProfile, urlsIn } from "../../forge/links.ts";
import { textIn, websiteOf } from "../../people/fields.ts";
import { isRecord } from "../../util/collections.ts";
import { cleanText, encodeBrackets } from "../../util/text/clean.ts";
import type { Target } from "../target.ts";
import { addressOf, fieldsOf, joined, withoutEmpty } from "./fields.ts";
import type { RecordSubject } from "./file-kind.ts";
import { recordTarget } from "./record-target.ts";

export const packageJson: Target = recordTarget({
  file: "package.json",
  syntax: "json",
  keys: ["contributors"],
  newKey: "contributors",
  otherKeys: ["author"],
  after: "author",
  describe,
  writer(context) {
    const { neighbours, root } = context;
    const areObjects = neighbours.filter(isRecord).length * 2 > neighbours.length;
    const own = Array.isArray(root.contributors) ? root.contributors : [];
    const hasAddresses = own.filter((it) => describe(it).email).length * 2 >= own.length;
    return (person) => {
      // npm ends a name at the first "<" or "(", even in an object.
      const square = person.name.replace(/[(<]/g, "[").replace(/[)>]/g, "]");
      const email = hasAddresses && addressOf(person, context);
      const url = encodeBrackets(websiteOf(person) ?? "");
      const line = joined([square, email ? `<${email}>` : "", url && `(${url})`]);
      return { value: areObjects ? withoutEmpty({ name: square, email, url }) : line };
    };
  },
});

function describe(value: unknown): RecordSubject {
  const text = typeof value === "string" ? value.slice(0, 2000) : "";
  const inText = {
    name: cleanText(text.replace(/<[^<>]*>|\([^()]*[./][^()]*\)/g, " ")),
    email: /<([^<>]*)>/.exec(text)?.[1],
    url: text,
  };
  const { name, mail, email = mail, web, url = web } = fieldsOf(text ? inText : value);
  const account = urlsIn(textIn(url)).map(accountOfPublicProfile).find(Boolean);
  return { name: [name], email, alias: account?.login };
}
