import type { ListConfig } from "../settings/list.ts";
import { heading } from "./heading.ts";
import { markers } from "./markers.ts";
import type { Target } from "./target.ts";
import { whole } from "./whole.ts";

/** Every target. The last takes any list. */
export const TARGETS: readonly Target[] = [whole, heading, markers];

export function targetOf(config: ListConfig): Target {
  return TARGETS.find((target) => target.takes(config)) ?? markers;
}
