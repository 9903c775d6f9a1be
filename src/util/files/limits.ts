import { UserError } from "../errors.ts";

const MIB = 1024 * 1024;

export interface Limit {
  what: string;
  bytes: number;
}

export const LIMITS = {
  document: { what: "a document", bytes: 32 * MIB },
  mailmap: { what: "a mailmap", bytes: 16 * MIB },
  lock: { what: "a lock", bytes: 16 * MIB },
  json: { what: "a list in JSON", bytes: 4 * MIB },
  yaml: { what: "a list in YAML", bytes: MIB },
  config: { what: "configuration", bytes: MIB },
} as const satisfies Record<string, Limit>;

export function assertWithin(limit: Limit, size: number, file: string): void {
  if (size <= limit.bytes) return;
  throw new UserError(`${file} is over the limit of ${limit.bytes / MIB} MiB for ${limit.what}.`, {
    hint: "Check that this is the right file, and make it smaller.",
  });
}
