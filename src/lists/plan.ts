import type { Obstacle } from "../errors.ts";
import type { FileChange } from "../files/write.ts";
import { obstacleTo } from "../forge/obstacle.ts";
import type { Entry } from "../people/entry.ts";
import { unknownLogins } from "../people/logins.ts";
import { type Matching, matchEntries } from "../people/match.ts";
import type { Person } from "../people/select.ts";
import type { ListConfig } from "../settings/list.ts";
import { targetOf } from "../targets/registry.ts";
import { isRoster, type List } from "../targets/target.ts";
import { encode } from "../text/encoding.ts";
import { readsTheSame } from "../text/lines.ts";
import { type Document, openDocument, textWith } from "./document.ts";
import { following, leaderOf } from "./followers.ts";
import { type Joined, joinedEntries } from "./joined.ts";
import type { People } from "./people.ts";

/**
 * Why a list is only added to: it is configured so, or only watched, the clone is shallow,
 * the forge has not answered, or the list shows logins that nothing else knows.
 */
export type AddOnly = "append" | "watch" | "shallow" | "forge" | "logins";

/** What an update makes of one list. */
interface ListChange {
  list: List;
  added: readonly Person[];
  removed: readonly Entry[];
  joined?: readonly Joined[];
  addOnly: AddOnly | undefined;
  /** Nobody was found, and the list was kept. */
  keptFilled: boolean;
  /** Under `append`, how everyone went with the entries that the list had. */
  matching?: Matching;
}

/** What an update would do to one document. */
export interface Plan extends FileChange {
  document: Document;
  changed: boolean;
  text: string;
  changes: ListChange[];
  /** What keeps the forge from ever answering. */
  obstacle: Obstacle | undefined;
}

/** What to plan from, in place of the lists that the files hold now. */
export interface StandIns {
  of(list: List): List;
  /** They are what the lists were before a try at this commit. */
  areEarlier?: boolean;
}

export function planDocument(
  document: Document,
  people: People,
  standIns: StandIns = { of: (list) => list },
): Plan {
  const { path, bytes, encoding } = document;
  const changes = changesOf(document.lists, people, standIns);
  const planned = changes.map(({ list }) => list).filter(({ config }) => config.write);
  const text = textWith(document, planned);
  const changed = text !== document.text;
  const after = changed || !bytes ? encode({ text, encoding }, path) : bytes;
  const obstacle = people.inputs.forge && obstacleTo(people.inputs.forge);
  const plan = { path, before: bytes, after, document, changed, text, changes, obstacle };
  if (changed) assertFoundAgain(plan, people);
  return plan;
}

function changesOf(lists: readonly List[], people: People, standIns: StandIns): ListChange[] {
  let lead: ListChange | undefined;
  const followed = following(lists.map(standIns.of), (config) => {
    const leader = leaderOf(config, people);
    lead = leader && planFrom(leader, standIns.of(leader), { people, standIns });
    return lead?.list;
  });
  return lists.map((own, at) => {
    const list = followed[at] ?? own;
    if (!own.config.follows) return planFrom(own, list, { people, standIns });
    const added = list.source === own.source ? [] : (lead?.added ?? []);
    return { list, added, removed: [], addOnly: lead?.addOnly, keptFilled: false };
  });
}

function planFrom(
  own: List,
  standIn: List,
  { people, standIns }: { people: People; standIns: StandIns },
): ListChange {
  const change = planList(standIn, people);
  if (own.source === standIn.source) return change;
  // A second try has our own changes among its files, which must not make other entries.
  const keysOf = ({ entries }: List): string => entries.map(({ key }) => key).join("\n");
  const isRetry = standIns.areEarlier && isRoster(own) && keysOf(own) === keysOf(change.list);
  return seenFrom(own, isRetry ? { ...change, list: own } : change, people);
}

function planList(old: List, people: People): ListChange {
  const { config } = old;
  const listed = people.listed(config);
  let addOnly = addOnlyReason(config, people);
  const same: ListChange = { list: old, added: [], removed: [], addOnly, keptFilled: false };
  if (config.append) return { ...same, ...additionsTo(old, people) };
  if (listed.length === 0) return { ...same, keptFilled: old.source !== "" && !addOnly };

  const anew = addOnly ? undefined : old.withSource("").withPeople(listed);
  if (anew && readsTheSame(old.source, anew.source)) return { ...same, list: anew };
  if (anew && old.readsAs(anew)) return same;
  const matching = matchRest(old, listed, anew);
  const unlocked = !people.inputs.answers && config.source === "git";
  const hasOrigin = people.inputs.origin !== undefined;
  if (!addOnly && unlocked && unknownLogins(old, matching, hasOrigin).size > 0) addOnly = "logins";
  if (anew && !addOnly)
    return {
      ...same,
      list: anew,
      added: matching.missing,
      removed: matching.strays,
      joined: joinedEntries(listed, matching),
    };

  // Part of a history has other leaders than the whole, and they must not stretch a full list.
  const room = config.limit > 0 ? config.limit - old.entries.length : Infinity;
  const added = matching.missing.slice(0, Math.max(0, room));
  return { ...same, addOnly, added, list: old.withPeople(added) };
}

/** Everyone is looked for, as the entry of someone who is left out is still not another's. */
function additionsTo(old: List, people: People): Pick<ListChange, "list" | "added" | "matching"> {
  const { config } = old;
  const matching = matchEntries(old, people.everyone(config));
  // A shallow clone cannot tell whose first commit is older.
  const isBlind = config.since !== null && people.shallow;
  const added = isBlind || !config.write ? [] : matching.missing.filter((it) => !it.excluded);
  const known = targetOf(config).readsFirstFiles ? people : undefined;
  return { list: old.withPeople(added, known), added, matching };
}

/** A change that started from a stand-in, with who comes and goes in the list that is there. */
function seenFrom(own: List, change: ListChange, people: People): ListChange {
  const listed = people.listed(own.config);
  const matching = matchEntries(own, listed);
  const { missing, strays } = matching;
  const kept = new Set(change.list.entries.map(({ key }) => key));
  const isNew = new Set(missing);
  return {
    ...change,
    added: change.added.filter((person) => isNew.has(person)),
    removed: strays.filter(({ key }) => !kept.has(key)),
    joined: change.addOnly ? [] : joinedEntries(listed, matching),
  };
}

/** The reason that holds whatever the list says. */
export function addOnlyReason(config: ListConfig, { inputs }: People): AddOnly | undefined {
  if (config.append) return config.write ? "append" : "watch";
  if (config.source !== "git") return undefined;
  if (inputs.shallow) return "shallow";
  return inputs.forge && !inputs.answers ? "forge" : undefined;
}

/** As far as the list begins like the one written anew, it is known which entry is whose. */
function matchRest(old: List, listed: readonly Person[], anew: List | undefined): Matching {
  const { entries } = old;
  const wanted = anew?.entries.length === listed.length ? anew.entries : [];
  let known = 0;
  while (known < wanted.length && entries[known]?.text === wanted[known]?.text) known++;
  const rest = { entries: entries.slice(known), entriesFor: old.entriesFor.bind(old) };
  return matchEntries(rest, listed.slice(known));
}

function assertFoundAgain({ document, after, changes }: Plan, people: People): void {
  let again: List[] | undefined;
  changes.forEach(({ list, added }, at) => {
    const { notFoundAgain } = targetOf(list.config);
    if (!notFoundAgain || added.length === 0) return;
    again ??= openDocument(document.file, after, people).lists;
    if (!readsTheSame(again[at]?.source ?? "", list.source)) throw notFoundAgain(list.config);
  });
}
