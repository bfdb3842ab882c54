# Epochs, band powers and study figures for the Iowa Gambling Task data set.
name: igt
# EEG.csv states no rate. --fs overrides this one.
assume-rate: {csv: 256}
# Writes the balance and band power figures, over all subjects, to study/.
study: igt
steps:
  - reference: {to: [A1, A2], restore: Pz}
  - bandpass: {low: 0.5, high: 70, order: 3}
  - bandstop: {low: 59.5, high: 60.5, order: 3}
  - epochs:
      # First 20 epochs from the three minutes of rest...
      label: baseline
      count: 20
      from: 5s
      to: 175s
      # ...then one for each decision.
      table: IGT.csv
      sample-column: EEG sample
      expect: 200
      # Samples t-511 to t+512, counted from 1.
      before: 2s
      after: 2s
      indexing: matlab
  # The filters run on each epoch by itself.
  - band-power:
      method: periodogram
      bands:
        noise-floor:
          range: [70, 128]
          filters:
            - {bandstop: [59.5, 60.5], order: 5}
            - {bandstop: [119.5, 120.5], order: 5}
            - {bandpass: [70, 127], order: 5}
        band-of-interest:
          range: [0.5, 16]
          filters:
            - {bandpass: [0.5, 16], order: 5}
