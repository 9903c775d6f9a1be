import { obstacleTo } from "../../forge/remote/locate.ts";
import { siteName } from "../../forge/remote/site.ts";
import { fetchAccounts } from "../../plan/lock-update.ts";
import { readPeople } from "../../project/people.ts";
import { listsOf, type Options, openProject } from "../../project/project.ts";
import { counted } from "../../util/text/lines.ts";

const NO_FORGE =
  'there is nobody to ask for logins: no remote leads to a public forge, or "forge" is none. For a server of your own, name its kind with --forge, or with "forge" in the configuration.';

/** Asks the forge about people not yet known, writes only the user cache, and returns a summary. */
export async function refresh(options: Options): Promise<string> {
  const project = await openProject(options);
  const lists = project.files.length > 0 ? listsOf(project) : [project.mainList];
  const people = await readPeople(project, { lists });
  const { forge, accounts } = people.inputs;
  if (!forge) return NO_FORGE;
  const fresh = await fetchAccounts(project, people);
  const queries = people.accountQueries();
  const known = queries.filter(({ hash }) => fresh.has(hash) || accounts?.has(hash)).length;
  const summary = `${siteName(forge)} has answered for ${counted(known, "address", "addresses")}.`;
  // If the forge cannot be asked at all, another run would not help.
  if (known === queries.length || obstacleTo(forge)) return summary;
  return `${summary} ${queries.length - known} more must wait for the next run; their commits may not be pushed yet.`;
}
