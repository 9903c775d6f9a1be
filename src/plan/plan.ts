import type { ListConfig } from "../config/schema/list.ts";
import { obstacleTo } from "../forge/remote/locate.ts";
import type { Entry } from "../matching/entry.ts";
import { ownersOfNamelessEntries, unknownLogins } from "../matching/logins.ts";
import { type Matching, matchEntries } from "../matching/match.ts";
import type { Person } from "../people/select.ts";
import { derive } from "../project/derived.ts";
import { type Document, listsShownIn, openDocument, textWith } from "../project/document.ts";
import type { People } from "../project/people.ts";
import { targetOf } from "../targets/registry.ts";
import {
  type Block,
  type FirstFiles,
  isContributionList,
  isList,
  type List,
} from "../targets/target.ts";
import type { Obstacle } from "../util/errors.ts";
import type { FileChange } from "../util/files/write.ts";
import { encode } from "../util/text/encoding.ts";
import { readsTheSame } from "../util/text/lines.ts";
import { type Joined, joinedEntries } from "./joined.ts";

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
  /** Nobody was found to list, so the list keeps its entries instead of being emptied. */
  keptFilled: boolean;
  /** For a kept list, how people matched the entries that it had before. */
  matching?: Matching;
}

/** What an update would do to one document. */
export interface Plan extends FileChange {
  document: Document;
  changed: boolean;
  text: string;
  /** For each block in the document, its new form and the change of the list it is or shows. */
  changes: (ListChange & { block: Block })[];
  /** Why the forge cannot be asked, if it cannot. */
  obstacle: Obstacle | undefined;
}

/** What to plan from, in place of the blocks that the files hold now. */
export interface BaseLists {
  /** Another version of a block in the file `path`; `undefined` to plan from the block as it is. */
  of(block: Block, path: string): Block | undefined;
  /** Whether the base lists are the blocks from before an abandoned attempt at this commit. */
  areEarlier?: boolean;
}

/** What a plan is computed from, besides the document and the people. */
interface PlanInputs {
  baseLists?: BaseLists | undefined;
  firstFiles?: FirstFiles;
}

/** Plans documents. Git is asked beforehand, and only if a contribution list gets a newcomer. */
export async function planDocuments(
  documents: readonly Document[],
  people: People,
  baseLists?: BaseLists,
): Promise<Plan[]> {
  const lists = documents.flatMap(listsShownIn).filter(isContributionList);
  const newcomers = lists.flatMap((list) => newcomersTo(baseOf(list, baseLists), people));
  const firstFiles = await people.readFirstFiles(newcomers);
  return documents.map((document) => planDocument(document, people, { baseLists, firstFiles }));
}

/** The pure part of `planDocuments`: it reads no file and starts no program. */
export function planDocument(document: Document, people: People, inputs: PlanInputs = {}): Plan {
  const { path, bytes, encoding } = document;
  const changes = planBlocks(document, people, inputs);
  const written = changes.filter(({ list }) => list.config.write).map(({ block }) => block);
  const text = textWith(document, written);
  const changed = text !== document.text;
  const after = changed || !bytes ? encode({ text, encoding }, path) : bytes;
  const obstacle = people.inputs.forge && obstacleTo(people.inputs.forge);
  const plan = { path, before: bytes, after, document, changed, text, changes, obstacle };
  if (changed) assertFoundAgain(plan, people);
  return plan;
}

function planBlocks(document: Document, people: People, inputs: PlanInputs): Plan["changes"] {
  const { file, blocks, sourceList } = document;
  const source = sourceList && planFromBase(sourceList, people, inputs);
  const bases = blocks.map((it) => (isList(it) ? it : (inputs.baseLists?.of(it, file.path) ?? it)));
  return derive(file, bases, source?.list).flatMap((block, at) => {
    if (isList(block)) {
      const change = planFromBase(block, people, inputs);
      return { ...change, block: change.list };
    }
    if (!source) return [];
    const { list, addOnly } = source;
    const added = block.source === blocks[at]?.source ? [] : source.added;
    return { block, list, added, removed: [], addOnly, keptFilled: false };
  });
}

function baseOf(list: List, baseLists: BaseLists | undefined): List {
  return (baseLists?.of(list, list.config.path) ?? list) as List;
}

