# CFS would give these two a quarter of the CPU.
name: crowded
background: 6
tasks:
  - { name: A, start: 0ms, deadline: 30s, runtime: 3000ms, steps: [{ sleep: 500ms }] }
  - { name: B, start: 50ms, deadline: 40s, runtime: 3000ms, steps: [{ sleep: 450ms }] }
