#!/bin/sh
# Finds md-authors-hook and runs the hook named in $1, unless the gate shows that it has nothing to
# do. It never stops a commit. For plain git, `md-authors-hook init` copies this file beside the
# hooks, and `uninstall` removes it.

[ "${MD_AUTHORS_SKIP-}" = 1 ] && exit 0

case $0 in
  /*node_modules/md-authors-hook/hooks/*) package=${0%/hooks/*} ;;
  *node_modules/md-authors-hook/hooks/*) package=$PWD/${0%/hooks/*} ;;
  *) package=$PWD/node_modules/md-authors-hook ;;
esac
global=
if [ ! -f "$package/dist/bin.cjs" ]; then
  # A command on PATH goes first. If it is the package that this clone knows, so is its gate.
  global=$(command -v md-authors-hook)
  package=$(git config md-authors-hook.package)
  if [ ! -f "$package/dist/bin.cjs" ]; then
    # The clone has moved, or Yarn has unpacked another version.
    folder=$PWD/$(git config md-authors-hook.folder)
    for found in "$folder" "$folder"/.yarn/unplugged/md-authors-hook-*; do
      package=$found/node_modules/md-authors-hook
      [ ! -f "$package/dist/bin.cjs" ] || break
    done
  fi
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
