import { bothSides, hasConflict } from "../document/conflicts.ts";
import { readsTheSame, toBytes, withBodies } from "../document/document.ts";
import { entryLines, withoutRepeats } from "../document/entries.ts";
import { unknownLogins } from "../document/logins.ts";
import { markerKind } from "../document/markers.ts";
import { type Matching, matchEntries } from "../document/match.ts";
import { UserError } from "../errors.ts";
import type { FileChange } from "../files/write.ts";
import type { Person } from "../people/select.ts";
import type { ListConfig } from "../settings/list.ts";
import { withoutBlankEdges } from "../text/lines.ts";
import type { Census } from "./people.ts";
import { type Copy, openCopy, type Slot } from "./slots.ts";

/**
 * Why a list is only added to: it is configured so, the clone is shallow, the forge has not
 * answered, or the list shows logins that nothing else knows.
 */
export type AddOnly = "append" | "shallow" | "forge" | "logins";

interface Filling {
  body: string;
  added: readonly Person[];
  removed: readonly string[];
  addOnly: AddOnly | undefined;
  /** Nobody was found, and the list was kept. */
  keptFilled: boolean;
}

/** What an update would do to one version of a document. */
export interface Plan extends FileChange {
  copy: Copy;
  changed: boolean;
  text: string;
  fillings: Filling[];
}

/** `bodies` stand in for what the slots hold now. */
export function planCopy(copy: Copy, census: Census, bodies?: readonly string[]): Plan {
  const plan = planFrom(
    copy,
    copy.slots.map((slot, at) => fill({ ...slot, body: bodies?.[at] ?? slot.body }, census)),
  );
  if (plan.changed && copy.slots.some(({ list }) => list.heading)) assertFoundAgain(plan, census);
  return plan;
}

function planFrom(copy: Copy, fillings: Filling[]): Plan {
  const { document, slots, bytes, target } = copy;
  const text = withBodies(
    document,
    slots.map((slot) => slot.region),
    fillings.map((filling) => filling.body),
  );
  const changed = text !== document.lines.join("");
  const after = changed || !bytes ? toBytes(document, text) : bytes;
  return { path: target.path, before: bytes, after, copy, changed, text, fillings };
}

/** The reason that holds whatever the list says. */
export function addOnlyReason(list: ListConfig, { facts }: Census): AddOnly | undefined {
  if (list.append) return "append";
  if (list.source !== "git") return undefined;
  if (facts.shallow) return "shallow";
  return facts.forge && !facts.answers ? "forge" : undefined;
}

function fill(slot: Slot, census: Census): Filling {
  const { list, layout } = slot;
  const people = census.listed(list);
  const body = hasConflict(slot.body)
    ? layout.tidy(withoutRepeats(bothSides(slot.body)))
    : slot.body;
  let addOnly = addOnlyReason(list, census);
  const same: Filling = { body, added: [], removed: [], addOnly, keptFilled: false };
  if (people.length === 0) return { ...same, keptFilled: body !== "" && !addOnly };

  const wanted = addOnly ? undefined : checked(slot, layout.render(people));
  if (wanted && readsTheSame(body, wanted)) return { ...same, body: wanted };
  const matching = matchEntries(body, people, layout);
  const unlocked = !census.facts.answers && list.source === "git";
  if (!addOnly && unlocked && unknownLogins(body, matching, layout).size > 0) addOnly = "logins";
  if (wanted && !addOnly)
    return { ...same, body: wanted, added: matching.missing, removed: matching.strays };

  const added = withinLimit(matching, body, list);
  return { ...same, addOnly, added, body: checked(slot, layout.append(body, added), body) };
}

/** Part of a history has other leaders than the whole, and they must not stretch a full list. */
function withinLimit({ missing }: Matching, body: string, { limit, append }: ListConfig): Person[] {
  return limit > 0 && !append
    ? missing.slice(0, Math.max(0, limit - entryLines(body).length))
    : missing;
}

/** Outside Markdown nothing is escaped, so an entry could pass for the list's own edge. */
function checked({ list }: Slot, rendered: string, old = ""): string {
  const body = withoutBlankEdges(rendered);
  if (list.whole) return old === "" && body.startsWith("#") ? ` ${body}` : body;
  const fresh = body.startsWith(old) ? body.slice(old.length) : body;
  const marker = /<!--|\/\*/.test(fresh) ? fresh.split("\n").find(markerKind) : undefined;
  if (marker === undefined) return body;
  throw new UserError(`${list.path}: the entry "${marker}" would read as a marker.`, {
    hint: "Change the format, or rename or ignore that person.",
  });
}

/** Under a heading, entries that Markdown takes for a second list would be added on every run. */
function assertFoundAgain({ path, copy, after, fillings }: Plan, census: Census): void {
  const { slots } = openCopy(copy.target, after, census);
  const lost = fillings.findIndex(
    ({ body, added }, at) => added.length > 0 && !readsTheSame(slots[at]?.body ?? "", body),
  );
  const list = copy.slots[lost]?.list;
  if (!list) return;
  throw new UserError(
    `${path}: under "${list.heading}", the new entries would not form one list with those that are there.`,
    {
      hint: 'Set "format" to the kind of list that is there, or place the list between markers.',
    },
  );
}
