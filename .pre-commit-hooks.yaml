# The commit stage has no name that pre-commit 3.0 knows and 4 accepts without a warning, so the
# first two hooks name no stage. Each finds out where it runs, and acts only where it belongs;
# the name of the message file, the only one that they ask for, is one of their clues.
# Without `verbose`, the framework hides the warnings of a hook that passes.
- id: md-authors
  name: update the list of authors
  description: Adds the commit's author to the list. The commit fails once, so that you can stage it.
  entry: md-authors-hook hook pre-commit
  verbose: true
  language: node
  always_run: true
  require_serial: true
  files: (^|/)(COMMIT_EDITMSG|MERGE_MSG)$
- id: md-authors-check
  name: check the list of authors
  description: Fails a commit or push if the list is stale; with "branch", as `check --grace 30` does.
  entry: md-authors-hook hook check
  language: node
  always_run: true
  require_serial: true
  files: (^|/)(COMMIT_EDITMSG|MERGE_MSG)$
- id: md-authors-post-merge
  name: update the list of authors after a merge
  description: Adds the people whom a merge or pull has brought. It stages nothing.
  entry: md-authors-hook hook post-merge
  verbose: true
  language: node
  always_run: true
  pass_filenames: false
  stages: [post-merge]
