- id: selah
  name: Selah
  description: Checks the whole project, as a change in one file can break or taint another. Needs selah on the PATH.
  entry: selah --no-progress --output-format=compact
  language: system
  types: [php]
  pass_filenames: false
