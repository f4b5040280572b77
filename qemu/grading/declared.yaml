# With D as declared, S is 6 s and 4.4 s. Counted from a common origin, A would go first.
name: declared
tasks:
  - { name: A, start: 0ms, deadline: 7s, runtime: 1000ms, steps: [{ sleep: 3300ms }] }
  - { name: B, start: 3000ms, deadline: 5s, runtime: 600ms, steps: [{ sleep: 300ms }] }
