# B has the lesser S until 8 s, so A's deadline passes while it waits.
name: late-waiting
tasks:
  - { name: A, start: 0ms, deadline: 6s, runtime: 3000ms, steps: [{ sleep: 5600ms }] }
  - { name: B, start: 50ms, deadline: 8s, runtime: 7900ms, steps: [{ sleep: 5450ms }] }
