import { getOrCreate, isRecord } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import type { Identity } from "../../util/text/identity.ts";
import { lineEnding } from "../../util/text/lines.ts";
import { asciiLower, bareAddress, formatLine, type MailmapEntry, parseLine } from "./line.ts";

/** A proper name or address, and the line, counted from 1, that gives it. */
export interface Given {
  value: string;
  line: number;
}

/** What a mailmap says about one contact. */
export interface Mapping {
  name?: Given | undefined;
  email?: Given | undefined;
}

export interface MailmapLine {
  /** Counted from 1. */
  number: number;
  text: string;
  /** `undefined` for a line that git ignores: a comment, a blank line or a malformed line. */
  entry: MailmapEntry | undefined;
}

export type MailmapRemoval =
  { all: true } | { properEmail: string; commitEmail?: string } | { commitEmail: string };

interface AddressRules extends Mapping {
  byName?: Map<string, Mapping>;
}

const PARTS = ["properName", "properEmail", "commitName", "commitEmail"] as const;
const BOM = "\ufeff";

/** A `.mailmap` file. It maps contacts as git does, and keeps unedited text as it is. */
export class Mailmap {
  #bom = "";
  #lines: { text: string; entry: MailmapEntry | undefined }[] = [];
  #rules = new Map<string, AddressRules>();

  constructor(text = "") {
    if (text.startsWith(BOM)) this.#bom = BOM;
    this.merge(text);
  }

  static parse(text: string): Mailmap {
    return new Mailmap(text);
  }

  /** Adds the lines of another mailmap below these, where they take precedence. */
  merge(other: string | Mailmap): this {
    const text = String(other);
    const last = this.#lines.at(-1);
    const lines = text.slice(text.startsWith(BOM) ? 1 : 0).match(/[^\n]*\n|[^\n]+/g) ?? [];
    if (last && !last.text.endsWith("\n") && lines.length > 0) last.text += this.#eol();
    for (const line of lines) {
      const entry = parseLine(line)?.entry;
      this.#learn(entry, this.#lines.push({ text: line, entry }));
    }
    return this;
  }

  /**
   * The proper name and address of a contact; a part that the mailmap does not change is kept. If
   * no name is given and every line for the address has a commit name, the first line counts.
   */
  map(contact: { name?: string | undefined; email: string }): Identity {
    assertContact(contact);
    const rules = this.#rules.get(asciiLower(bareAddress(contact.email)));
    const anyName = contact.name === undefined && !rules?.name && !rules?.email;
    const found = (anyName && rules?.byName?.values().next().value) || this.lookup(contact);
    const name = found.name?.value ?? contact.name ?? "";
    return { name, email: found.email?.value ?? bareAddress(contact.email) };
  }

  /** Only what the mailmap itself gives for a contact, with the lines that give it. */
  lookup(contact: { name?: string | undefined; email: string }): Mapping {
    assertContact(contact);
    const rules = this.#rules.get(asciiLower(bareAddress(contact.email)));
    const found = rules?.byName?.get(asciiLower(contact.name ?? "")) ?? rules;
    return { name: found?.name, email: found?.email };
  }

