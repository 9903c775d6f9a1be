/** Helpers for reading and writing the fields of a person's record. */

import { isNoreply } from "../../forge/accounts.ts";
import { textIn } from "../../people/fields.ts";
import { addressKey, isLocal } from "../../people/names/placeholders.ts";
import type { Person } from "../../people/select.ts";
import { isRecord } from "../../util/collections.ts";
import { type NameParts, splitName } from "../../util/text/names.ts";
import type { Fields, WriterContext } from "./file-kind.ts";

const ADDRESS = /^[^\s@<>()]+@[^\s@<>()]+\.[^\s@<>().]{2,}$/;

/** A name of one word has no `parts`. `guess` tells the user how an uncertain name was split. */
export function nameOf(person: Person): { parts?: NameParts; guess?: string } {
  const { name, metadata, nameFrom } = person;
  const given = textIn(metadata.givenName ?? metadata["given-names"]);
  const family = textIn(metadata.familyName ?? metadata["family-names"]);
  const rest = name.replace(given || family, " ").replace(/^[ ,]+|[ ,]+$/g, "");
  if ((given && family) || ((given || family) && name.includes(given || family)))
    return { parts: { given: given || rest, family: family || rest, particle: "", suffix: "" } };
  const parts = splitName(name);
  if (!parts) return { guess: `${name}: one word, which is not split` };
  if (nameFrom === "metadata" && name.startsWith(`${familyOf(parts)}, `)) return { parts };
  return { parts, guess: `${name}: given name "${parts.given}", family name "${familyOf(parts)}"` };
}

export function familyOf({ particle, family }: NameParts): string {
  return joined([particle, family]);
}

export function joined(words: readonly string[], between = " "): string {
  return words.filter(Boolean).join(between);
}

/** The person's address, or "" if it cannot receive mail or the list disguises addresses. */
export function addressOf({ email }: Person, { config }: WriterContext): string {
  const key = addressKey(email);
  const isReal = ADDRESS.test(email) && key !== "" && !isLocal(key) && !isNoreply(email);
  return isReal && !config.disguise ? email : "";
}

/** Whether at least one neighbour has the field, and at least `share` of them do. */
export function isUsual({ neighbours }: WriterContext, field: string, share = 1 / 2): boolean {
  const count = neighbours.filter((it) => fieldsOf(it)[field] !== undefined).length;
  return count > 0 && count >= neighbours.length * share;
}

export function fieldsOf(value: unknown): Fields {
  return isRecord(value) ? value : {};
}

export function withoutEmpty(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}
