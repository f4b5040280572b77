# B has the lesser S until 2.5 s, so A's deadline passes while it waits. A could not use up its T in any case.
name: late-waiting
tasks:
  - { name: A, start: 0ms, deadline: 2s, runtime: 1000ms, steps: [{ sleep: 1600ms }] }
  - { name: B, start: 50ms, deadline: 5s, runtime: 5000ms, steps: [{ sleep: 1450ms }] }
