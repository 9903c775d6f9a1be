// What released/record.js and released.test.js both need.
import { tempDir } from "./environment.js";
import { NPM_ENV } from "./packed.js";
import { Repo } from "./repo.js";

/** Installs packages that are no development dependencies, and gives their folders for `link`. */
export function fromRegistry(specifiers = []) {
  if (specifiers.length === 0) return [];
  const folder = new Repo(tempDir()).write("package.json", "{}");
  folder.must("npm", ["install", "--ignore-scripts", ...specifiers], { env: NPM_ENV });
  const names = Object.keys(JSON.parse(folder.read("package.json")).dependencies);
  return names.map((name) => folder.path(`node_modules/${name}`));
}

/** Keeps pre-commit.com and prek out of the user's home folder. */
export const managerHomes = () => ({ PRE_COMMIT_HOME: tempDir(), PREK_HOME: tempDir() });
