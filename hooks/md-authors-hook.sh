#!/bin/sh
# Finds md-authors-hook and runs the hook named in $1, unless the gate (gate.sh) shows that the hook
# has nothing to do. This script never stops a commit. For plain git, `md-authors-hook init` copies
# it beside the hooks, and `uninstall` removes that copy.

[ "${MD_AUTHORS_SKIP-}" = 1 ] && exit 0

# Look in the project's node_modules first. husky and other managers run this script from there.
case $0 in
  /*node_modules/md-authors-hook/hooks/*) package=${0%/hooks/*} ;;
  *node_modules/md-authors-hook/hooks/*) package=$PWD/${0%/hooks/*} ;;
  *) package=$PWD/node_modules/md-authors-hook ;;
esac
global=
if [ ! -f "$package/dist/bin.cjs" ]; then
  # Otherwise use the command on PATH, or else the package that this clone's git settings name.
  global=$(command -v md-authors-hook)
  package=$(git config md-authors-hook.package)
  if [ ! -f "$package/dist/bin.cjs" ]; then
    # The path in the settings is outdated if the clone has moved, or if Yarn has unpacked another
    # version. Search from the folder whose package.json depends on us.
    folder=$PWD/$(git config md-authors-hook.folder)
    for found in "$folder" "$folder"/.yarn/unplugged/md-authors-hook-*; do
      package=$found/node_modules/md-authors-hook
      [ ! -f "$package/dist/bin.cjs" ] || break
    done
  fi
  # If the command on PATH is another copy of the package, run it without this copy's gate.
  [ -z "$global" ] || [ "$global" -ef "$package/dist/bin.cjs" ] || package=
fi

if [ -n "$package" ] && [ -f "$package/hooks/gate.sh" ]; then
  . "$package/hooks/gate.sh"
  nothing_to_do "$package" "$1" && exit 0
  export MD_AUTHORS_FULL=1
fi

if ! command -v node >/dev/null 2>&1; then
  echo "md-authors-hook: skipped, because Node is not on PATH." >&2
elif [ -n "$package" ] && [ -f "$package/dist/bin.cjs" ]; then
  node "$package/dist/bin.cjs" hook "$@"
elif [ -n "$global" ]; then
  "$global" hook "$@"
else
  echo "md-authors-hook: skipped, because the package is not installed." >&2
fi
exit 0
