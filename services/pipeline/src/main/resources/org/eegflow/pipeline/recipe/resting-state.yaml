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
  - zapline: {mains: auto, components: auto, variant: source}
  # PREP. It takes bad and keep too.
  - robust-reference: {}
  # Regression needs an EOG lead. reject: [1] overrules the proposed blink vectors.
  - eog: {subspace: true, during: blinks, regression: true}
  - highpass: {cutoff: 0.5, order: 5, type: eeg}
  # The two kaiser steps are the original source's filters, in place of the Butterworths.
  - kaiser: {stop: 0.25, pass: 1, enabled: false}
  - asr: {burst: 25, window: 0.25}
  - noisy-segments: {bandstop: false, margin: 5, enabled: false}
  # reject: [1, 4] overrules the proposed components.
  - ica: {}
  - interpolate: {spline: perrin}
  # Left out at rates of 160 Hz and below.
  - lowpass: {cutoff: 80, order: 5, type: eeg}
  - kaiser: {pass: 80, stop: 85, enabled: false}
  - quality: {}
