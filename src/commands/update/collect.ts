import type { ListConfig } from "../../config/schema/list.ts";
import { withResults } from "../../forge/lock.ts";
import { matchEntries } from "../../matching/match.ts";
import { type Author, toAuthor } from "../../people/fields.ts";
import type { Person } from "../../people/select.ts";
import { warnIfShallow } from "../../plan/add-only.ts";
import { fetchAccounts } from "../../plan/lock-update.ts";
import { readPeople } from "../../project/people.ts";
import { listsOf, type Options, openProject, type Project } from "../../project/project.ts";
import { layoutForPipe } from "../../render/formats.ts";
import { formatOf } from "../../render/registry.ts";
import { looseEntries } from "../../targets/document/entries.ts";
import { UserError } from "../../util/errors.ts";
import { withLineFeeds } from "../../util/text/lines.ts";

/** The people of the list, in its order. It may ask the forge, and writes no tracked file. */
export async function collectAuthors(options: Options = {}): Promise<Author[]> {
  const project = await openProject(options);
  const people = await collectPeople(project, chosenList(project, options));
  return people.map((person, at) => toAuthor(person, at + 1));
}

/** The list as text. With `append`, only the people missing from the text that `readOld` gives. */
export async function printList(options: Options, readOld: () => Promise<string>): Promise<string> {
  const project = await openProject(options);
  const list = chosenList(project, options);
  const layout = layoutForPipe(list);
  const everyone = await collectPeople(project, list);
  // Only the flag reads stdin: a configured "append" is about the file.
  const old = options.append ? withLineFeeds(await readOld()) : "";
  const { missing } = matchEntries(looseEntries(old, layout), everyone);
  const firstIndex = everyone.length - missing.length + 1;
  return formatOf(list).print?.(missing, firstIndex) ?? layout.addition(old, missing);
}

/** The settings of the named file or, if no file is named, the settings outside `files`. */
function chosenList(project: Project, { files = [] }: Options): ListConfig {
  if (files.length > 1) {
    throw new UserError("only one list can be printed at a time.", {
      hint: "Name one file, or none.",
    });
  }
  return (files.length === 1 && listsOf(project)[0]) || project.mainList;
}

async function collectPeople(project: Project, list: ListConfig): Promise<Person[]> {
  const { reporter, refresh } = project;
  if (list.source === "git") warnIfShallow(project);
  const known = await readPeople(project, { lists: [list] });
  const fresh = await fetchAccounts(project, known);
  const accounts = withResults(known.inputs.accounts ?? new Map(), fresh, refresh);
  const people = accounts ? known.with({ accounts }) : known;
  for (const problem of [...people.problems([list]), ...people.idlePaths(list)])
    reporter.warn(problem);
  return people.listed(list);
}
