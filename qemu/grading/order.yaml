# S is 8.4 s, 4.4 s and 6.4 s: neither the order of the calls nor its reverse.
name: order
tasks:
  - { name: A, start: 0ms, deadline: 9s, runtime: 600ms, steps: [{ sleep: 300ms }] }
  - { name: B, start: 50ms, deadline: 5s, runtime: 600ms, steps: [{ sleep: 250ms }] }
  - { name: C, start: 100ms, deadline: 7s, runtime: 600ms, steps: [{ sleep: 200ms }] }
