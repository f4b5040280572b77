# A would have used its T only at 4.9 s.
name: late-running
tasks:
  - { name: A, deadline: 3s, runtime: 2900ms, steps: [{ sleep: 2s }] }
