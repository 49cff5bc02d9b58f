# yaml-language-server: $schema=workflow/config.schema.json
# An axis is a value, a list, or {from, to, step} with both ends included.
output: results

sweeps:
  # A Flash medium on which the pattern 101 is weak. Its weights are an illustration, not a
  # measured chip.
  worn_flash:
    medium: {flips: {"101": 400}}
    detector: [bcjr, plain]
    constraint: {a_loco: {m: 16, x: 1}}
    noise: [0.01, 0.03, 0.05, 0.07, 0.1]
    d_v_max: 12

  # Storage rates on a memoryless channel, with a protection that is vouched for.
  soft_reads:
    channel: flash
    reads: [1, 2, 3, 7]
    model: de
    rate: 0.9
    d_v_min: 3
    d_v_max: 8
    protection_rate: {loco: {m: 18, x: 1}}

  # The paper's 18 rows, from their inputs alone, their true thresholds, and their price.
  table_1:
    channel: bec
    model: paper
    protection_rate: &prices [0.9, {loco: {m: 18, x: 1}}]
    points:
      - {d_c: 6, noise: [0.25, 0.28]}
      - {d_c: 8, noise: 0.20}
      - {d_c: 10, noise: 0.14}
      - {d_c: 15, noise: 0.10}
      - {d_c: 7, parity_noise: 0.05, info_noise: 0.50}
      - {d_c: 8, parity_noise: 0.08, info_noise: 0.43}
      - {d_c: 10, parity_noise: 0.08, info_noise: 0.30}
      - {d_c: 12, parity_noise: 0.09, info_noise: 0.21}
      - {d_c: 15, parity_noise: 0.004, info_noise: 0.122}
  table_2:
    channel: bsc
    model: paper
    protection_rate: *prices
    points: &table_2
      - {d_c: 7, noise: 0.082}
      - {d_c: 8, noise: 0.067}
      - {d_c: 9, noise: 0.057}
      - {d_c: 10, noise: 0.0498}
      - {d_c: 11, noise: 0.044}
      - {d_c: 12, noise: 0.039}
      - {d_c: 15, noise: 0.028}
      - {d_c: 20, noise: 0.018}

  # How Table II depends on the grid of its LP.
  table_2_grids:
    channel: bsc
    model: paper
    grid_step: [0.001, 0.002, 0.005, 0.01, 0.02]
    points: *table_2

  # The paper's method on the whole interval, over rate and check degree.
  by_rate:
    channel: [bec, bsc]
    model: exit
    d_c: {from: 5, to: 40}
    rate: {from: 0.55, to: 0.9, step: 0.01}

  # The best codes by density evolution.
  best_codes:
    channel: [bec, bsc, awgn]
    model: de
    d_v_max: 20
    rate: [0.55, 0.63, 0.75, 0.82, 0.9]
    protection_rate: *prices

  # What is left of the gain as the codes get better.
  by_degree_limit:
    channel: [bec, bsc]
    model: de
    rate: 0.63
    d_v_max: [4, 6, 10, 20]

  # What doing without low degrees costs in threshold, and buys in frame errors.
  error_floor:
    channel: bsc
    model: de
    rate: 0.88
    d_v_min: [2, 3, 4]
    d_v_max: 12
    simulate: {method: 1, length: 8000, noise: [0.006, 0.008, 0.01, 0.012], frame_errors: 20, max_frames: 6000}

  # Real frames for the first row of Table II, under the ideal decoder and a hardware one.
  frames:
    channel: bsc
    model: paper
    d_c: 7
    noise: 0.082
    decoder: &decoders
      - sum-product
      - {name: min-sum, bits: 5, llr_step: 0.5, offset: 0.5, schedule: layered}
    simulate: {method: 1, length: [2000, 10000], frame_errors: 50, max_frames: 1000}

  # Codes that are given, and not designed. A file's name can stand here too.
  given_codes:
    channel: bsc
    decoder: *decoders
    protection_rate: 0.9
    code:
      - {regular: [3, 6]}
      - {regular: [4, 10]}
      - {regular: [4, 20]}
      - {name: AR4JA 1/2, base: [[0,0,1,0,2], [1,1,0,1,3], [1,2,0,2,1]], punctured: 5, parity_columns: 3-5}

  # The three threshold tables of the follow-up paper. Parity noise 0 is what it calls doped.
  follow_up_gallager:
    <<: &follow_up {channel: bsc, parity_noise: [0, 0.001]}
    decoder: gallager-a
    code: [regular: [3, 10], regular: [3, 15], regular: [4, 15], regular: [5, 10], regular: [5, 15]]
  follow_up_three_level:
    <<: *follow_up
    decoder: three-level
    code: [regular: [3, 8], regular: [3, 9], regular: [3, 10], regular: [3, 12], regular: [3, 15],
           regular: [3, 27], regular: [4, 10], regular: [4, 16], regular: [5, 10], regular: [5, 15]]
  follow_up_sum_product:
    <<: *follow_up
    code: [regular: [3, 7], regular: [3, 8], regular: [3, 10], regular: [3, 15], regular: [4, 8],
           regular: [4, 10], regular: [4, 20], regular: [5, 15], regular: [5, 20]]
