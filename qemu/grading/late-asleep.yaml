# T is nearly D, so that a kernel which charges sleep as CPU time loses nothing here.
name: late-asleep
tasks:
  - { name: A, deadline: 2s, runtime: 1900ms, steps: [{ sleep: 4500ms }] }
