name: late-running
tasks:
  - { name: A, deadline: 2s, runtime: 2000ms, steps: [{ sleep: 1200ms }] }
