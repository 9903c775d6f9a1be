import { obtain } from "../collections.ts";
import { isNoreply } from "../forge/accounts.ts";
import { ANY_NUMBER } from "../people/entry.ts";
import type { Person } from "../people/select.ts";
import { disguised } from "../text/disguise.ts";
import { isBlank } from "../text/lines.ts";
import type { Dialect } from "./escape.ts";
import type { Layout } from "./layout.ts";
import type { ListFormat } from "./list-format.ts";
import { markdownWriter, plainWriter, type Writer } from "./template-markdown.ts";
import {
  type Field,
  fieldsIn,
  NUMBER_FIELDS,
  parseTemplate,
  partsFor,
  TEMPLATE_FIELDS,
} from "./template-parse.ts";
import { rstWriter, withDistinctLinks } from "./template-rst.ts";

/** A format that writes each person by filling in `template`. */
export function templateFormat(name: string, template: string, entryPattern?: RegExp): ListFormat {
  return {
    name,
    layout: ({ disguise }, dialect) => templateLayout(template, dialect, disguise || undefined),
    showsKinds: () => /[{|](?:contributions|symbols)\b/.test(template),
    entryPattern,
  };
}

function templateLayout(template: string, dialect: Dialect, disguise?: string): Layout {
  const pieces = parseTemplate(template);
  const fields = fieldsIn(pieces);
  const dispensable = fields.filter((field) => field.dispensable);
  const writers = new Map<string, Writer>();

  /** Without `index`, the numbers are left open. */
  function entry(person: Person, index?: number): string {
    const values = (field: Field): string => fieldText(field, person, index, disguise);
    let shape = "";
    for (let at = 0; at < dispensable.length; at++)
      shape += values(dispensable[at] as Field) ? "1" : "0";
    const write = obtain(writers, shape, () => {
      const parts = partsFor(pieces, (field) => values(field) === "");
      if (dialect.markdown) return markdownWriter(parts, dialect);
      return dialect.rst ? rstWriter(parts) : plainWriter(parts);
    });
    return write(values);
  }

  const parts = partsFor(pieces, () => false);
  const outline = parts
    .map((part) => (typeof part === "string" ? part : `{${part.names[0]}}`))
    .join("");
  // A body is handed over without the blank lines that follow its last entry.
  const gap = outline.slice(outline.trimEnd().length).replace(/^[^\n]*\n/, "");
  const linesEach = Math.max(1, countLines(outline));
  const items = (body: string, people: readonly Person[], firstIndex: number): string[] => {
    const entries = people.map((person, at) => entry(person, firstIndex + at));
    return dialect.rst ? withDistinctLinks(body, entries) : entries;
  };
  const addition = (body: string, people: readonly Person[]): string =>
    items(body, people, Math.ceil(countLines(body) / linesEach) + 1).join("");
  const isBulleted = /^ {0,3}(?:[-*+]|(?:\{index\}|\d+)[.)])[ \t]/.test(outline);
  const wording = [parts[0], parts.at(-1)].map((part) => String(part).trim());
  return {
    kind: isBulleted || (dialect.rst && outline.startsWith("| ")) ? "list" : "text",
    showsCounts: fields.some((field) => field.names.includes("commits")),
    isNumbered: /^\{index\}[.)]/.test(outline),
    append: (body, people) =>
      body + (body && people.length > 0 ? gap : "") + addition(body, people),
    addition,
    patternFor: () => (person) => entry(person),
    items: /\S.*\n+\S/.test(outline) ? undefined : items,
    hasWording: (line) =>
      /[a-z]/i.test(wording.join("")) &&
      line.trim().startsWith(wording[0] ?? "") &&
      line.trim().endsWith(wording[1] ?? ""),
  };
}

function fieldText(
  { names, dispensable }: Field,
  person: Person,
  index: number | undefined,
  disguise: string | undefined,
): string {
  for (let at = 0; at < names.length; at++) {
    const name = names[at] as Field["names"][number];
    const text = String(TEMPLATE_FIELDS[name](person, index ?? 0));
    if (text === "") continue;
    if (name === "email" && (dispensable || at < names.length - 1) && isNoreply(text)) continue;
    // Some people have their address for a name.
    if (disguise && ["email", "name", "reversed"].includes(name))
      return text.replace(/[^\s<(]+@[^\s>)]+/g, (address) => disguised(address, disguise));
    return index === undefined && NUMBER_FIELDS.includes(name)
      ? text.replace(/\d+/g, ANY_NUMBER)
      : text;
  }
  return "";
}

function countLines(text: string): number {
  return text.split("\n").filter((line) => !isBlank(line)).length;
}
