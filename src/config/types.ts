import type { ForgeKind } from "../forge/registry.ts";
import type { ListSettings } from "../settings/list.ts";

export interface FileEntry extends Partial<ListSettings> {
  path: string;
}

export interface Settings extends ListSettings {
  files: readonly (FileEntry | string)[];
  forge: ForgeKind | "auto" | "none";
  /** `owner/name`; `null` reads it from the remotes, `false` asks about no project. */
  project: string | null | false;
  /** Where the lists are kept. With `null` or `false`, hooks write on every branch. */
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
