import { UserError } from "../errors.ts";
import { FIELDS, FURTHER_FIELDS } from "../people/fields.ts";
import { didYouMean } from "../text/nearest.ts";

/** The fields of an author, and those that only templates have. */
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
  /** The template has a way to do without it. */
  dispensable: boolean;
}

export type Part = string | Field;

/** `{<{a}>|{b}}`: the first option in which no field is empty; else nothing. */
export interface Choice {
  options: Piece[][];
}

export type Piece = Part | Choice;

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
const DEEPEST = 8;

/** Literal text, fields and choices. It ends with a line break. */
export function parseTemplate(template: string): Piece[] {
  // Without its target, such a link would lose its end and keep its opening bracket.
  const source = template.replace(
    OPTIONAL_LINK,
    (link, text, rstText) => `{${link.replace("?}", "}")}|${text ?? rstText}}`,
  );
  const top: Piece[] = [];
  const open: { choice: Choice; at: number }[] = [];
  for (const { 0: token, 1: escaped, 2: inside, index } of source.matchAll(TOKEN)) {
    const choice = open.at(-1)?.choice;
    const pieces = choice?.options.at(-1) ?? top;
    if (inside !== undefined) pieces.push(parseField(inside, choice !== undefined));
    else if (token === "{") {
      const inner: Choice = { options: [[]] };
      pieces.push(inner);
      if (open.push({ choice: inner, at: index }) > DEEPEST) break;
    } else if (choice && token === "|") choice.options.push([]);
    else if (choice && token === "}") open.pop();
    else pieces.push(escaped === undefined ? token : (ESCAPES[escaped] ?? escaped));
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

export function fieldsIn(pieces: readonly Piece[]): Field[] {
  return pieces.flatMap((piece) => {
    if (typeof piece === "string") return [];
    return "options" in piece ? fieldsIn(piece.options.flat()) : piece;
  });
}

/** The template for someone whose fields are empty as `isEmpty` says. */
export function partsFor(pieces: readonly Piece[], isEmpty: (field: Field) => boolean): Part[] {
  const parts: Part[] = [""];
  for (const part of choose(pieces, isEmpty)) {
    if (typeof part === "string") parts.push(`${parts.pop()}${part}`);
    else parts.push(part, "");
  }
  return withoutEmptyFields(parts, isEmpty);
}

function choose(pieces: readonly Piece[], isEmpty: (field: Field) => boolean): Part[] {
  const isLacking = (piece: Piece): boolean =>
    typeof piece !== "string" && "names" in piece && !piece.optional && isEmpty(piece);
  return pieces.flatMap((piece) =>
    typeof piece !== "string" && "options" in piece
      ? choose(piece.options.find((option) => !option.some(isLacking)) ?? [], isEmpty)
      : piece,
  );
}

/**
 * Each empty optional field takes along the literal characters that touch it, and leaves one space,
 * or none at the edge of a line.
 */
function withoutEmptyFields(parts: readonly Part[], isEmpty: (field: Field) => boolean): Part[] {
  const kept: Part[] = [];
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
  const dispensable = optional || isInChoice;
  if (unknown === undefined) return { names: names as Field["names"], optional, dispensable };
  const guess = didYouMean(unknown, known, (name) => `{${name}}`);
  throw new UserError(`the format has the unknown field ${quote(`{${unknown}}`)}.`, {
    hint: `${guess} The fields are ${known.join(", ")}.`.trimStart(),
  });
}

export function quote(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}
