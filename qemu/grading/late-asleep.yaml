name: late-asleep
tasks:
  - { name: A, deadline: 1s, runtime: 100ms, steps: [{ sleep: 2500ms }] }
