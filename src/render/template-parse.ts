import { FIELDS, FURTHER_FIELDS } from "../people/fields.ts";
import { UserError } from "../util/errors.ts";
import { didYouMean } from "../util/text/did-you-mean.ts";

/** The fields of an `Author`, and the further fields that only templates have. */
export const TEMPLATE_FIELDS: typeof FIELDS & typeof FURTHER_FIELDS = {
  ...FIELDS,
  ...FURTHER_FIELDS,
};

/** These fields are made of digits. They need no escaping, and can differ from run to run. */
export const NUMBER_FIELDS: readonly string[] = ["index", "commits", "date"];

/** `{a|b?}`: the first of `names` that is not empty. */
export interface Field {
  names: (keyof typeof TEMPLATE_FIELDS)[];
  optional: boolean;
  /** The field is optional or inside a choice, so an entry can be written without it. */
  mayBeAbsent: boolean;
}

/** A stretch of literal text, or a field. */
export type Segment = string | Field;

/** `{<{a}>|{b}}`: the first option in which no field is empty; else nothing. */
export interface Choice {
  options: TemplateNode[][];
}

export type TemplateNode = Segment | Choice;

/** Whether a field has no text for the person whose entry is being written. */
type IsEmpty = (field: Field) => boolean;

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const TOKEN = /\\(.)|\{([^{}]*)\}|[{}|]|[^\\{}|]+|\\$/gs;
// A link, in Markdown or reStructuredText, whose target is optional and whose text is not.
const OPTIONAL_LINK =
  /(?<![!\\])\[([^[\]?|\\]{1,200})\]\((?:mailto:)?\{[a-z|]+\?\}\)|`([^`<?|\\]{1,200}) <\{[a-z|]+\?\}>`__?/g;
const MAX_DEPTH = 8;

/** Splits a template into literal text, fields and choices. The result ends with a line break. */
export function parseTemplate(template: string): TemplateNode[] {
  // Dropping an empty target would leave the opening bracket, so such a link becomes a choice.
  const source = template.replace(
    OPTIONAL_LINK,
    (link, text, rstText) => `{${link.replace("?}", "}")}|${text ?? rstText}}`,
  );
  const top: TemplateNode[] = [];
  const open: { choice: Choice; at: number }[] = [];
  for (const { 0: token, 1: escaped, 2: inside, index } of source.matchAll(TOKEN)) {
    const choice = open.at(-1)?.choice;
    const nodes = choice?.options.at(-1) ?? top;
    if (inside !== undefined) nodes.push(parseField(inside, choice !== undefined));
    else if (token === "{") {
      const inner: Choice = { options: [[]] };
      nodes.push(inner);
      if (open.push({ choice: inner, at: index }) > MAX_DEPTH) break;
    } else if (choice && token === "|") choice.options.push([]);
    else if (choice && token === "}") open.pop();
    else nodes.push(escaped === undefined ? token : (ESCAPES[escaped] ?? escaped));
  }
  if (open[0]) {
    const where = quote(source.slice(open[0].at));
    throw new UserError(`the format has a "{" that is never closed, at ${where}.`, {
      hint: "Close it with }, or write \\{ for the character itself.",
    });
  }
  const last = top.at(-1);
  return typeof last === "string" && last.endsWith("\n") ? top : [...top, "\n"];
}

export function fieldsIn(nodes: readonly TemplateNode[]): Field[] {
  return nodes.flatMap((node) => {
    if (typeof node === "string") return [];
    return "options" in node ? fieldsIn(node.options.flat()) : node;
  });
}

/** The template for one person, with its choices made and its empty optional fields removed. */
export function partsFor(nodes: readonly TemplateNode[], isEmpty: IsEmpty): Segment[] {
  const parts: Segment[] = [""];
  for (const part of choose(nodes, isEmpty)) {
    if (typeof part === "string") parts.push(`${parts.pop()}${part}`);
    else parts.push(part, "");
  }
  return withoutEmptyFields(parts, isEmpty);
}

function choose(nodes: readonly TemplateNode[], isEmpty: IsEmpty): Segment[] {
  const isLacking = (node: TemplateNode): boolean =>
    typeof node !== "string" && "names" in node && !node.optional && isEmpty(node);
  return nodes.flatMap((node) =>
    typeof node !== "string" && "options" in node
      ? choose(node.options.find((option) => !option.some(isLacking)) ?? [], isEmpty)
      : node,
  );
}

/**
 * Removes each empty optional field together with the literal characters that touch it. One space
 * remains in its place, or none at the edge of a line.
 */
function withoutEmptyFields(parts: readonly Segment[], isEmpty: IsEmpty): Segment[] {
  const kept: Segment[] = [];
  let literal = "";
  let cut = false;
  for (const part of parts) {
    if (typeof part === "string") {
      literal = cut ? closeGap(literal, part, kept.length === 0) : literal + part;
    } else {
      cut = part.optional && isEmpty(part);
      if (!cut) kept.push(literal, part);
      literal = cut ? dropLast(literal, /\S/) : "";
    }
  }
  return [...kept, literal];
}

function closeGap(before: string, following: string, isFirst: boolean): string {
  const after = following.replace(/^\S+/, "");
  const next = after.replace(/^[ \t]+/, "");
  const bare = dropLast(before, /[ \t]/);
  const atLineStart = bare.endsWith("\n") || (isFirst && bare === "");
  if (next.startsWith("\n")) return bare + (atLineStart ? next.slice(1) : next);
  if (atLineStart) return before + next;
  return bare + (before.charAt(bare.length) || (after === next ? "" : after.charAt(0))) + next;
}

function dropLast(text: string, kind: RegExp): string {
  let end = text.length;
  while (end > 0 && kind.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function parseField(inside: string, isInChoice: boolean): Field {
  const optional = inside.endsWith("?");
  const names = (optional ? inside.slice(0, -1) : inside).split("|").map((name) => name.trim());
  const known = Object.keys(TEMPLATE_FIELDS);
  const unknown = names.find((name) => !known.includes(name));
  const mayBeAbsent = optional || isInChoice;
  if (unknown === undefined) return { names: names as Field["names"], optional, mayBeAbsent };
  const guess = didYouMean(unknown, known, (name) => `{${name}}`);
  throw new UserError(`the format has the unknown field ${quote(`{${unknown}}`)}.`, {
    hint: `${guess} The fields are ${known.join(", ")}.`.trimStart(),
  });
}

export function quote(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}
