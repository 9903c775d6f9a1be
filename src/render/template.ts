import { obtain } from "../collections.ts";
import { isNoreply } from "../forge/accounts.ts";
import { ANY_NUMBER } from "../people/entry.ts";
import { FIELDS } from "../people/fields.ts";
import type { Person } from "../people/select.ts";
import { isBlank } from "../text/lines.ts";
import type { Dialect } from "./escape.ts";
import type { Layout } from "./layout.ts";
import { markdownWriter, plainWriter, type Writer } from "./template-markdown.ts";
import { type Field, parseTemplate, withoutEmptyFields } from "./template-parse.ts";

export function templateLayout(template: string, dialect: Dialect): Layout {
  const parts = parseTemplate(template);
  const fields = parts.filter((part) => typeof part !== "string");
  const optional = fields.filter((field) => field.optional);
  const writers = new Map<string, Writer>();

  /** Without `index`, the numbers are left open. */
  function entry(person: Person, index?: number): string {
    const values = (field: Field): string => fieldText(field, person, index);
    let shape = "";
    for (let at = 0; at < optional.length; at++) shape += values(optional[at] as Field) ? "1" : "0";
    const write = obtain(writers, shape, () => {
      const kept = withoutEmptyFields(parts, (at) => values(parts[at] as Field) === "");
      return dialect.markdown ? markdownWriter(kept, dialect) : plainWriter(kept);
    });
    return write(values);
  }

  const outline = parts
    .map((part) => (typeof part === "string" ? part : `{${part.names[0]}}`))
    .join("");
  // A body is handed over without the blank lines that follow its last entry.
  const gap = outline.slice(outline.trimEnd().length).replace(/^[^\n]*\n/, "");
  const linesEach = Math.max(1, countLines(outline));
  const addition = (body: string, people: readonly Person[]): string => {
    const first = Math.ceil(countLines(body) / linesEach) + 1;
    return people.map((person, at) => entry(person, first + at)).join("");
  };
  return {
    kind: /^ {0,3}(?:[-*+]|(?:\{index\}|\d+)[.)])[ \t]/.test(outline) ? "list" : "text",
    showsCounts: fields.some((field) => field.names.includes("commits")),
    append: (body, people) =>
      body + (body && people.length > 0 ? gap : "") + addition(body, people),
    addition,
    patternFor: () => (person) => entry(person),
    tidy(body) {
      if (!/^\{index\}[.)]/.test(outline)) return body;
      let index = 0;
      return body.replace(/^\d+(?=[.)])/gm, () => String(++index));
    },
  };
}

function fieldText({ names, optional }: Field, person: Person, index: number | undefined): string {
  for (let at = 0; at < names.length; at++) {
    const name = names[at] as Field["names"][number];
    const text = String(FIELDS[name](person, index ?? 0));
    if (text === "") continue;
    if (name === "email" && (optional || at < names.length - 1) && isNoreply(text)) continue;
    const varies = name === "index" || name === "commits" || name === "date";
    return varies && index === undefined ? text.replace(/\d+/g, ANY_NUMBER) : text;
  }
  return "";
}

function countLines(text: string): number {
  return text.split("\n").filter((line) => !isBlank(line)).length;
}
