# With D as declared, S is 10 s for A and 7 s for B. With D as the time that is left, A's is 3 s less than B's.
name: declared
tasks:
  - { name: A, start: 0ms, deadline: 20s, runtime: 10000ms, steps: [{ sleep: 6300ms }, { spin: 1800ms }, exit] }
  - { name: B, start: 6000ms, deadline: 17s, runtime: 10000ms, steps: [{ sleep: 300ms }, { spin: 1800ms }, exit] }
