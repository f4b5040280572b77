# B wakes, and later C joins, while A spins.
name: newcomer
tasks:
  - { name: A, start: 50ms, deadline: 30s, runtime: 5000ms }
  - { name: B, start: 0ms, deadline: 5s, runtime: 700ms, steps: [{ sleep: 1000ms }] }
  - { name: C, start: 2500ms, deadline: 5s, runtime: 700ms }
