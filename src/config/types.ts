import type { ForgeKind } from "../forge/registry.ts";
import type { ListSettings } from "./schema/list.ts";

export interface FileEntry extends Partial<ListSettings> {
  path: string;
}

export interface Settings extends ListSettings {
  files: readonly (FileEntry | string)[];
  forge: ForgeKind | "auto" | "none";
  /** `owner/name`. With `null` it is read from the remotes. With `false` no project is queried. */
  project: string | null | false;
  /** The branches on which hooks write the lists. `null` and `false` mean every branch. */
  branch: string | readonly string[] | false | null;
  postMerge: "update" | "warn" | "off";
  backgroundRefresh: boolean;
}

/** What a configuration file holds. */
export type Config = Partial<Settings>;

/** Gives a JavaScript configuration its types. */
export function defineConfig(config: Config): Config {
  return config;
}
