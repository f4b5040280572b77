# Sleep must not count, and 4.5 s of nanoseconds do not fit 32 bits.
name: budget
tasks:
  - { name: A, deadline: 30s, runtime: 4500ms, steps: [{ sleep: 2s }] }
