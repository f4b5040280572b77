name: textbook-pair
description: Under rm, B misses its deadline at 80 s, although the CPU is only 94 % busy. Under edf, no task misses.
tasks:
  - { name: A, deadline: 50s, runtime: 25s, repeat: { every: 50s, times: 3 } }
  - { name: B, deadline: 80s, runtime: 35s, repeat: { every: 80s, times: 2 } }
