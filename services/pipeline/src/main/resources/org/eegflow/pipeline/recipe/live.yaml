# Band power and signal quality every second, and a spectrogram every 2 minutes, while a feed runs.
name: live

steps:
  - select: {type: eeg}

  # A run of missing samples up to 1 s is interpolated. A longer one becomes a gap.
  - repair-gaps: {longest: 1s}

  # Before the filters, which would hide mains hum and a drifting electrode.
  # The trace is what the console draws, in points a second. It is not kept.
  - signal-quality: {every: 1s, trace-rate: 50}

  # Causal filters add no waiting. Keep only your own mains frequency if you know it.
  - notch: {frequencies: [50, 60], q: 30, phase: causal, start: steady}
  - highpass: {cutoff: 0.5, order: 4, phase: causal, start: steady}
  - reference: {to: average}

  - band-power: {bands: classic, every: 1s, length: 2s, segment: 2s}
  - windows: {lengths: [2min], align: start}
  - spectrogram: {size: 224}
