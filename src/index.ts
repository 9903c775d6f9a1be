export { type Config, defineConfig, type FileEntry } from "./config/types.ts";
export { UserError } from "./errors.ts";
export { type CheckedFile, type CheckOptions, type CheckResult, check } from "./lists/check.ts";
export { collectAuthors } from "./lists/collect.ts";
export type { AddOnly } from "./lists/plan.ts";
export type { Options } from "./lists/project.ts";
export type { FileResult } from "./lists/result.ts";
export { type UpdateResult, update } from "./lists/update.ts";
export type { Author } from "./people/fields.ts";
export { Mailmap, type MailmapLine, type MailmapRemoval, type Mapping } from "./people/mailmap.ts";
export type { MailmapEntry } from "./people/mailmap-line.ts";
export type { Reporter } from "./reporter.ts";
export type {
  Filter,
  Format,
  Formatter,
  Formatters,
  ListSettings,
  Metadata,
} from "./settings/list.ts";
