# The recommended cleaning: removes each artifact only when and where it occurs.
name: clean
export: [npy]
steps:
  # Keeps every channel. Set positions or as-eog here. Only EEG channels are cleaned.
  - select: {}
  # Interpolates missing samples. A recording with too many is skipped.
  - repair-gaps: {}
  # Dropouts are marked, never cut, and the later steps leave them out.
  - flat-segments: {widen: 0.25s}
  - highpass: {cutoff: 0.5, order: 5, type: eeg}
  - mains: {mains: auto}
  # Bad channels sit out until interpolate. Overrule with bad: [T7] or keep: [Fp1].
  - bad-channels: {}
  # A channel that is faulty for a while is repaired only then.
  - pops: {}
  # To study gamma, set tension: false.
  - muscle: {tension: true}
  - eyes: {}
  - heart: {}
  # Marks what is left of movements. It changes no sample.
  - loud-segments: {}
  - interpolate: {spline: perrin}
  # Switch it off to keep the recording's own reference; no other step depends on it.
  - reference: {to: average}
  # Left out at rates of 160 Hz and below.
  - lowpass: {cutoff: 80, order: 5, type: eeg}
  - quality: {}
