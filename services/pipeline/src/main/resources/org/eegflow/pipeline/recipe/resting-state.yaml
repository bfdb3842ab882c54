# Cleans resting-state EEG unattended: bad channels, mains, PREP, blinks, ASR and ICA.
name: resting-state
export: [npy]
steps:
  # Keeps every channel. Set positions or as-eog here. Only EEG channels are cleaned.
  - select: {}
  # Interpolates missing samples. A recording with too many is skipped.
  - repair-gaps: {}
  # Bad samples are marked, never cut.
  - flat-segments: {}
  # Bad channels sit out until interpolate. Overrule with bad: [T7] or keep: [Fp1].
  - psd-channels: {threshold: 5}
  - noisy-segments: {threshold: 10}
  - zapline: {mains: auto, remove: auto}
  # PREP. It takes bad and keep too.
  - robust-reference: {}
  - highpass: {cutoff: 0.5, order: 5, type: eeg}
  - interpolate: {spline: perrin}
  # Left out at rates of 160 Hz and below.
  - lowpass: {cutoff: 80, order: 5, type: eeg}
  - quality: {}
