# yaml-language-server: $schema=workflow/config.schema.json
# The default study. Each sweep runs every combination of its axes. An axis is one value, a list,
# or {from, to, step} with both ends included. docs/config.md explains all keys.
output: results

sweeps:
  # ---- The paper's question: how much do cleaner parity bits raise a code's threshold? ----

  # Both methods of the paper, over channel, check degree and rate, with EXIT charts.
  by_rate:
    channel: [bec, bsc]
    model: exit
    d_c: {from: 5, to: 40}
    rate: {from: 0.55, to: 0.9, step: 0.01}

  # The 18 rows of the paper's Tables I and II, computed from their inputs alone. `protection_rate`
  # adds the net gain: what is left once the rate loss of the parity bits' protection is counted.
  table_1:
    channel: bec
    model: paper
    protection_rate: &protection_rates [0.9, {loco: {m: 18, x: 1}}]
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
    protection_rate: *protection_rates
    points: &table_2
      - {d_c: 7, noise: 0.082}
      - {d_c: 8, noise: 0.067}
      - {d_c: 9, noise: 0.057}
      - {d_c: 10, noise: 0.0498}
      - {d_c: 11, noise: 0.044}
      - {d_c: 12, noise: 0.039}
      - {d_c: 15, noise: 0.028}
      - {d_c: 20, noise: 0.018}

  # How Table II depends on the grid of points at which its LP is constrained.
  table_2_grids:
    channel: bsc
    model: paper
    grid_step: [0.001, 0.002, 0.005, 0.01, 0.02]
    points: *table_2

  # Codes designed by density evolution, each with the best check degree for its rate.
  best_codes:
    channel: [bec, bsc, awgn]
    model: de
    d_v_max: 20
    rate: [0.55, 0.63, 0.75, 0.82, 0.9]
    protection_rate: *protection_rates

  # How the gain shrinks as a higher variable degree makes the codes better.
  by_degree_limit:
    channel: [bec, bsc]
    model: de
    rate: 0.63
    d_v_max: [4, 6, 10, 20]

  # Ruling out information bits of low degree lowers the threshold, and also the error floor.
  error_floor:
    channel: bsc
    model: de
    rate: 0.88
    d_v_min: [2, 3, 4]
    d_v_max: 12
    simulate: {method: 1, length: 8000, noise: [0.006, 0.008, 0.01, 0.012], frame_errors: 20, max_frames: 6000}

  # Finite-length simulation of the first code of Table II, under sum-product and 5-bit min-sum.
  frames:
    channel: bsc
    model: paper
    d_c: 7
    noise: 0.082
    decoder: &decoders
      - sum-product
      - {name: min-sum, bits: 5, llr_step: 0.5, offset: 0.5, schedule: layered}
    simulate: {method: 1, length: [2000, 10000], frame_errors: 50, max_frames: 1000}

  # Thresholds of given codes. The name of a matrix file can stand in this list too.
  given_codes:
    channel: bsc
    decoder: *decoders
    protection_rate: 0.9
    code:
      - {regular: [3, 6]}
      - {regular: [4, 10]}
      - {regular: [4, 20]}
      - {name: AR4JA 1/2, base: [[0,0,1,0,2], [1,1,0,1,3], [1,2,0,2,1]], punctured: 5, parity_columns: 3-5}

  # The three threshold tables of the follow-up paper (arXiv 2304.14278). Its doped parity bits
  # are those with parity noise 0.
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

  # ---- The storage question: which bits should a constrained code protect, if any? ----
  # The media are illustrations, not measured devices. `uep fit` measures yours.

  # Strongly pattern-dependent Flash: the middle cell of 101 fails 400 times as often as any other.
  worn_flash:
    medium: {flips: {"101": 400}}
    constraint: a-loco:16,1
    schemes: every
    noise: [0.01, 0.03, 0.05, 0.07, 0.1]  # raw bit error rates of random data
    d_v_max: 12

  # Mildly pattern-dependent Flash, closer to published measurements of chips.
  mild_flash:
    medium: {flips: {"101": 5}}
    constraint: a-loco:16,1
    schemes: every
    noise: [0.01, 0.03, 0.05]
    d_v_max: 12

  # A magnetic recording channel, detected once (bcjr) or with the decoder's feedback (turbo).
  disk:
    medium: {taps: epr4}
    detector: [bcjr, turbo]
    constraint: loco:18,1
    schemes: every
    snr_db: [4, 6, 8]
    d_v_max: 12

  # A fixed matrix: protect its parity bits, or shorten it to the same overall rate?
  # It is (4,24)-regular, has length 1,944 and no 4-cycle, and its last four blocks can encode.
  fixed_code:
    channel: bsc
    code:
      name: quasi-cyclic (4,24)
      lifting: 81
      parity_columns: last
      shifts:
        - [38,  2, 66, 10, 79, 73,  1, 60, 34, 28, 67, 33, 38, 68, 72,  2, 10, 17, 33, 70, 20, 22, 52, 70]
        - [41, 11, 26, 24, 10, 16, 60, 77, 41, 15, 52, 67, 17, 65, 12, 55, 30, 47, 22, 51, 25, 67, 44, 61]
        - [61, 66, 36, 10, 31, 40,  5,  7, 23, 38, 20, 80, 56, 79,  3, 60,  5, 36, 14, 52, 70, 20,  6, 67]
        - [76, 76, 63, 36, 32, 21, 22, 58,  9,  6, 58, 22, 51, 78, 39, 14, 34, 68, 25, 30, 34, 33,  2, 43]
    decoder: {name: min-sum, bits: 5, scale: 0.75, schedule: layered, llr_noise: 0.008}
    parity_noise: 0.001
    protection_rate: 0.9
    simulate: {iterations: 20, target_fer: 1e-2, protections: [uniform, uep, shortened]}

  # What more reads of a Flash cell buy, beside what protected parity bits do.
  soft_reads:
    channel: flash
    reads: [1, 2, 3, 7]
    model: de
    rate: 0.9
    d_v_min: 3
    d_v_max: 8
    protection_rate: {loco: {m: 18, x: 1}}
