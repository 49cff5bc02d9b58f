# yaml-language-server: $schema=workflow/config.schema.json
# Use `uep run`, then open results/report.html. After an edit, only what is new is computed.
# An axis is a value, a list, or {from, to, step}. `uep init --paper` writes a fuller study.

sweeps:
  my_study:
    channel: bec                 # bec, bsc or awgn
    model: de                    # true thresholds; exit is a quick estimate
    rate: [0.6, 0.75, 0.9]
    d_v_max: 10                  # the highest information degree; the check degree is found for you
    parity_noise: 0.001          # what the protection leaves of the parity bits' noise
    protection_rate: [0.9, {loco: {m: 18, x: 1}}]   # what it costs
    # d_v_min: 4                 # a lower error floor, for some threshold
    # simulate: {length: 2000}   # real frames

  # A code of your own, under your decoder:
  # my_code:
  #   channel: bsc
  #   code: [my_matrix.alist, {regular: [4, 20]}]
  #   parity_noise: [0, 0.001]
  #   decoder: [sum-product, {name: min-sum, bits: 5, llr_step: 0.5, offset: 0.5}]
