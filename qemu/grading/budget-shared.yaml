# Waiting must not count: B waits for as long as its T. These 2 s of nanoseconds do fit 32 bits.
name: budget-shared
tasks:
  - { name: A, start: 0ms, deadline: 15s, runtime: 2000ms, steps: [{ sleep: 300ms }] }
  - { name: B, start: 50ms, deadline: 30s, runtime: 2000ms, steps: [{ sleep: 250ms }] }
