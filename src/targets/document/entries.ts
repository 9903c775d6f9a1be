import type { Entries, Entry, Shown } from "../../matching/entry.ts";
import { isGridFrame } from "../../render/avatars.ts";
import type { Layout } from "../../render/layout.ts";
import { isRuleLine } from "../../render/markdown-table.ts";
import { normalizeSpaces } from "../../util/text/clean.ts";
import { revealAddresses } from "../../util/text/disguise.ts";
import { fold } from "../../util/text/fold.ts";
import { isBlank } from "../../util/text/lines.ts";
import { linkedAccounts, nameIn, unescaped } from "./entry-text.ts";

const ADDRESS = /(?<![\w.%+'[\]-])[\w.%+'[\]-]+@[\w-]+(?:\.[\w-]+)*/g;
const MARKED_HANDLE = /(?:`|(?<![\w.])@)([\w.-]+)/g;
const URL_PATH = /:\/\/[^\s/]{1,255}\/([\w.-]+)(?:[\w./~%-]*\/([\w.-]+))?/g;
const DECORATION = /^[-*+] |<\/?(?:td|a|img|br|sub)\b[^<>]*>|<span title="[^<>]*>[^<>]*<\/span> ?/g;
const CAPTION = /\b(?:alt|title)="[^"]{1,200}"/g;
// A login as code, or as a table links it to any server. Tables link to Twitter in the same way.
const MARKED_LOGIN =
  /`([a-z\d][\w.-]{0,38})`|\[\*\*@([\w.\\-]+)\*\*\]\(https:\/\/(?!(?:www\.)?(?:twitter|x)\.com\/)/i;

/** One line of a list, as an entry. Table headers, HTML frames and blank lines are not entries. */
export class LineEntry implements Entry {
  readonly text: string;

  /** `lines` is the whole list, and `at` is the index of the entry's line. */
  constructor(
    readonly lines: readonly string[],
    readonly at: number,
  ) {
    this.text = lines[at] ?? "";
  }

  /** The key also ignores a table's empty columns, which one side of a merge may have added. */
  get key(): string {
    const key = unnumbered(this.text);
    return key.startsWith("|") ? key.replaceAll("| ", "|").replace(/\|+/g, "|") : key;
  }

  shown(): Shown {
    return shownIn(this.text);
  }
}

/** What an entry shows. `naming` is the part that begins with the name, such as a table cell. */
export function shownIn(text: string, naming: string = text): Shown {
  const folded = fold(unescaped(text));
  const revealed = revealAddresses(folded);
  const captions = (folded.match(CAPTION) ?? []).map((it) => it.slice(it.indexOf('"') + 1, -1));
  const lead = nameIn(naming) || (captions[0] ?? "");
  return {
    label: unescaped(unnumbered(text).replace(DECORATION, "")),
    // Words inside addresses, URLs and tags are not names, except in a picture's caption.
    name: folded
      .replace(/^\s*\d+[.)]\s/, "")
      .replace(ADDRESS, " ")
      .replace(/(?:https?:\/\/|mailto:)[^\s)>"]*|<\/?[a-z][^<>]*>/g, " ")
      .concat(" ", captions.join(" ")),
    lead,
    addresses: (revealed.match(ADDRESS) ?? []).map((found) => found.replace(/^['[]+/, "")),
    handles: handlesIn(folded, lead),
    // This is a getter because matching never reads the login, and finding it takes time.
    get login() {
      return loginIn(text);
    },
  };
}

/** A URL's handle is its first path segment, or the last if the entry also shows that word. */
function handlesIn(folded: string, lead: string): string[] {
  const marked = Array.from(folded.matchAll(MARKED_HANDLE), ([, handle = ""]) => handle);
  const linked = Array.from(folded.matchAll(URL_PATH), ([, first = "", last]) =>
    last && (marked.includes(last) || last === fold(lead)) ? last : first,
  );
  return [...marked, ...linked].map((handle) => handle.replace(/\.$/, ""));
}

/** The first login that the text marks as a login, or has in the URL of an account. */
function loginIn(text: string): string | undefined {
  const marked = MARKED_LOGIN.exec(text);
  const linked = linkedAccounts(text.slice(0, marked?.index)).find(({ login }) => login);
  return linked?.login ?? marked?.[1] ?? marked?.[2]?.replaceAll("\\", "");
}

/** The entries in LF-ended lines of any format. */
export function lineEntries(body: string): LineEntry[] {
  const lines = body.split("\n");
  return lines.flatMap((_line, at) => (isEntry(lines, at) ? new LineEntry(lines, at) : []));
}

/** Makes entries for matching from lines that are not part of a file. */
export function looseEntries(body: string, layout: Layout): Entries {
  const patternOf = layout.patternFor(body);
  return { entries: lineEntries(body), entriesFor: (person) => lineEntries(patternOf(person)) };
}

/** Replaces each entry with the result of `map`, or drops it for `undefined`. Other lines stay. */
export function mapEntries(
  lines: readonly string[],
  map: (entry: LineEntry) => Entry | undefined,
): string {
  const mapped = lines.flatMap((line, at) =>
    isEntry(lines, at) ? (map(new LineEntry(lines, at))?.text ?? []) : line,
  );
  return mapped.join("\n");
}

function isEntry(lines: readonly string[], at: number): boolean {
  const line = lines[at] ?? "";
  if (isBlank(line) || isGridFrame(line)) return false;
  return !line.includes("|") || !(isRuleLine(line) || isRuleLine(lines[at + 1] ?? ""));
}

export function unnumbered(line: string): string {
  return normalizeSpaces(line).replace(/^\d+[.)] /, "");
}
