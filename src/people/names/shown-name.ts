/** Chooses the shown name. The earliest good name wins, so later commits rarely change it. */

import type { Metadata } from "../../config/schema/list.ts";
import type { Account } from "../../forge/forge.ts";
import { cleanText } from "../../util/text/clean.ts";
import { isAscii } from "../../util/text/fold.ts";
import { isParticle, isSuffix } from "../../util/text/names.ts";
import type { Alias } from "../identity/aliases.ts";
import { type Name, nameKey, withoutUmlauts } from "./name.ts";
import { isLocal, mailboxOf } from "./placeholders.ts";

/** Where the shown name comes from. "placeholder" means that nothing says who the person is. */
export type NameSource = "metadata" | "mailmap" | "commit" | "forge" | "address" | "placeholder";

export interface ShownName {
  name: string;
  nameFrom: NameSource;
}

// Signs of asides, addresses, numbers and text that was decoded in the wrong encoding.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
const JUNK = /[()[\]{}<>@\\/=?_|\d\0-\x1f\x7f-\x9f\ufffd]|[ÃÂÄÅ][\x80-\xbf\u0152-\u2122]/;

export function chooseName(
  aliases: readonly Alias[],
  metadata: Metadata,
  account: Account | undefined,
): ShownName {
  const given =
    named(metadata.name, "metadata") ??
    named(aliases.find(({ mapping }) => mapping.name)?.mapped.name, "mailmap");
  if (given) return given;
  const best = bestName(aliases);
  const isSpaced = best !== undefined && best.key !== "" && /\S\s+\S/.test(best.text);
  return (
    named(isSpaced && best.text, "commit") ??
    named(account?.name, "forge") ??
    named(best?.text, "commit") ??
    named(account?.login, "forge") ??
    withoutName(aliases)
  );
}

function bestName(aliases: readonly Alias[]): Name | undefined {
  const first = aliases[0]?.name;
  if (aliases.length === 1 || aliases.every(({ name }) => name.text === first?.text)) return first;
  let best: Name | undefined;
  let fewest = Infinity;
  for (const { name } of aliases) {
    if (name.text === "" || name.text === best?.text) continue;
    const flaws = flawsOf(name);
    if (flaws < fewest || (flaws === fewest && best && hasMoreAccents(name, best))) {
      best = name;
      fewest = flaws;
    }
  }
  return best;
}

/** A score that is higher for a worse name. Each flaw outweighs all later flaws together. */
function flawsOf({ text, words, key }: Name): number {
  const parts = text.split(/\s+/);
  const isFull = words.length > 1 && parts.length > 1;
  const flaws = [
    key === "",
    !isFull,
    isFull ? JUNK.test(text) : /[@\\]/.test(text),
    isFull && [words[0], words.at(-1)].some((word) => word?.length === 1),
    isFull && parts.some((part, at) => parts[at - 1]?.endsWith(",") && !isSuffix(part)),
    isFull && parts.some(isMiscased),
  ];
  return flaws.reduce((sum: number, flaw) => sum * 2 + Number(flaw), 0);
}

/** True for "one" and "ONE", but not for "van", "d'Arc", "AB" or "III". */
function isMiscased(word: string): boolean {
  const [lower, upper] = [word.toLowerCase(), word.toUpperCase()];
  if (lower === upper || isSuffix(word)) return false;
  return word === lower ? !isParticle(word) : word === upper && word.replace(/\./g, "").length > 2;
}

function hasMoreAccents(name: Name, than: Name): boolean {
  if (isAscii(name.text)) return false;
  const count = ({ text }: Name): number =>
    text.normalize("NFD").replace(/[ -~\u2000-\uffff]/g, "").length;
  return withoutUmlauts(name) === withoutUmlauts(than) && count(name) > count(than);
}

function withoutName(aliases: readonly Alias[]): ShownName {
  const addressed = aliases.filter(({ addressKey }) => addressKey);
  const real = addressed.filter(({ addressKey }) => !isLocal(addressKey));
  const withHost = addressed.filter(({ addressKey }) => addressKey.includes("@"));
  const untagged = ({ mapped }: Alias): string => mailboxOf(mapped.email).replace(/(?<=.)\+.*/, "");
  const mailboxes = [...real, ...withHost].map(untagged);
  const typed = aliases.map(({ mapped }) => mapped.name).find((name) => /\w/.test(name));
  const nameFrom = real.length > 0 ? "address" : "placeholder";
  return (
    named(mailboxes.find(nameKey), "address") ??
    named(real.length > 0 && mailboxes[0], "address") ??
    named(typed, nameFrom) ?? { name: "unknown", nameFrom }
  );
}

function named(candidate: unknown, nameFrom: NameSource): ShownName | undefined {
  const name = typeof candidate === "string" ? cleanText(candidate) : "";
  return name ? { name, nameFrom } : undefined;
}
