import { isNoreply } from "../forge/accounts.ts";
import { ANY_NUMBER } from "../matching/entry.ts";
import type { Person } from "../people/select.ts";
import { getOrCreate } from "../util/collections.ts";
import { isBlank } from "../util/text/lines.ts";
import { type Disguise, disguiseText, revealsAddress } from "./addresses.ts";
import type { Dialect } from "./escape.ts";
import type { Layout, ListFormat } from "./list-format.ts";
import { type EntryWriter, markdownWriter, plainWriter } from "./template-markdown.ts";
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
    layout: ({ disguise }, dialect) => templateLayout(template, dialect, disguise),
    showsKinds: () => /[{|](?:contributions|symbols)\b/.test(template),
    entryPattern,
  };
}

function templateLayout(template: string, dialect: Dialect, disguise: Disguise): Layout {
  const nodes = parseTemplate(template);
  const fields = fieldsIn(nodes);
  const omissible = fields.filter((field) => field.mayBeAbsent);
  const writers = new Map<string, EntryWriter>();

  function fieldText({ names, mayBeAbsent }: Field, person: Person, index?: number): string {
    for (let at = 0; at < names.length; at++) {
      const name = names[at] as Field["names"][number];
      const text = String(TEMPLATE_FIELDS[name](person, index ?? 0));
      if (text === "" || (name === "url" && revealsAddress(text, disguise))) continue;
      if (name === "email" && (mayBeAbsent || at < names.length - 1) && isNoreply(text)) continue;
      const isAnyNumber = index === undefined && NUMBER_FIELDS.includes(name);
      return isAnyNumber ? text.replace(/\d+/g, ANY_NUMBER) : disguiseText(text, name, disguise);
    }
    return "";
  }

  /** Without `index`, the entry is a pattern with `ANY_NUMBER` in place of each number. */
  function entry(person: Person, index?: number): string {
    const values = (field: Field): string => fieldText(field, person, index);
    // People who lack the same fields share a writer.
    let presence = "";
    for (const field of omissible) presence += values(field) ? "1" : "0";
    const write = getOrCreate(writers, presence, () => {
      const parts = partsFor(nodes, (field) => values(field) === "");
      if (dialect.markdown) return markdownWriter(parts, dialect);
      return dialect.rst ? rstWriter(parts) : plainWriter(parts);
    });
    return write(values);
  }

  const parts = partsFor(nodes, () => false);
  const sample = parts
    .map((part) => (typeof part === "string" ? part : `{${part.names[0]}}`))
    .join("");
  // A body lacks the blank lines that follow its last entry, so `append` puts them back.
  const gap = sample.slice(sample.trimEnd().length).replace(/^[^\n]*\n/, "");
  const linesEach = Math.max(1, countLines(sample));
  const items = (body: string, people: readonly Person[], firstIndex: number): string[] => {
    const entries = people.map((person, at) => entry(person, firstIndex + at));
    return dialect.rst ? withDistinctLinks(body, entries) : entries;
  };
  const addition = (body: string, people: readonly Person[]): string =>
    items(body, people, Math.ceil(countLines(body) / linesEach) + 1).join("");
  const isBulleted = /^ {0,3}(?:[-*+]|(?:\{index\}|\d+)[.)])[ \t]/.test(sample);
  const wording = [parts[0], parts.at(-1)].map((part) => String(part).trim());
  return {
    kind: isBulleted || (dialect.rst && sample.startsWith("| ")) ? "list" : "text",
    showsCounts: fields.some((field) => field.names.includes("commits")),
    isNumbered: /^\{index\}[.)]/.test(sample),
    append: (body, people) =>
      body + (body && people.length > 0 ? gap : "") + addition(body, people),
    addition,
    patternFor: () => (person) => entry(person),
    items: /\S.*\n+\S/.test(sample) ? undefined : items,
    hasWording: (line) =>
      /[a-z]/i.test(wording.join("")) &&
      line.trim().startsWith(wording[0] ?? "") &&
      line.trim().endsWith(wording[1] ?? ""),
  };
}

function countLines(text: string): number {
  return text.split("\n").filter((line) => !isBlank(line)).length;
}
