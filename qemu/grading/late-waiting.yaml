# B has the lesser S until 2.9 s, so A's deadline passes while it waits.
name: late-waiting
tasks:
  - { name: A, start: 0ms, deadline: 2s, runtime: 100ms, steps: [{ sleep: 1300ms }] }
  - { name: B, start: 50ms, deadline: 5s, runtime: 5000ms, steps: [{ sleep: 950ms }] }
