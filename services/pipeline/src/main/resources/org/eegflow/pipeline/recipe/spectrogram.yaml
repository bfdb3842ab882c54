# Spectrogram images of every electrode at four window lengths, for model training.
name: spectrogram

# The rate of a MATLAB file that states none. --fs overrides it.
assume-rate: {mat: 200}

steps:
  # The nineteen 10-20 sites, in the file's order. Without them all, the first 19 EEG channels.
  - select: {type: eeg, sites: 10-20}

  # Interpolates missing samples. A recording with too many is skipped.
  - repair-gaps: {longest: 10s, missing-share: 0.1}

  - notch: {frequencies: [20, 60, 80], q: 75}
  - highpass: {cutoff: 0.5, order: 4}
  - reference: {to: average}

  # Whole windows only. The remainder is cut half from each end.
  - windows: {lengths: [120min, 30min, 15min, 2min], align: center}

  # One PNG for each electrode and window. Add axes: true for pictures that people read.
  - spectrogram: {size: 224}
  # The spectrum of the 10th electrode before and after, as psd.png and psd.csv.
  # Switch it on with --set psd.enabled=true, or choose an electrode with --set psd.channel=Cz.
  - psd: {enabled: false}
