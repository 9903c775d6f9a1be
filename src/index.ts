export {
  type CheckedFile,
  type CheckOptions,
  type CheckResult,
  check,
} from "./commands/check/check.ts";
export { collectAuthors } from "./commands/update/collect.ts";
export { type UpdateResult, update } from "./commands/update/update.ts";
export type {
  Filter,
  Format,
  Formatter,
  Formatters,
  ListSettings,
  Metadata,
} from "./config/schema/list.ts";
export { type Config, defineConfig, type FileEntry } from "./config/types.ts";
export type { Author } from "./people/fields.ts";
export type { MailmapEntry } from "./people/mailmap/line.ts";
export {
  Mailmap,
  type MailmapLine,
  type MailmapRemoval,
  type Mapping,
} from "./people/mailmap/mailmap.ts";
export type { AddOnly } from "./plan/plan.ts";
export type { FileResult } from "./plan/result.ts";
export type { Options } from "./project/project.ts";
export { UserError } from "./util/errors.ts";
export type { Reporter } from "./util/reporter.ts";
