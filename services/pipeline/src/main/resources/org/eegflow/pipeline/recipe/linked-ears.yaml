# Re-references to the mean of both ears, and writes a CSV of the same name.
name: linked-ears
export: [csv]
steps:
  # M1, M2 and spellings such as EEG A1-Ref count as the ears, which are then dropped.
  # Pz, the recording's own reference, becomes the last channel unless it is there already.
  - reference: {to: [A1, A2], restore: Pz}
