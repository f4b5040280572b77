# B has the later deadline and the longer runtime, but the lesser S until it has run for 1 s.
name: crossing
tasks:
  - { name: A, start: 0ms, deadline: 4s, runtime: 800ms, steps: [{ sleep: 300ms }] }
  - { name: B, start: 50ms, deadline: 5s, runtime: 2800ms, steps: [{ sleep: 250ms }] }