function planFromBase(own: List, people: People, inputs: PlanInputs): ListChange {
  const base = baseOf(own, inputs.baseLists);
  const change = planList(base, people, inputs.firstFiles);
  if (own.source === base.source) return change;
  // When a commit is retried, its files include our own changes. Those must not alter the kinds of
  // contribution that the first attempt gave a newcomer.
  const keysOf = ({ entries }: List): string => entries.map(({ key }) => key).join("\n");
  const isRetry =
    inputs.baseLists?.areEarlier && isContributionList(own) && keysOf(own) === keysOf(change.list);
  return relativeTo(own, isRetry ? { ...change, list: own } : change, people);
}

function planList(old: List, people: People, firstFiles?: FirstFiles): ListChange {
  const { config } = old;
  const listed = people.listed(config);
  let addOnly = addOnlyReason(config, people);
  const unchanged: ListChange = { list: old, added: [], removed: [], addOnly, keptFilled: false };
  if (config.append) {
    const added = newcomersTo(old, people);
    const list = old.withPeople(added, firstFiles);
    return { ...unchanged, list, added, matching: people.match(old) };
  }
  if (listed.length === 0) return { ...unchanged, keptFilled: old.source !== "" && !addOnly };

  const anew = addOnly ? undefined : old.withSource("").withPeople(listed);
  if (anew && readsTheSame(old.source, anew.source)) return { ...unchanged, list: anew };
  if (anew && old.readsAs(anew)) return unchanged;
  const matching = matchRest(old, listed, anew);
  const hasNoLock = !people.inputs.accounts && config.source === "git";
  const { origin } = people.inputs;
  if (!addOnly && hasNoLock) {
    const owners = new Set(ownersOfNamelessEntries(old, matching, people.everyone(config), origin));
    if (owners.size > 0 || unknownLogins(old, matching, origin).size > 0) addOnly = "logins";
    matching.missing = matching.missing.filter((person) => !owners.has(person));
  }
  if (anew && !addOnly) {
    const { missing: added, unmatchedEntries: removed } = matching;
    return { ...unchanged, list: anew, added, removed, joined: joinedEntries(listed, matching) };
  }

  // A shallow clone ranks people differently, so never add beyond `limit`.
  const room = config.limit > 0 ? config.limit - old.entries.length : Infinity;
  const added = matching.missing.slice(0, Math.max(0, room));
  return { ...unchanged, addOnly, added, list: old.withPeople(added) };
}

/** The people who are to be added to a kept list. */
function newcomersTo(list: List, people: People): Person[] {
  // A shallow clone cannot tell whose first commit is older than `since`.
  const cannotTell = list.config.since !== null && people.shallow;
  if (cannotTell || !list.config.write) return [];
  return people.match(list).missing.filter((it) => !it.excluded);
}

/** Restates a change that was planned from a base list, relative to the list in the file. */
function relativeTo(own: List, change: ListChange, people: People): ListChange {
  const listed = people.listed(own.config);
  const matching = matchEntries(own, listed);
  const { missing, unmatchedEntries } = matching;
  const kept = new Set(change.list.entries.map(({ key }) => key));
  const isNew = new Set(missing);
  return {
    ...change,
    added: change.added.filter((person) => isNew.has(person)),
    removed: unmatchedEntries.filter(({ key }) => !kept.has(key)),
    joined: change.addOnly ? [] : joinedEntries(listed, matching),
  };
}

/** Why a list is only added to, as far as that does not depend on its content. */
export function addOnlyReason(config: ListConfig, { inputs }: People): AddOnly | undefined {
  if (config.append) return config.write ? "append" : "watch";
  if (config.source !== "git") return undefined;
  if (inputs.shallow) return "shallow";
  return inputs.forge && !inputs.accounts ? "forge" : undefined;
}

/** Matches only the entries from the first that differs from the new list, which saves time. */
function matchRest(old: List, listed: readonly Person[], anew: List | undefined): Matching {
  const { entries } = old;
  const wanted = anew?.entries.length === listed.length ? anew.entries : [];
  let known = 0;
  while (known < wanted.length && entries[known]?.text === wanted[known]?.text) known++;
  const rest = { entries: entries.slice(known), entriesFor: old.entriesFor.bind(old) };
  return matchEntries(rest, listed.slice(known));
}

/** Throws if a target that finds its list by the entries would not find the planned list. */
function assertFoundAgain({ document, after, changes }: Plan, people: People): void {
  let again: Block[] | undefined;
  changes.forEach(({ block, list, added }, at) => {
    const { notFoundAgain } = targetOf(list.config);
    if (!notFoundAgain || added.length === 0) return;
    again ??= openDocument(document.file, after, people).blocks;
    if (!readsTheSame(again[at]?.source ?? "", block.source)) throw notFoundAgain(list.config);
  });
}
