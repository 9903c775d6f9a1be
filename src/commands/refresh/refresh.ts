import { obstacleTo } from "../../forge/remote/locate.ts";
import { siteName } from "../../forge/remote/site.ts";
import { fetchAccounts } from "../../plan/lock-update.ts";
import { readPeople } from "../../project/people.ts";
import { listsOf, type Options, openProject } from "../../project/project.ts";

export interface RefreshResult {
  host: string;
  /** How many commit addresses have an account result, and how many still have none. */
  known: number;
  unknown: number;
  /** Whether the forge cannot be asked at all, so that another try would not help. */
  isStuck: boolean;
}

/** Asks the forge about people not yet known, and writes the user cache only. */
export async function refresh(options: Options): Promise<RefreshResult | undefined> {
  const project = await openProject(options);
  const lists = project.files.length > 0 ? listsOf(project) : [project.mainList];
  const people = await readPeople(project, { lists });
  const { forge, accounts } = people.inputs;
  if (!forge) return undefined;
  const fresh = await fetchAccounts(project, people);
  const queries = people.accountQueries();
  const known = queries.filter(({ hash }) => fresh.has(hash) || accounts?.has(hash)).length;
  const isStuck = obstacleTo(forge) !== undefined;
  return { host: siteName(forge), known, unknown: queries.length - known, isStuck };
}
