import { isRecord } from "../../util/collections.ts";
import { didYouMean } from "../../util/text/did-you-mean.ts";

/** Describes a configuration value, both for validation at run time and for the JSON Schema. */
export interface Shape {
  schema: Record<string, unknown>;
  /** The end of the error message "KEY must be ...", such as "a list". */
  expects: string;
  /** The value of a key that is not set. For another value, write `{ ...shape, default }`. */
  default?: unknown;
  fits(value: unknown): boolean;
  /** Checks the items or keys of a value for which `fits` is true. */
  checkParts?(value: unknown, key: string): string[];
}

export function problemsOf(shape: Shape, value: unknown, key: string): string[] {
  if (shape.fits(value)) return shape.checkParts?.(value, key) ?? [];
  return [`${key ? `"${key}"` : "it"} must be ${shape.expects}, not ${describe(value)}.`];
}

export const boolean: Shape = {
  schema: { type: "boolean" },
  expects: "true or false",
  default: false,
  fits: (value) => typeof value === "boolean",
};

export const count: Shape = {
  schema: { type: "integer", minimum: 0 },
  expects: "a whole number, 0 or more",
  default: 0,
  fits: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
};

export const callable: Shape = {
  schema: { not: {} },
  expects: "a function in a JavaScript configuration",
  fits: (value) => typeof value === "function",
};

export function text(expects = "text", pattern = /\S/): Shape {
  return {
    schema: { type: "string", pattern: pattern.source },
    expects,
    fits: (value) => typeof value === "string" && pattern.test(value),
  };
}

const ISO_DATE = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

/** A time must have a time zone, or its meaning would differ from machine to machine. */
export const date: Shape = {
  ...text("a date such as 2024-05-31 or 2024-05-31T12:00:00Z", ISO_DATE),
  fits: (value) =>
    typeof value === "string" &&
    ISO_DATE.test(value) &&
    !Number.isNaN(Date.parse(value)) &&
    new Date(value.slice(0, 10)).toISOString().startsWith(value.slice(0, 10)),
};

/** The first choice is the default. */
export function choice(...choices: (string | false | null)[]): Shape {
  return {
    schema: { enum: choices },
    expects: joinWithOr(choices.map(String)),
    default: choices[0],
    fits: (value) => choices.includes(value as string),
  };
}

export function either(...shapes: Shape[]): Shape {
  return {
    schema: { anyOf: shapes.map((shape) => shape.schema) },
    expects: joinWithOr(shapes.map((shape) => shape.expects)),
    fits: (value) => shapes.some((shape) => shape.fits(value)),
    checkParts: (value, key) =>
      shapes.find((shape) => shape.fits(value))?.checkParts?.(value, key) ?? [],
  };
}

export function orNull(shape: Shape): Shape {
  return { ...either(shape, choice(null)), expects: shape.expects, default: null };
}

/** Also accepts `false`, which turns the setting off, and `null`, which is the default. */
export function orOff(...shapes: Shape[]): Shape {
  return { ...either(...shapes, choice(false), choice(null)), default: null };
}

export function listOf(item: Shape): Shape {
  return {
    schema: { type: "array", items: item.schema },
    expects: "a list",
    default: [],
    fits: Array.isArray,
    checkParts: (value, key) =>
      (value as unknown[]).flatMap((entry, at) => problemsOf(item, entry, `${key}[${at}]`)),
  };
}

/** An object with known `fields`. Any other key must fit `others`, or is an error without that. */
export function record(
  fields: Record<string, Shape>,
  { others, required = [] }: { others?: Shape; required?: string[] } = {},
): Shape {
  const properties = Object.entries(fields).map(([name, shape]) => [name, shape.schema]);
  return {
    schema: {
      type: "object",
      properties: Object.fromEntries(properties),
      additionalProperties: others?.schema ?? false,
      ...(required.length > 0 && { required }),
    },
    expects: "a set of keys",
    fits: isRecord,
    checkParts(value, key) {
      const given = Object.entries(value as object).filter(([, entry]) => entry !== undefined);
      const missing = required.filter((name) => !given.some(([field]) => field === name));
      const problems = given.flatMap(([name, entry]) => {
        const shape = Object.hasOwn(fields, name) ? fields[name] : others;
        const path = key ? `${key}.${name}` : name;
        if (shape) return problemsOf(shape, entry, path);
        return [`unknown key "${path}".${didYouMean(name, Object.keys(fields))}`];
      });
      return [...problems, ...missing.map((name) => `"${key}" needs "${name}".`)];
    },
  };
}

export const anything: Shape = { schema: {}, expects: "anything", fits: () => true };

function joinWithOr(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words.join("");
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "a set of keys";
  if (typeof value === "function") return "a function";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}
