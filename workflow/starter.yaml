# yaml-language-server: $schema=workflow/config.schema.json
# Use `uep run`, then open results/report.html. After an edit, only what is new is computed.
# An axis is a value, a list, or {from, to, step}. `uep init --paper` writes a fuller study.
sweeps:
  my_medium:
    # How often each pattern fails, where all others weigh 1. This is an illustration, not a
    # measured chip: put yours here.
    medium: {flips: {"101": 400}}
    detector: [bcjr, plain]             # with knowledge of the patterns, and without
    constraint: {a_loco: {m: 16, x: 1}}  # the protection
    noise: [0.005, 0.02, 0.05, 0.09]    # raw bit error rates; or give an overall_rate
    d_v_min: 3                          # the degrees of the information bits; 2 gives a high floor
    d_v_max: 8
    # simulate: {length: 8192, target_fer: 1e-2}   # real frames, of this many cells

  # A matrix of your own, under your decoder:
  # my_code:
  #   channel: flash                    # or bec, bsc, awgn
  #   reads: [1, 3]
  #   code: my_matrix.qc
  #   decoder: {name: min-sum, bits: 5, offset: 0.5, schedule: layered, llr_noise: 0.01}
  #   parity_noise: 0.001               # what you vouch that the protection leaves,
  #   protection_rate: 0.9              # and what it costs
  #   simulate: {target_fer: 1e-3}
