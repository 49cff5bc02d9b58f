# yaml-language-server: $schema=workflow/config.schema.json
# An axis is a value, a list, or {from, to, step} with both ends included.
output: results

sweeps:
  # The paper's 18 rows, from their inputs alone, and their true thresholds.
  table_1:
    channel: bec
    model: paper
    verify: true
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
    verify: true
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
    channel: [bec, bsc, awgn]
    model: exit
    d_c: {from: 5, to: 40}
    rate: {from: 0.55, to: 0.9, step: 0.01}

  # True thresholds beside the EXIT approximation. Each rate has the check degrees that suit it.
  by_model:
    channel: [bec, bsc, awgn]
    model: [exit, de]
    d_v_max: 20
    points:
      - {rate: 0.55, d_c: {from: 5, to: 11}}
      - {rate: 0.63, d_c: {from: 7, to: 14}}
      - {rate: 0.75, d_c: {from: 12, to: 23}}
      - {rate: 0.85, d_c: {from: 24, to: 42, step: 2}}

  # What is left of the gain as the codes get better.
  by_degree_limit:
    channel: [bec, bsc]
    model: de
    rate: 0.63
    points:
      - {d_v_max: [4, 6], d_c: {from: 6, to: 11}}
      - {d_v_max: 10, d_c: {from: 6, to: 12}}
      - {d_v_max: 20, d_c: {from: 7, to: 14}}

  # Real frames for the first row of Table II.
  frames:
    channel: bsc
    model: paper
    d_c: 7
    noise: 0.082
    simulate: {method: 1, length: [2000, 10000], iterations: 100, frame_errors: 50, max_frames: 1000, seed: 1}
