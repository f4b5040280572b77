name: textbook-four
description: Under rm, the worst response times are 1, 2, 7 and 18 s. D has no time to spare at all.
tasks:
  - { name: A, deadline: 4s, runtime: 1s, repeat: { every: 4s, times: 9 } }
  - { name: B, deadline: 5s, runtime: 1s, repeat: { every: 5s, times: 8 } }
  - { name: C, deadline: 9s, runtime: 3s, repeat: { every: 9s, times: 4 } }
  - { name: D, deadline: 18s, runtime: 3s, repeat: { every: 18s, times: 2 } }
