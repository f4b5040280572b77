# Sleep must not count, and 4.5 s of nanoseconds do not fit 32 bits.
name: budget
tasks:
  - { name: A, deadline: 20s, runtime: 4500ms, steps: [{ spin: 200ms }, { sleep: 1s }] }