  /** Adds a line, unless the mailmap already has its effect. */
  add(given: MailmapEntry): this {
    assertParts(given, "add");
    const entry: MailmapEntry = {
      properName: given.properName?.trim() || undefined,
      properEmail: bareAddress(given.properEmail ?? ""),
      commitName: given.commitName?.trim() || undefined,
      commitEmail: given.commitEmail === undefined ? undefined : bareAddress(given.commitEmail),
    };
    const line = formatLine(entry);
    if (!this.#has(entry)) this.merge(line + this.#eol());
    return this;
  }

  /** Whether one line has all the given parts, ignoring letter case. */
  verify(parts: Partial<MailmapEntry>): boolean {
    assertParts(parts, "verify");
    if (!Object.values(parts).some((value) => typeof value === "string")) {
      throw new UserError("there is nothing to verify.", { hint: "Give a name or an address." });
    }
    return this.#lines.some(({ entry }) => entry && matches(entry, parts));
  }

  /**
   * Removes a person with all their aliases (`properEmail`), an alias on any line (`commitEmail`),
   * one person's alias (both), or every entry (`all`). Comment lines stay. Returns the number of
   * lines removed.
   */
  remove(what: MailmapRemoval): number {
    const { all, ...parts } = { ...what } as Partial<MailmapEntry> & { all?: boolean };
    assertParts(parts, "remove");
    if (Boolean(all) === (typeof (parts.properEmail ?? parts.commitEmail) === "string")) {
      throw new UserError("it is not clear what to remove.", {
        hint: "Give properEmail, commitEmail or both, or else all: true alone.",
      });
    }
    const before = this.#lines.length;
    this.#lines = this.#lines.filter(({ entry }) => !entry || !matches(entry, parts));
    this.#rules.clear();
    for (const [at, { entry }] of this.#lines.entries()) this.#learn(entry, at + 1);
    return before - this.#lines.length;
  }

  /** The proper addresses that other addresses are mapped to, as they are written. */
  targets(): string[] {
    const found: string[] = [];
    for (const { entry } of this.#lines) {
      const { properEmail = "", commitEmail = properEmail } = entry ?? {};
      if (asciiLower(commitEmail) !== asciiLower(properEmail)) found.push(properEmail);
    }
    return found;
  }

  lines(): MailmapLine[] {
    return this.#lines.map(({ text, entry }, at) => ({
      number: at + 1,
      text: text.replace(/\r?\n$/, ""),
      entry: entry && { ...entry },
    }));
  }

  toString(): string {
    return this.#bom + this.#lines.map((line) => line.text).join("");
  }

  #learn(entry: MailmapEntry | undefined, line: number): void {
    if (!entry) return;
    const { properName, properEmail, commitName, commitEmail } = entry;
    const address = asciiLower(commitEmail ?? properEmail);
    const rules = getOrCreate(this.#rules, address, (): AddressRules => ({}));
    const name = properName === undefined ? undefined : { value: properName, line };
    const email = commitEmail === undefined ? undefined : { value: properEmail, line };
    if (commitName === undefined) {
      // Lines for an address add up, but a line for a name and an address replaces an earlier one.
      rules.name = name ?? rules.name;
      rules.email = email ?? rules.email;
    } else {
      rules.byName ??= new Map();
      rules.byName.set(asciiLower(commitName), { name, email });
    }
  }

  #has({ properName, properEmail, commitName, commitEmail }: MailmapEntry): boolean {
    const rules = this.#rules.get(asciiLower(commitEmail ?? properEmail));
    const now = commitName === undefined ? rules : rules?.byName?.get(asciiLower(commitName));
    if (!now || (properName !== undefined && now.name?.value !== properName)) return false;
    return commitEmail === undefined || now.email?.value === properEmail;
  }

  #eol(): string {
    return lineEnding(this.#lines[0]?.text ?? "") === "\r\n" ? "\r\n" : "\n";
  }
}

/** Refuses unknown keys: a misspelt key would be ignored, and then every line would match. */
function assertParts(parts: unknown, method: string): void {
  const hint = `The keys are ${PARTS.join(", ")}, and each holds text.`;
  if (!isRecord(parts)) throw new UserError(`Mailmap.${method} takes an object.`, { hint });
  for (const [key, value] of Object.entries(parts)) {
    if (!(PARTS as readonly string[]).includes(key))
      throw new UserError(`Mailmap.${method} has no key "${key}".`, { hint });
    if (value !== undefined && value !== null && typeof value !== "string")
      throw new UserError(`Mailmap.${method} cannot use the value of "${key}".`, { hint });
  }
}

/** Allows further keys, so that an `Author` can be passed as a contact. */
function assertContact(contact: { email: unknown } | undefined): void {
  if (typeof contact?.email === "string") return;
  throw new UserError('the contact has no "email".', { hint: "Give { name, email }." });
}

function matches(entry: MailmapEntry, parts: Partial<MailmapEntry>): boolean {
  return PARTS.every((part) => {
    const [wanted, actual] = [parts[part], entry[part]];
    if (typeof wanted !== "string") return true;
    return actual !== undefined && asciiLower(actual) === asciiLower(bareAddress(wanted));
  });
}
