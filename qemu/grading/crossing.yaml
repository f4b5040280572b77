# B has the lesser S until it has run for 1 s. From then on the two take turns.
name: crossing
tasks:
  - { name: A, start: 0ms, deadline: 20s, runtime: 14000ms, steps: [{ sleep: 300ms }, { spin: 2s }, exit] }
  - { name: B, start: 50ms, deadline: 21s, runtime: 16000ms, steps: [{ spin: 3s }, exit] }
